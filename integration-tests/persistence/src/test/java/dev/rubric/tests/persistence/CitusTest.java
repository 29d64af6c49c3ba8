package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.zaxxer.hikari.HikariDataSource;
import dev.rubric.InvalidRecordException;
import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.Migrations;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import jakarta.persistence.OptimisticLockException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hibernate.SessionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** The stores on a Citus cluster. Each test has a tenant of its own. */
@EnabledIfEnvironmentVariable(
        named = CitusCluster.VARIABLE,
        matches = ".+",
        disabledReason = "Set RUBRIC_TEST_CITUS_URL to the JDBC URL of a Citus coordinator")
class CitusTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @schema Customer {
                id:     int
                org:    int
                email:  string(required, unique)
                nick:   string(unique, ignoreCase)
                aCodeWhoseNameIsSoLongThatNoShardNumberFitsAfterIt: string(unique)
                age:    int
                seenAt: datetime
                plan:   belongsTo(Plan)
                boss:   belongsTo(Customer)
                orders: hasMany(Order)
                @version
                @timestamps
                @tenant(org)
            }
            @schema Order {
                id:       int
                org:      int
                customer: belongsTo(Customer, required)
                lines:    hasMany(Line, owned, orderBy: position)
                @tenant(org)
            }
            @schema Line {
                id:       int
                org:      int
                order:    belongsTo(Order, required)
                position: int(required)
                price:    int
                @unique(position, order, deferrable)
                @tenant(org)
            }
            @schema Note { id: uuid, org: int, text: string(unique), @softDelete, @tenant(org) }
            @schema Secret { id: int, org: int, text: string(unique), size: int, @tenant(org, rowSecurity) }
            @schema Plan { id: int, name: string(required, unique), price: int }
            """);
    private static final String LONG_NAME = "aCodeWhoseNameIsSoLongThatNoShardNumberFitsAfterIt";
    private static final AtomicInteger TENANTS = new AtomicInteger();

    private static CitusCluster cluster;
    private static HikariDataSource pool;
    private static Database database;

    private final int org = TENANTS.addAndGet(2);
    private final Records records = database.records.forTenant(org);
    private final Records other = database.records.forTenant(org + 1);
    private final RecordStore customers = records.store("Customer");
    private final List<String> rejected = new ArrayList<>();
    private final BulkOptions lenient = BulkOptions.defaults()
            .rejectsTo(reject -> reject.errors()
                    .forEach(error -> rejected.add(reject.row() + " " + error.field() + " " + error.code())));

    @BeforeAll
    static void distribute() {
        cluster = new CitusCluster();
        cluster.execute(
                Database.ACCOUNTS + Migrations.sql(SCHEMAS)
                        + "alter table customers add constraint adult check (age >= 18); alter table secrets alter text set not null");
        cluster.execute(Migrations.citusSql(SCHEMAS));
        pool = Database.pool(cluster.url, 2);
        database = new Database(cluster.url, cluster.explaining(pool), SCHEMAS, Map.of());
    }

    @AfterAll
    static void drop() {
        try (CitusCluster unusedCluster = cluster;
                HikariDataSource unusedPool = pool) {
            if (database != null) {
                database.close();
            }
        }
    }

    private static Map<String, Object> email(String email) {
        return Map.of("email", email);
    }

    private static void assertRefused(String field, String code, Runnable write) {
        assertThatThrownBy(write::run)
                .isInstanceOfSatisfying(
                        InvalidRecordException.class,
                        refusal -> assertThat(refusal.errors())
                                .extracting(error -> error.field() + " " + error.code())
                                .containsExactly(field + " " + code));
    }

    /** Runs the work, and requires that each of its statements went to one shard. */
    private static void onOneNode(Runnable work) {
        assertOneNode(cluster.plansOf(work));
    }

    private static void assertOneNode(Map<String, String> plans) {
        assertThat(plans.values()).anyMatch(plan -> plan.contains("Task Count: 1"));
        plans.forEach((sql, plan) -> assertThat(plan)
                .as(sql)
                .doesNotContainPattern("Task Count: (?!1\\b)")
                // The coordinator may cast the parameters first, which asks no worker.
                .doesNotContainPattern("Distributed Subplan \\S++\\s++->\\s++(?!Function Scan on given)"));
    }

    @Test
    void oneRowIsWrittenOnOneNode() {
        SchemaRecord foreign = other.store("Customer").insert(email("ada"));
        onOneNode(() -> {
            SchemaRecord ada = customers.insert(email("ada"));
            assertThat(customers.update(ada.set("age", 36)).orElseThrow().get("version"))
                    .isEqualTo(1L);
            assertThatThrownBy(() -> customers.update(ada.set("age", 37))).isInstanceOf(OptimisticLockException.class);
            assertThat(customers
                            .upsert(Map.of("email", "ada", "age", 40), "email")
                            .get("id"))
                    .isEqualTo(ada.get("id"));
            assertThat(customers.wasInserted(customers.upsert(email("bob"), "email")))
                    .isTrue();
            assertThat(customers.save(Map.of("id", ada.get("id"), "nick", "A")).get("age"))
                    .isEqualTo(40L);
            assertThat(customers.reload(ada).orElseThrow().get("nick")).isEqualTo("A");
            assertThat(customers.update(Map.of("id", foreign.get("id"), "age", 50)))
                    .isEmpty();
            assertThat(customers.deleteByKey(foreign.get("id"))).isZero();
            assertThat(customers.deleteByKey(ada.get("id"))).isOne();

            RecordStore notes = records.store("Note");
            SchemaRecord note = notes.insert(Map.of("text", "a"));
            assertThat(notes.delete(note)).isOne();
            assertThat(notes.restore(note)).isPresent();
            assertThat(notes.hardDelete(note)).isOne();
        });
        assertThat(other.store("Customer").all()).containsExactly(foreign);
    }

    @Test
    void manyRowsAreWrittenOnOneNode() {
        other.store("Customer").insert(List.of(email("a"), email("b")));
        onOneNode(() -> {
            RecordTable stored = customers.insertMany(List.of(email("b"), email("a"), email("c")));
            assertThat(stored).extracting(row -> row.get("email")).containsExactly("b", "a", "c");
            assertThat(customers
                            .upsert(
                                    List.of(
                                            Map.of("email", "a", "seenAt", "2024-03-05T10:00:00Z"),
                                            Map.of("email", "b", "nick", "Bee"),
                                            email("d")),
                                    "email")
                            .updated())
                    .isEqualTo(2);
            assertThat(customers
                            .upsert(
                                    List.of(Map.of("nick", "BEE", "age", 30), Map.of("nick", "e", "email", "e")),
                                    "nick")
                            .inserted())
                    .isOne();
            assertThat(customers.update(List.of(stored.get(2).set("age", 20))).updated())
                    .isOne();
            assertThat(customers.where("age", 20).updateAll(Map.of("age", 21))).isOne();
            assertThat(customers.where("age", 21).deleteAll()).isOne();
            assertThat(customers.delete(customers.all()).deleted()).isEqualTo(4);

            RecordStore notes = records.store("Note");
            notes.insert(List.of(Map.of("text", "a"), Map.of("text", "b")));
            assertThat(notes.delete(notes.all()).deleted()).isEqualTo(2);
            assertThat(notes.onlyDeleted().hardDeleteAll()).isEqualTo(2);
        });
        assertThat(other.store("Customer").count()).isEqualTo(2);
    }

    @Test
    void queriesAndGraphsStayOnOneNode() {
        Object plan = records.store("Plan").insert(Map.of("name", "gold" + org)).get("id");
        Object ada = customers.insert(Map.of("email", "ada", "planId", plan)).get("id");
        RecordStore orders = records.store("Order");
        onOneNode(() -> {
            SchemaRecord saved = orders.save(Map.of(
                    "customerId",
                    ada,
                    "lines",
                    List.of(Map.of("position", 1), Map.of("position", 2), Map.of("position", 3))));
            RecordTable lines = saved.many("lines");
            List<Object> edited =
                    List.of(lines.get(0).set("position", 2), lines.get(1).set("position", 1), Map.of("position", 4));
            assertThat(orders.save(saved.set("lines", edited)).many("lines"))
                    .extracting(line -> line.get("position"))
                    .containsExactly(1L, 2L, 4L);
            Map<String, Object> order = Map.of("customerId", ada, "lines", List.of(Map.of("position", 1)));
            orders.insert(List.of(order, order));
            orders.save(orders.includes("lines").all().stream()
                    .map(each -> each.set("lines", List.of(Map.of("position", 9))))
                    .toList());

            SchemaRecord found =
                    customers.includes("orders.lines", "plan").find(ada).orElseThrow();
            assertThat(found.many("orders"))
                    .hasSize(3)
                    .allMatch(each -> each.many("lines").size() == 1);
            assertThat(orders.where("customer.plan.name", "gold" + org)
                            .orderBy("customer.email")
                            .limit(2)
                            .all())
                    .hasSize(2);
            assertThat(customers.where("orders.lines.position", 9).count()).isOne();
            assertThat(customers
                            .includes("orders", all -> all.orderBy("-id").limit(1))
                            .first()
                            .orElseThrow()
                            .many("orders"))
                    .hasSize(1);
            assertThat(customers.findMany(List.of(ada, -1))).hasSize(1);
            records.transaction(() -> {
                assertThat(customers.lock(LockModeType.PESSIMISTIC_WRITE).find(ada))
                        .isPresent();
                assertThat(orders.skipLocked().all()).hasSize(3);
            });
            try (Stream<SchemaRecord> rows = orders.stream()) {
                assertThat(rows.count()).isEqualTo(3);
            }
            assertThat(orders.deleteByKey(saved.get("id"))).isOne();
            assertThat(orders.deleteAll()).isEqualTo(2);
            assertThat(records.store("Line").exists()).isFalse();
        });
    }

    @Test
    void aShardsRefusalIsAnErrorOnItsField() {
        SchemaRecord ada = customers.insert(Map.of("email", "ada", "nick", "Ada", LONG_NAME, "x"));
        Object foreign = other.store("Customer").insert(email("bob")).get("id");
        records.store("Order").insert(Map.of("customerId", ada.get("id")));

        assertRefused("email", "UNIQUE", () -> customers.insert(email("ada")));
        assertRefused("nick", "UNIQUE", () -> customers.upsert(Map.of("email", "b", "nick", "ADA"), "email"));
        assertRefused(LONG_NAME, "UNIQUE", () -> customers.insert(Map.of("email", "b", LONG_NAME, "x")));
        assertRefused("bossId", "REFERENCE", () -> customers.insert(Map.of("email", "b", "bossId", foreign)));
        assertRefused("planId", "REFERENCE", () -> customers.updateAll(Map.of("planId", -1)));
        assertRefused("age", "CHECK", () -> customers.update(ada.set("age", 3)));
        assertRefused("text", "REQUIRED", () -> records.store("Secret").insert(Map.of("size", 1)));
        assertThat(catchThrowableOfType(InvalidRecordException.class, () -> customers.delete(ada))
                        .explain())
                .contains("Order");
    }

    @Test
    void manyRowsAreRefusedOneByOne() {
        SchemaRecord ada = customers.insert(email("ada"));
        records.store("Order").insert(Map.of("customerId", ada.get("id")));
        onOneNode(() -> {
            customers.insert(
                    Stream.of(
                            email("ada"),
                            email("bob"),
                            Map.of("email", "c", "planId", -1),
                            Map.of("email", "d", "age", 3)),
                    lenient);
            assertThat(rejected).containsExactly("0 email UNIQUE", "2 planId REFERENCE", "3 age CHECK");
            rejected.clear();

            customers.upsert(Stream.of(email("bob"), Map.of("email", "e", "bossId", -1)), lenient, "email");
            assertThat(rejected).containsExactly("1 bossId REFERENCE");
            rejected.clear();

            assertThat(customers.delete(customers.all().stream(), lenient).deleted())
                    .isOne();
            assertThat(rejected).singleElement().asString().startsWith("0 id ");
        });
    }

    @Test
    void aLongInsertIsCopiedAndItsRefusalStillNamesTheRow() {
        assertRefused(
                "email",
                "UNIQUE",
                () -> customers.insert(
                        IntStream.range(0, 25_000).mapToObj(i -> email("c" + (i == 500 ? 0 : i))),
                        BulkOptions.defaults()));
        assertThat(customers
                        .insert(IntStream.range(0, 25_000).mapToObj(i -> email("c" + i)), BulkOptions.defaults())
                        .inserted())
                .isEqualTo(25_000);
        assertThat(customers
                        .insert(Stream.of(email("new")), BulkOptions.defaults().dryRun())
                        .inserted())
                .isOne();
        assertThat(customers.count()).isEqualTo(25_000);
    }

    @Test
    void rowsMayReferToLaterOnes() {
        customers.insert(Map.of("id", 1, "email", "a"));

        customers.save(List.of(
                Map.of("id", 1, "bossId", 3),
                Map.of("id", 2, "email", "b", "bossId", 3),
                Map.of("id", 3, "email", "c", "bossId", 2)));

        assertThat(customers.all()).extracting(row -> row.get("bossId")).containsExactly(3L, 3L, 2L);
    }

    @Test
    void aSharedTableIsWrittenAsEver() {
        RecordStore plans = database.records.store("Plan");
        Object used = plans.upsert(Map.of("name", "used"), "name").get("id");
        plans.upsert(List.of(Map.of("name", "used", "price", 5), Map.of("name", "free")), "name");
        customers.insert(Map.of("email", "ada", "planId", used));

        assertRefused("name", "UNIQUE", () -> plans.insert(Map.of("name", "used")));
        assertThat(plans.delete(plans.where("name", List.of("used", "free")).all().stream(), lenient)
                        .deleted())
                .isOne();
        assertThat(rejected).singleElement().asString().startsWith("0 id ");
        assertThat(plans.find(used).orElseThrow().get("price")).isEqualTo(5L);
    }

    @Test
    void theEntityManagerWritesAsTheStoresDo() {
        try (EntityManager em = database.factory
                .unwrap(SessionFactory.class)
                .withOptions()
                .tenantIdentifier((Object) (long) org)
                .openSession()) {
            Records own = Records.of(em);
            onOneNode(() -> own.transaction(() -> {
                em.persist(SCHEMAS.get("Customer").record(email("ada")));
                em.merge(own.store("Customer").first().orElseThrow().set("age", 30));
                assertThat(em.createQuery("update Customer set age = age + 1").executeUpdate())
                        .isOne();
                assertThat(em.createQuery("select c.age from Customer c left join c.boss b", Long.class)
                                .getResultList())
                        .containsExactly(31L);
                em.remove(own.store("Customer").first().orElseThrow());
            }));
        }
        assertThat(customers.exists()).isFalse();
    }

    @Test
    void aTextTenantAndEveryKindOfColumnAreRouted() {
        Schemas schemas = Schemas.parse("""
                @schema Org { id: string(auto: false) }
                @schema Thing {
                    id: int, org: belongsTo(Org), name: string(unique), day: date, at: datetime, price: decimal, data: json
                    words: list(string, sqlType: "text[]"), address: string(sqlType: "inet"), token: uuid(sqlDefault: "gen_random_uuid()")
                    @tenant(org)
                }
                """);
        String tenant = "o'neil ? 100%";
        Map<String, Object> values = Map.of(
                "name",
                "a",
                "day",
                "2024-03-05",
                "at",
                "2024-03-05T10:00:00Z",
                "price",
                "1.50",
                "data",
                Map.of("k", "v"),
                "words",
                List.of("x", "y"),
                "address",
                "10.0.0.1");
        try (CitusCluster own = new CitusCluster();
                HikariDataSource connections = Database.pool(own.url, 2)) {
            own.execute(Database.ACCOUNTS + Migrations.sql(schemas));
            own.execute(Migrations.citusSql(schemas));
            try (Database texts = new Database(own.url, own.explaining(connections), schemas, Map.of())) {
                texts.records.store("Org").insert(Map.of("id", tenant));
                RecordStore things = texts.records.forTenant(tenant).store("Thing");
                assertOneNode(own.plansOf(() -> {
                    things.insert(List.of(Map.of("name", "a"), Map.of("name", "b"), Map.of("name", "c")));
                    assertThat(things.upsert(List.of(values, Map.of("name", "b", "price", 2)), "name")
                                    .updated())
                            .isEqualTo(2);
                    assertThat(things.upsert(List.of(values, values), "name").unchanged())
                            .isEqualTo(2);
                    Map<String, Object> third = new HashMap<>(values);
                    third.put("name", "c");
                    assertThat(things.upsert(third, "name").get("words")).isEqualTo(List.of("x", "y"));
                    assertThat(things.where("day", "2024-03-05").count()).isEqualTo(2);
                    assertThat(things.delete(things.all()).deleted()).isEqualTo(3);
                }));
            }
        }
    }

    @Test
    void administrationReachesEveryShard() {
        customers.insert(email("everywhere"));
        other.store("Customer").insert(email("everywhere"));

        assertThat(database.records
                        .acrossTenants()
                        .store("Customer")
                        .where("email", "everywhere")
                        .count())
                .isEqualTo(2);
        RecordStore all = database.records.acrossTenants().store("Customer");
        List<SchemaRecord> aged = all.where("email", "everywhere").all().stream()
                .map(row -> row.set("age", 50))
                .toList();
        assertThat(all.update(aged).updated()).isEqualTo(2);
        assertThat(all.delete(all.where("email", "everywhere").all()).deleted()).isEqualTo(2);
    }

    @Test
    void rowSecurityHoldsOnTheWorkers() {
        String url = cluster.createRole();
        try (Database ordinary = new Database(url, SCHEMAS, Map.of())) {
            RecordStore secrets = ordinary.records.forTenant(org).store("Secret");
            ordinary.records.forTenant(org + 1).store("Secret").insert(Map.of("text", "a"));
            secrets.insert(Map.of("text", "a"));
            secrets.upsert(List.of(Map.of("text", "a", "size", 1), Map.of("text", "b")), "text");

            assertRefused("text", "UNIQUE", () -> secrets.insert(Map.of("text", "b")));
            assertThat(secrets.all()).extracting(row -> row.get("text")).containsExactly("a", "b");
            assertThat(ordinary.sql("select count(*) from secrets")).isEqualTo(0L);
            assertThat(CitusCluster.execute(url, """
                            begin;
                            set local citus.propagate_set_commands = 'local';
                            set local rubric.tenant = '%s';
                            select text from secrets order by text;
                            commit""".formatted(org))).containsExactly("a", "b");
        }
    }
}
