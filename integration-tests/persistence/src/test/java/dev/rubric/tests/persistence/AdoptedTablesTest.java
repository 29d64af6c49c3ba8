package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordStore;
import dev.rubric.testing.TestDatabase;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Tables that Rubric did not make, with types, names and constraints of their own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AdoptedTablesTest {
    private final TestDatabase postgres = TestDatabase.create();
    private Database database;
    private RecordStore clients;
    private RecordStore sales;

    @BeforeAll
    void open() {
        postgres.execute(Database.ACCOUNTS + """
                create schema "Old";
                create table "Old"."Client List" ("Client Code" char(5) constraint pk1 primary key, "E-Mail" varchar(40) constraint uq1 unique);
                create table "Old".sale (
                    "No" serial primary key, client char(5) constraint fk1 references "Old"."Client List",
                    qty smallint constraint ck1 check (qty <> 13), weight real, at timestamp(0), extra json, memo text not null);
                create table hidden (sale int references "Old".sale)""");
        Schemas schemas = Schemas.builder()
                .zone(ZoneId.of("Asia/Tokyo"))
                .text("old.schema", """
                @schema Client {
                    code: string(primary, column: "Client Code", sqlType: "char(5)")
                    email: string(unique, column: "E-Mail", max: 40)
                    sales: hasMany(Sale, by: clientId)
                    @table("Client List", schema: "Old")
                }
                @schema Sale {
                    id: int(column: "No", sqlType: "serial")
                    clientId: string(column: "client", sqlType: "char(5)")
                    client: belongsTo(Client, by: clientId)
                    qty: int(sqlType: "int2"), weight: float(sqlType: "real"), at: datetime(sqlType: "timestamp(0)")
                    extra: json(sqlType: "json"), memo: text
                    @table("sale", schema: "Old")
                }""")
                .build();
        database = new Database(postgres.url(), schemas, Map.of());
        clients = database.records.store("Client");
        sales = database.records.store("Sale");
    }

    @BeforeEach
    void fill() {
        postgres.execute("truncate \"Old\".\"Client List\" cascade");
        clients.insert(List.of(Map.of("code", "AB", "email", "ab"), Map.of("code", "CD")));
    }

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    @Test
    void theirTypesAreReadAndWritten() {
        Map<String, Object> data = Map.of(
                "clientId",
                "AB",
                "qty",
                7L,
                "weight",
                0.1,
                "at",
                Instant.parse("2024-01-01T03:00:00Z"),
                "extra",
                Map.of("a", true),
                "memo",
                "m");
        SchemaRecord saved = sales.insert(data);
        assertThat(saved).containsAllEntriesOf(data).isEqualTo(sales.first().orElseThrow());
        assertThat(postgres.value("select at::text from \"Old\".sale")).isEqualTo("2024-01-01 12:00:00");
        assertThat(sales.update(saved.set("qty", 8)).orElseThrow().one("client").many("sales"))
                .hasSize(1);
        assertThat(sales.where(Map.of(
                                "weight",
                                0.1,
                                "at",
                                data.get("at"),
                                "clientId",
                                List.of("AB"),
                                "extra",
                                data.get("extra")))
                        .count())
                .isOne();
        assertThat(sales.where("qty", List.of(8, 65_544))
                        .where(Filter.lt("qty", 100_000))
                        .count())
                .isOne();
        assertThat(sales.find(saved.get("id", Long.class) + (1L << 32))).isEmpty();
    }

    @Test
    void theirEntitiesAreFetchedInBatches() {
        sales.insert(List.of(Map.of("clientId", "AB", "memo", ""), Map.of("clientId", "CD", "memo", "")));
        assertThat(database.statementsOf(() -> database.factory.runInTransaction(em -> assertThat(
                                em.createQuery("from Sale", RecordEntity.class).getResultList().stream()
                                        .map(sale ->
                                                ((List<?>) ((RecordEntity) sale.get("client")).get("sales")).size()))
                        .containsExactly(1, 1))))
                .hasSize(3);
    }

    @Test
    void theirConstraintsAreFoundByTheirColumns() {
        Shop.refused("code", "UNIQUE", () -> clients.insert(Map.of("code", "AB")));
        Shop.refused("email", "UNIQUE", () -> clients.insert(Map.of("code", "EF", "email", "ab")));
        Shop.refused("clientId", "REFERENCE", () -> sales.insert(Map.of("clientId", "ZZ", "memo", "")));
        Shop.refused("qty", "CHECK", () -> sales.insert(Map.of("qty", 13, "memo", "")));
        Shop.refused("memo", "REQUIRED", () -> sales.insert(Map.of("qty", 1)));

        SchemaRecord sale = sales.insert(Map.of("clientId", "AB", "memo", "m"));
        Shop.refused("code", "REFERENCE", () -> clients.deleteByKey("AB"));
        postgres.execute("insert into hidden values (" + sale.get("id") + ")");
        Shop.refused("id", "REFERENCE", () -> sales.delete(sale));
    }

    @Test
    void aConstraintMadeWhileRunningIsFoundToo() {
        sales.insert(Map.of("memo", "Same"));
        postgres.execute("create unique index late on \"Old\".sale (lower(memo))");
        Shop.refused("memo", "UNIQUE", () -> sales.insert(Map.of("memo", "SAME")));
        postgres.execute("drop index \"Old\".late");
    }
}
