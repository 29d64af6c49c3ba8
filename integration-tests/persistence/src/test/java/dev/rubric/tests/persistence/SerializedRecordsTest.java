package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.InvalidRecordException;
import dev.rubric.RecordTable;
import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jackson.RecordModule;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManager;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

/** Records that were read, kept in a session or a cache, and saved later. */
class SerializedRecordsTest {
    private static final String TEXT = """
            @schema Cart {
                id: int, name: string(required, coerce: "lower"), city: string(default: "Oslo"), mail: email
                due: date, weight: float, extra: json, sizes: list(int, sqlType: "int4[]")
                buyer: belongsTo(Buyer)
                items: hasMany(Item, owned, orderBy: id)
                tags: hasMany(Tag, through: CartTag, owned)
            }
            @schema Item { id: int, cart: belongsTo(Cart, required), count: int(required) }
            @schema Buyer { id: int, name: string, @version }
            @schema Tag { id: int }
            @schema CartTag { id: int, cart: belongsTo(Cart, required), tag: belongsTo(Tag, required) }
            """;
    private static final Schemas SCHEMAS = Schemas.parse(TEXT);
    private static final Schemas TENANTS =
            Schemas.parse("@schema Memo { id: int, org: int, text: string, @tenant(org) }");

    private static TestDatabase server;
    private static Database first;

    /** Another node of the same application. */
    private static Database second;

    private final RecordStore carts = first.records.store("Cart");
    private final RecordStore later = second.records.store("Cart");

    @BeforeAll
    static void start() {
        server = Database.migrated(SCHEMAS);
        first = new Database(server.url(), SCHEMAS, Map.of());
        second = new Database(server.url(), Schemas.parse(TEXT), Map.of());
    }

    @BeforeEach
    void fill() {
        server.execute("""
                delete from cart_tags; delete from items; delete from carts; delete from buyers; delete from tags;
                insert into buyers (id, name, version) values (1, 'Ada', 0);
                insert into tags (id) values (1), (2);
                insert into carts (id, name, city, buyer_id) values (1, 'Big', 'Rome', 1), (2, 'b', null, 1);
                insert into cart_tags (id, cart_id, tag_id) values (101, 1, 1);
                insert into items (id, cart_id, count) values (101, 1, 1), (102, 1, 2)""");
    }

    @AfterAll
    static void stop() {
        first.close();
        second.close();
        server.close();
    }

