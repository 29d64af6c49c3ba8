package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.MissingTenantException;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@link TenantRules} cannot say of one row in one tenant: trees, writes across tenants, and the calls of hooks. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TenantWritesTest {
    private static final String SCHEMAS = """
            @schema Org { id: int, seats: hasMany(Seat, owned) }
            @schema Seat { id: int, org: belongsTo(Org), label: string, @tenant(org) }
            @schema Product { id: int, prices: hasMany(Price, owned) }
            @schema Price { id: int, org: int, product: belongsTo(Product, required), cents: int, @tenant(org) }
            @schema Cart {
                id: int, org: int, name: string(unique), card: string(unique, acrossTenants)
                items: hasMany(Item, owned)
                @tenant(org)
                @softDelete
            }
            @schema Item { id: int, org: int, cart: belongsTo(Cart, required), sku: string, @unique(sku, cart), @tenant(org), @softDelete }
            @schema Login { id: int, org: int, name: string(unique), card: string(unique, acrossTenants), @tenant(org) }
            @schema Visit { id: int, org: int, @tenant(org) }
            @schema Trace { id: int, org: int, text: string, @tenant(org) }
            """;

    private TestDatabase postgres;
    private Database database;
    private Records seven;
    private Records eight;
    private Records all;

    @BeforeAll
    void open() {
        Schemas schemas = Schemas.parse(SCHEMAS)
                .with(
                        "Visit",
                        visit -> visit.beforeValidation(record -> {
                                    trace("before");
                                    return record;
                                })
                                .afterSave(record -> trace("after"))
                                .afterCommit(record -> trace("commit"))
                                .hooksInBulk());
        postgres = Database.migrated(schemas);
        database = new Database(postgres.url(), schemas, Map.of());
        seven = database.records.forTenant(7);
        eight = database.records.forTenant(8);
        all = database.records.acrossTenants();
    }

    private void trace(String text) {
        database.records.store("Trace").insert(Map.of("text", text));
    }

    @BeforeEach
    void empty() {
        database.sql("delete from seats; delete from orgs; delete from prices; delete from products; delete from items;"
                + " delete from carts; delete from logins; delete from visits; delete from traces");
    }

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    private Object rows(String columns, String table) {
        return database.sql(
                "select string_agg(row, ', ' order by row) from (select concat_ws(' ', %s) as row from %s) t"
                        .formatted(columns, table));
    }

    private static List<String> errors(Runnable write) {
        return WriteReport.catching(() -> {
                    write.run();
                    return WriteReport.SILENT;
                })
                .errors();
    }

    @Test
    void aWriteWithNoTenantThrows() {
        RecordStore logins = database.records.store("Login");
        Map<String, ?> row = Map.of("id", 1, "org", 7);
        List<Runnable> writes = List.of(
                () -> logins.insert(row),
                () -> logins.update(row),
                () -> logins.upsert(List.of(row), "name"),
                () -> logins.insert(List.of()),
                () -> logins.deleteByKey("none"),
                () -> database.inTransaction(em -> em.persist(logins.schema().record(row))),
                () -> database.records.store("Product").insert(Map.of("prices", List.of(Map.of("org", 7)))));

        assertThat(writes)
                .allSatisfy(write -> assertThatThrownBy(write::run).isInstanceOf(MissingTenantException.class));
        assertThat(database.records.store("Product").insert(Map.of("id", 1)).get("id"))
                .isEqualTo(1L);
    }

    @Test
    void acrossTenantsEachRowSaysItsOwn() {
        RecordStore logins = all.store("Login");
        logins.insert(List.of(Map.of("org", 7, "id", 1, "name", "ada"), Map.of("org", 8, "id", 1, "name", "ada")));
        logins.upsert(
                List.of(Map.of("org", 7, "name", "ada", "card", "a"), Map.of("org", 8, "name", "ada", "card", "b")),
                "name");

        assertThat(errors(() -> logins.insert(Map.of("name", "bob")))).containsExactly("org REQUIRED");
        assertThat(errors(() -> logins.update(List.of(Map.of("id", 1, "name", "bob")))))
                .containsExactly("org REQUIRED");
        assertThat(errors(() -> logins.deleteByKey(1))).containsExactly("org REQUIRED");
        SchemaRecord read = logins.where("card", "a").all().get(0);
        assertThat(errors(() -> logins.update(read.set("org", 8)))).containsExactly("org CHECK");
        assertThat(rows("org, id, card", "logins")).isEqualTo("7 1 a, 8 1 b");

        logins.delete(read);
        assertThat(rows("org, id, card", "logins")).isEqualTo("8 1 b");
    }

    @Test
    void aRecordOfAnotherTenantIsRefusedEvenWithoutTheField() {
        SchemaRecord whole = seven.store("Login").insert(Map.of("id", 1, "name", "ada"));
        SchemaRecord part = seven.store("Login").select("id", "name").all().get(0);
        RecordStore theirs = eight.store("Login");
        theirs.insert(Map.of("id", 1, "name", "zed"));

        for (SchemaRecord record : List.of(whole, part, whole.set("org", 8))) {
            assertThat(errors(() -> theirs.save(record))).containsExactly("org CHECK");
            assertThat(errors(() -> theirs.delete(List.of(record)))).containsExactly("org CHECK");
        }
        seven.store("Login").update(Map.of("id", 1, "name", "lady"));
        seven.store("Login").update(part.set("card", "a"));
        assertThat(rows("org, name, card", "logins")).isEqualTo("7 lady a, 8 zed");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Login", "Cart"})
    void anUpsertAcrossTenantsNeverUpdatesAnothersRow(String schema) {
        eight.store(schema).insert(Map.of("name", "zed", "card", "z"));
        RecordStore store = seven.store(schema);
        Map<String, ?> taken = Map.of("name", "mine", "card", "z", "items", List.of());

        assertThat(errors(() -> store.upsert(taken, "card"))).containsExactly("card UNIQUE");
        assertThat(errors(() -> store.upsert(List.of(taken), "card"))).containsExactly("card UNIQUE");
        store.upsert(Map.of("name", "first", "card", "a"), "card");
        store.upsert(List.of(Map.of("name", "second", "card", "a")), "card");
        assertThat(rows("org, name", schema + "s")).isEqualTo("7 second, 8 zed");
    }

    @Test
    void aGivenKeyCannotUseUpTheSharedSequence() {
        RecordStore logins = seven.store("Login");
        logins.insert(Map.of("id", Long.MAX_VALUE));
        logins.save(List.of(Map.of("id", Long.MAX_VALUE - 1), Map.of("id", 5000)));

        assertThat((Long) eight.store("Login").insert(Map.of("name", "zed")).get("id"))
                .isBetween(5001L, 6000L);
    }

    @Test
    void childrenTakeTheirParentsTenant() {
        for (Records tenant : List.of(seven, eight)) {
            tenant.store("Cart").insert(Map.of("id", 1, "items", List.of(Map.of("sku", "a"), Map.of("sku", "b"))));
        }
        RecordStore carts = seven.store("Cart");
        carts.save(Map.of("id", 1, "items", List.of(Map.of("sku", "a"), Map.of("sku", "c"))));
        all.store("Cart")
                .save(List.of(
                        Map.of("org", 8, "id", 1, "items", List.of(Map.of("sku", "b"))),
                        Map.of("org", 9, "id", 1, "items", List.of(Map.of("sku", "d")))));
        String live = "items where deleted_at is null";
        assertThat(rows("org, sku", live)).isEqualTo("7 a, 7 c, 8 b, 9 d");

        Map<String, ?> contrary = Map.of("org", 7, "id", 1, "items", List.of(Map.of("org", 8, "sku", "e")));
        assertThat(errors(() -> carts.save(contrary))).containsExactly("items[0].org CHECK");
        assertThat(errors(() -> all.store("Cart").save(contrary))).containsExactly("items[0].org CHECK");
        Object theirs = database.sql("select id from items where org = 9");
        assertThat(errors(() -> carts.save(Map.of("id", 1, "items", List.of(Map.of("id", theirs))))))
                .containsExactly("items[0].id NOT_FOUND");

        carts.deleteByKey(1);
        assertThat(rows("org, sku", live)).isEqualTo("8 b, 9 d");
        all.store("Cart").restore(Map.of("org", 7, "id", 1));
        assertThat(rows("org, sku", live)).isEqualTo("7 a, 7 c, 8 b, 9 d");
    }

    @Test
    void aSharedParentShowsEachTenantItsOwnChildren() {
        seven.store("Product").insert(Map.of("id", 1, "prices", List.of(Map.of("cents", 70))));
        eight.store("Product").save(Map.of("id", 1, "prices", List.of(Map.of("cents", 80))));
        seven.store("Product").save(List.of(Map.of("id", 1, "prices", List.of(Map.of("cents", 71)))));
        assertThat(rows("org, cents", "prices")).isEqualTo("7 71, 8 80");

        assertThat(errors(() -> seven.store("Product").deleteByKey(1))).containsExactly("id REFERENCE");
        assertThat(rows("org, cents", "prices")).isEqualTo("7 71, 8 80");
        all.store("Product").deleteByKey(1);
        assertThat(rows("org, cents", "prices")).isNull();
    }

    @Test
    void aParentMayBeTheTenant() {
        Map<String, ?> seats = Map.of("seats", List.of(Map.of("label", "new")));
        all.store("Org").insert(Map.of("id", 8, "seats", List.of(Map.of("label", "theirs"))));
        seven.store("Org").insert(Map.of("id", 7, "seats", List.of(Map.of("label", "ours"))));

        assertThat(errors(() -> seven.store("Org").insert(seats))).containsExactly("seats[0].orgId CHECK");
        assertThat(errors(() -> seven.store("Org").save(Map.of("id", 8, "seats", seats.get("seats")))))
                .containsExactly("seats[0].orgId CHECK");
        seven.store("Org").save(Map.of("id", 8, "seats", List.of()));
        assertThat(rows("org_id, label", "seats")).isEqualTo("7 ours, 8 theirs");
    }

    @Test
    void theCallsOfHooksStayInTheRowsTenant() {
        seven.store("Visit").insert(Map.of("id", 1));
        all.store("Visit").insert(List.of(Map.of("org", 8), Map.of("org", 9)));
        assertThat(errors(() -> seven.store("Visit").insert(Map.of("org", 6)))).containsExactly("org CHECK");

        assertThat(rows("org, text", "traces"))
                .isEqualTo("7 after, 7 before, 7 commit, 8 after, 8 before, 8 commit, 9 after, 9 before, 9 commit");
    }
}