    private static byte[] write(Object value) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        }
        return bytes.toByteArray();
    }

    private static Object read(byte[] bytes) throws IOException, ClassNotFoundException {
        return new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
    }

    private static SchemaRecord copy(SchemaRecord record) throws Exception {
        SchemaRecord copy = (SchemaRecord) read(write(record));
        assertThat(copy.toJson()).isEqualTo(record.toJson());
        assertThat(copy.isValid()).isEqualTo(record.isValid());
        return copy;
    }

    private static String counts() {
        return (String) server.value("select string_agg(count::text, ' ' order by count) from items");
    }

    @Test
    void aCopyWritesOnlyWhatWasChanged() throws Exception {
        SchemaRecord copy = copy(carts.find(1).orElseThrow().set("mail", "a@x.org"));
        server.execute("update carts set city = 'Bonn'");

        later.save(copy.set("weight", 2));
        later.saveMany(List.of(copy.set("due", "2024-01-01")));
        second.inTransaction(em -> em.merge(copy.set("extra", 1)));

        assertThat(server.value("select concat_ws(' ', name, city, mail, weight, due, extra) from carts where id = 1"))
                .isEqualTo("Big Bonn a@x.org 2 2024-01-01 1");
        assertThat(counts()).isEqualTo("1 2");
    }

    @Test
    void aStaleCopyIsRejected() throws Exception {
        RecordStore buyers = first.records.store("Buyer");
        SchemaRecord copy = copy(buyers.find(1).orElseThrow());
        buyers.update(Map.of("id", 1, "name", "Bo"));

        assertThatThrownBy(() -> buyers.update(copy.set("name", "Cy"))).hasMessageContaining("Buyer");
        assertThat(server.value("select name from buyers")).isEqualTo("Bo");
    }

    @Test
    void aCopyRemovesOnlyTheChildrenThatItSaw() throws Exception {
        SchemaRecord read = carts.includes("items", "tags").find(1).orElseThrow();
        SchemaRecord blind = copy(carts.find(1).orElseThrow());
        SchemaRecord copy = copy(read);
        SchemaRecord edited =
                copy(read.set("items", List.of(read.many("items").get(0).set("count", 5))));
        server.execute("insert into items (id, cart_id, count) values (103, 1, 3)");

        later.save(copy.set("name", "x"));
        later.save(blind.set("items", List.of()));
        assertThat(counts()).isEqualTo("1 2 3");
        later.save(edited);
        assertThat(counts()).isEqualTo("3 5");
        later.save(copy(copy.set("items", List.of()).set("tags", List.of(2))));
        assertThat(counts()).isEqualTo("3");
        assertThat(server.rows("select tag_id from cart_tags")).containsExactly(List.of(2L));
    }

    @Test
    void loadedRelationsTravelAndNoOtherIsLoaded() throws Exception {
        RecordTable rows;
        try (EntityManager em = first.factory.createEntityManager()) {
            rows = Records.of(em).store("Cart").includes("buyer").orderBy("id").all();
            assertThat(rows.get(0).many("items")).hasSize(2);
        }
        first.statements.clear();
        RecordTable copy = (RecordTable) read(write(rows));

        assertThat(first.statements).isEmpty();
        assertThat(copy.get(0).get("buyer.name")).isEqualTo("Ada");
        assertThat(copy.get(0).one("buyer")).isSameAs(copy.get(1).one("buyer"));
        assertThat(copy.get(0).get("items[1].count")).isEqualTo(2L);
        assertThat(copy.get(0).toJson()).isEqualTo(rows.get(0).toJson()).doesNotContain("items");
        assertThatThrownBy(() -> copy.get(0).get("tags")).hasMessageContaining("includes(\"tags\")");
        assertThatThrownBy(() -> copy.get(0).set("buyerId", 7).one("buyer")).hasMessageContaining("deserialized");
    }

    @Test
    void projectionsSpecialValuesAndOldDataStayAsTheyWereRead() throws Exception {
        server.execute("""
                update carts set mail = 'nobody', due = 'infinity', weight = 'NaN', extra = 'null', sizes = '{{1},{2}}'
                where id = 1""");
        SchemaRecord part = copy(carts.select("id", "mail").orderBy("id").all().get(0));
        SchemaRecord whole = copy(carts.find(1).orElseThrow());

        assertThat(part).containsOnlyKeys("id", "mail");
        assertThat(whole.isValid()).isTrue();
        later.save(part.set("mail", "a@x.org"));
        assertThat(server.value("select city from carts where id = 1")).isEqualTo("Rome");
        later.insert(whole.set("id", 9).set("mail", null));
        assertThat(server.value("select concat_ws(' ', name, due, weight, extra, sizes) from carts where id = 9"))
                .isEqualTo("Big infinity NaN null {{1},{2}}");
    }

    @Test
    void aRowFromBeforeAFieldWasAddedIsNotGuessed() throws Exception {
        AutoCloseable stopped = SCHEMAS.useForDeserialization();
        byte[] bytes = write(first.records.store("Tag").find(1).orElseThrow());
        stopped.close();

        try (AutoCloseable unused =
                Schemas.parse("@schema Tag { id: int, note: text }").useForDeserialization()) {
            assertThat((SchemaRecord) read(bytes)).containsOnlyKeys("id");
        }
        try (AutoCloseable unused =
                Schemas.parse("@schema Tag { id: int, rank: int(default: 1) }").useForDeserialization()) {
            assertThatThrownBy(() -> read(bytes))
                    .isInstanceOf(InvalidObjectException.class)
                    .hasMessageContaining("before the field `rank` was added");
        }
    }

    @Test
    void inAnotherDatabaseACopyIsInput() throws Exception {
        try (TestDatabase other = Database.migrated(SCHEMAS);
                Database unit = new Database(other.url(), SCHEMAS, Map.of())) {
            unit.records
                    .store("Tag")
                    .save(copy(first.records.store("Tag").find(2).orElseThrow()));

            assertThat(other.rows("select id from tags")).containsExactly(List.of(2L));
        }
    }

    @Test
    void aCopyStaysWithItsTenant() throws Exception {
        try (TestDatabase other = Database.migrated(TENANTS);
                Database unit = new Database(other.url(), TENANTS, Map.of())) {
            RecordStore mine = unit.records.forTenant(1).store("Memo");
            RecordStore theirs = unit.records.forTenant(2).store("Memo");
            mine.insert(Map.of("id", 1, "text", "a"));
            theirs.insert(Map.of("id", 1, "text", "b"));
            SchemaRecord part = copy(mine.select("id", "text").all().get(0)).set("text", "c");

            assertThatThrownBy(() -> theirs.save(part)).isInstanceOf(InvalidRecordException.class);
            mine.save(part);
            assertThat(other.value("select string_agg(text, '' order by org) from memos"))
                    .isEqualTo("cb");
        }
    }

    @Test
    void neitherJsonNorAFixtureWipesChildren() {
        JsonMapper mapper =
                JsonMapper.builder().addModule(RecordModule.trusting(SCHEMAS)).build();
        String json =
                carts.includes("items", "tags", "buyer").find(1).orElseThrow().toJson();
        SchemaRecord copy = mapper.readerFor(SchemaRecord.class)
                .withAttribute(Schema.class, carts.schema())
                .readValue(json);
        server.execute("""
                insert into items (id, cart_id, count) values (103, 1, 3);
                insert into cart_tags (id, cart_id, tag_id) values (102, 1, 2)""");

        assertThat(mapper.readTree(copy.toJson())).isEqualTo(mapper.readTree(json));
        carts.save(copy.set("city", "Bonn"));
        carts.save(carts.find(1).orElseThrow().withRelation("items", List.of()).set("city", "Graz"));
        carts.save(carts.schema().parse(Map.of("id", 1, "name", "a")).withRelation("items", List.of()));
        assertThat(counts()).isEqualTo("1 2 3");
        assertThat(server.value("select count(*) from cart_tags")).isEqualTo(2L);
        carts.save(copy.set("items", List.of(copy.many("items").get(0).set("count", 7))));
        assertThat(counts()).isEqualTo("3 7");
    }

    @Test
    void withRelationIsNotTakenForASetter() {
        SchemaRecord ada = first.records.store("Buyer").find(1).orElseThrow();
        SchemaRecord fresh = carts.schema().parse(Map.of("id", 9, "name", "a"));
        SchemaRecord item = SCHEMAS.get("Item").record(Map.of("count", 1));

        assertThatThrownBy(() -> carts.save(fresh.withRelation("buyer", ada)))
                .hasMessage("Cart.buyer was given by withRelation, which a write does not store;"
                        + " set `buyerId` to the key of the Buyer");
        assertThatThrownBy(
                        () -> carts.saveMany(List.of(carts.find(1).orElseThrow().withRelation("buyer", null))))
                .hasMessageContaining("set `buyerId`");
        assertThatThrownBy(() -> first.inTransaction(em -> em.merge(fresh.withRelation("items", List.of(item)))))
                .hasMessageContaining("set(\"items\"");
        assertThat(carts.save(fresh.withRelation("buyer", ada).set("buyerId", 1))
                        .get("buyer.name"))
                .isEqualTo("Ada");
    }
}
