package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.zaxxer.hikari.HikariDataSource;
import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManager;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Tables with {@code rowSecurity}, used by a role that their policies apply to. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TenantPolicyTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @schema Plan { id: int, name: string }
            @schema Client {
                id:    int
                org:   string
                name:  string(required, unique)
                code:  string(unique, acrossTenants)
                notes: hasMany(Note, owned)
                @tenant(org, rowSecurity)
            }
            @schema Note { id: int, org: string, client: belongsTo(Client, required), @tenant(org, rowSecurity) }""");

    /** A tenant's name is text, whatever it holds. */
    private static final String OTHER = "o'b\\c;?";

    private static final String NAMES = "select coalesce(string_agg(name, ' ' order by name), '') from clients";

    enum Route {
        POOL,
        POOL_WITHOUT_AUTO_COMMIT,
        PGBOUNCER,
        JTA
    }

    private final TestDatabase postgres = Database.migrated(SCHEMAS);
    private final String role = postgres.createOrdinaryRole();
    private final Map<Route, Database> units = new EnumMap<>(Route.class);
    private final Map<Route, DataSource> pools = new EnumMap<>(Route.class);
    private @Nullable PgBouncer bouncer;
    private @Nullable String tenant;

    private final class Resolver implements CurrentTenantIdentifierResolver<String> {
        @Override
        public @Nullable String resolveCurrentTenantIdentifier() {
            return tenant;
        }

        @Override
        public boolean validateExistingCurrentSessions() {
            return false;
        }
    }

    private Database unit(Route route) {
        assumeTrue(route != Route.PGBOUNCER || PgBouncer.program().isPresent(), "pgbouncer is not installed");
        return units.computeIfAbsent(route, unused -> {
            pools.put(route, pool(route));
            return new Database(
                    postgres.url(),
                    pools.get(route),
                    SCHEMAS,
                    Map.of(
                            "hibernate.tenant_identifier_resolver",
                            new Resolver(),
                            "hibernate.jdbc.fetch_size",
                            100,
                            "hibernate.jdbc.batch_size",
                            10,
                            "rubric.persist",
                            "deferred"));
        });
    }

    private DataSource pool(Route route) {
        if (route == Route.JTA) {
            return Narayana.xaPool(role);
        } else if (route == Route.PGBOUNCER) {
            bouncer = new PgBouncer(role);
            return Database.pool(bouncer.url(), 2);
        }
        HikariDataSource pool = Database.pool(role, 2);
        pool.setAutoCommit(route == Route.POOL);
        return pool;
    }

    @BeforeEach
    void fill() {
        tenant = "a";
        postgres.execute("""
                delete from notes; delete from clients;
                insert into clients (id, org, name, code) values (-1, 'a', 'Ada', 'A'), (-1, $$%1$s$$, 'Bob', 'B');
                insert into notes (id, org, client_id) values (-1, 'a', -1), (-2, $$%1$s$$, -1)""".formatted(OTHER));
    }

    @AfterAll
    void close() throws IOException {
        units.values().forEach(Database::close);
        if (bouncer != null) {
            bouncer.close();
        }
        postgres.close();
    }

    /** SQL of which Hibernate knows nothing, as that of a JdbcTemplate. */
    private static @Nullable String plain(EntityManager em, String sql) {
        return em.unwrap(Session.class).doReturningWork(connection -> first(connection, sql));
    }

    private static @Nullable String first(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            if (!statement.execute(sql)) {
                return null;
            }
            ResultSet rows = statement.getResultSet();
            rows.next();
            return rows.getString(1);
        }
    }

    private static List<Map<String, Object>> named(int count) {
        return IntStream.range(0, count)
                .mapToObj(n -> Shop.map("name", "n" + n))
                .toList();
    }

    @ParameterizedTest
    @EnumSource
    void plainSqlSeesOneTenantOrNone(Route route) {
        Database unit = unit(route);
        unit.inTransaction(em -> {
            assertThat(plain(em, NAMES)).isEqualTo("Ada");
            assertThat(em.createNativeQuery("update clients set code = null").executeUpdate())
                    .isEqualTo(1);
        });
        assertThatThrownBy(
                        () -> unit.inTransaction(em -> plain(em, "insert into clients (org, name) values ('c', 'Cy')")))
                .hasStackTraceContaining("row-level security");
        tenant = OTHER;
        unit.inTransaction(em -> assertThat(plain(em, NAMES)).isEqualTo("Bob"));
        tenant = null;
        unit.inTransaction(em -> assertThat(plain(em, NAMES)).isEmpty());
    }

    @ParameterizedTest
    @EnumSource
    void readsOutsideATransactionSeeTheirTenantAndLendItToNobody(Route route) throws SQLException {
        Database unit = unit(route);
        RecordStore others = unit.records.forTenant(OTHER).store("Client");
        unit.records.store("Client").insert(named(1200));
        assertThat(unit.records.store("Client").all()).hasSize(1201);
        assertThat(Shop.column(others.find(-1).orElseThrow().many("notes"), "id"))
                .containsExactly(-2L);
        try (Stream<SchemaRecord> rows = unit.records.store("Client").stream()) {
            assertThat(rows.count()).isEqualTo(1201);
        }
        try (EntityManager em = unit.factory.createEntityManager()) {
            assertThatThrownBy(() -> em.createNativeQuery("select 1 / 0").getResultList())
                    .hasStackTraceContaining("division by zero");
        }
        try (EntityManager em = unit.factory.createEntityManager()) {
            assertThat(em.createQuery("select c.name from Client c", String.class)
                            .getResultList())
                    .hasSize(1201);
            List<?> names = em.createNativeQuery("select name from clients").getResultList();
            assertThat(names).hasSize(1201);
        }
        try (Connection one = pools.get(route).getConnection();
                Connection two = pools.get(route).getConnection()) {
            assertThat(first(one, NAMES) + first(two, NAMES)).isEmpty();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aCallForAnotherTenantSwitchesAndSwitchesBack(Route route) {
        unit(route).inTransaction(em -> {
            Records other = Records.of(em).forTenant(OTHER);
            RecordEntity ada = em.createQuery("from Client", RecordEntity.class).getSingleResult();
            ada.set("name", "Ann");
            em.persist(SCHEMAS.get("Client").record(Map.of("name", "Abe")));

            other.store("Client").insert(Map.of("name", "Ben"));
            assertThat(plain(em, NAMES)).isEqualTo("Abe Ann");
            other.transaction(() -> {
                assertThat(plain(em, NAMES)).isEqualTo("Ben Bob");
                assertThat(em.createQuery("select count(*) from Note n where n.id = -1")
                                .getSingleResult())
                        .isEqualTo(1L);
                assertThat(plain(em, NAMES)).isEqualTo("Ben Bob");
            });
            assertThat(other.query("select c.name as name from Client c")).hasSize(2);
            assertThat(plain(em, NAMES)).isEqualTo("Abe Ann");
        });
    }

    @ParameterizedTest
    @EnumSource
    void streamsOfTwoTenantsTakeTurnsInOneTransaction(Route route) {
        Database unit = unit(route);
        unit.records.forTenant(OTHER).store("Client").insert(named(2100));
        unit.inTransaction(em -> {
            List<String> between = new ArrayList<>();
            try (Stream<SchemaRecord> rows = Records.of(em).forTenant(OTHER).store("Client").stream()) {
                rows.forEach(row -> between.add(between.size() % 500 == 0 ? plain(em, NAMES) : "Ada"));
            }
            assertThat(between).hasSize(2101).containsOnly("Ada");
        });
    }

    @ParameterizedTest
    @EnumSource
    void aRollbackToASavepointLeavesTheRightTenant(Route route) {
        unit(route).inTransaction(em -> {
            RecordStore clients = Records.of(em).store("Client");
            Records other = Records.of(em).forTenant(OTHER);
            plain(em, "savepoint early");
            assertThat(other.store("Client").count()).isEqualTo(1);
            plain(em, "rollback to early");
            assertThat(plain(em, NAMES)).isEqualTo("Ada");

            other.transaction(() -> plain(em, "savepoint theirs"));
            assertThat(clients.count()).isEqualTo(1);
            plain(em, "rollback to theirs");
            assertThat(Shop.column(clients.all(), "name")).containsExactly("Ada");
            plain(em, "rollback to theirs");
            assertThat(em.createNativeQuery(NAMES).getSingleResult()).isEqualTo("Ada");
        });
    }

    @ParameterizedTest
    @EnumSource
    void bulkWritesWorkWithoutCopyAndNameTheirRefusals(Route route) {
        RecordStore clients = unit(route).records.store("Client");
        assertThat(clients.insert(named(3000)).inserted()).isEqualTo(3000);
        assertThat(clients.upsert(named(3500), "name").inserted()).isEqualTo(500);
        assertThat(clients.delete(clients.where("name", "n1").all()).deleted()).isEqualTo(1);

        InvalidRecordException taken = Shop.refused(
                "name", "UNIQUE", () -> clients.insert(List.of(Map.of("name", "Bob"), Map.of("name", "Ada"))));
        assertThat(taken.errors().get(0).row()).isEqualTo(1);
        // The row that holds this code is hidden from the role.
        List<Map<String, String>> coded = List.of(Map.of("name", "x"), Map.of("name", "y", "code", "B"));
        assertThat(Shop.refused("code", "UNIQUE", () -> clients.insert(coded))
                        .errors()
                        .get(0)
                        .row())
                .isEqualTo(1);
        Shop.refused("code", "UNIQUE", () -> clients.upsert(coded, "name"));
        Shop.refused("code", "UNIQUE", () -> clients.upsert(coded.get(1), "code"));
        assertThat(postgres.value("select count(*) from clients")).isEqualTo(3501L);
    }

    @ParameterizedTest
    @EnumSource
    void anotherTenantsTreeIsSavedAndDeletedInATransaction(Route route) {
        unit(route).inTransaction(em -> {
            RecordStore others = Records.of(em).forTenant(OTHER).store("Client");
            SchemaRecord saved = others.save(Map.of("name", "Ben", "notes", List.of(Map.of(), Map.of())));
            assertThat(saved.many("notes")).hasSize(2);
            assertThat(others.deleteByKey(-1)).isEqualTo(1);
            assertThat(others.updateAll(Map.of("code", "C"))).isEqualTo(1);
            assertThat(plain(em, "select count(*) from notes")).isEqualTo("1");
        });
        assertThat(postgres.value("select count(*) from notes")).isEqualTo(3L);
    }

    @Test
    void aContainersTransactionBeginsWithTheChosenTenant() {
        Database unit = unit(Route.POOL);
        try (EntityManager em = unit.factory.createEntityManager()) {
            Records other = Records.of(em, work -> {
                        em.getTransaction().begin();
                        work.run();
                        em.getTransaction().commit();
                    })
                    .forTenant(OTHER);
            List<String> sent = unit.statementsOf(
                    () -> other.transaction(() -> other.store("Client").insert(Map.of("name", "Ben"))));
            assertThat(sent).filteredOn(sql -> sql.contains("rubric.tenant")).hasSize(1);
        }
    }

    @ParameterizedTest
    @EnumSource
    void acrossTenantsSaysThatThePolicyIsInItsWay(Route route) {
        Records all = unit(route).records.acrossTenants();
        RecordStore clients = all.store("Client");
        List<Runnable> calls = List.of(
                clients::count,
                clients::deleteAll,
                () -> clients.stream().forEach(row -> {}),
                () -> clients.insert(List.of(Map.of("org", "c", "name", "Cy"))),
                () -> all.query("select c.name as name from Client c"),
                () -> all.transaction(() -> clients.count()));
        calls.forEach(call -> assertThatThrownBy(call::run).hasMessageContaining("BYPASSRLS"));
        assertThat(all.store("Plan").count()).isZero();
        unit(route).inTransaction(em -> {
            assertThat(Records.of(em).acrossTenants().store("Plan").count()).isZero();
            assertThat(plain(em, NAMES)).isEqualTo("Ada");
        });
    }

    @Test
    void sessionsOfTwoTenantsShareAJtaTransaction() throws Exception {
        Database unit = unit(Route.JTA);
        Narayana.TRANSACTIONS.begin();
        try (EntityManager em = unit.factory.createEntityManager()) {
            assertThat(em.createNativeQuery(NAMES).getSingleResult()).isEqualTo("Ada");
            unit.records.forTenant(OTHER).store("Client").insert(Map.of("name", "Ben"));
            try (Connection connection = pools.get(Route.JTA).getConnection()) {
                assertThat(first(connection, NAMES)).isEqualTo("Ada");
            }
        } finally {
            Narayana.TRANSACTIONS.rollback();
        }
    }

    @Test
    void aStatelessSessionHasItsTenant() {
        SessionFactory factory = unit(Route.POOL).factory.unwrap(SessionFactory.class);
        String names = factory.fromStatelessTransaction(
                session -> session.doReturningWork(connection -> first(connection, NAMES)));
        assertThat(names).isEqualTo("Ada");
    }

    @Test
    void theSettingIsSentOnceForATransaction() {
        Database unit = unit(Route.POOL);
        List<String> sent = unit.statementsOf(() -> unit.inTransaction(em -> {
            RecordStore clients = Records.of(em).store("Client");
            clients.insert(Map.of("name", "Abe"));
            clients.insert(named(3));
            assertThat(clients.count()).isEqualTo(5);
        }));
        assertThat(sent).filteredOn(sql -> sql.contains("rubric.tenant")).hasSize(1);
    }

    @Test
    void aUnitWithoutRowSecuritySendsNoSetting() {
        Schemas unsecured = Schemas.parse("@schema Note { id: int, org: string, @tenant(org) }");
        try (Database unit = new Database(postgres.url(), unsecured, Map.of())) {
            assertThat(unit.statementsOf(
                            () -> unit.records.forTenant("a").store("Note").count()))
                    .hasSize(1);
        }
    }

    @Test
    void theStartWarnsOfARoleThatBypassesPolicies() {
        unit(Route.POOL);
        try (CapturedLog log = new CapturedLog("dev.rubric.jpa", Level.WARNING)) {
            new Database(role, SCHEMAS, Map.of()).close();
            assertThat(log.messages).isEmpty();
            postgres.execute("alter role " + postgres.ordinaryRole() + " bypassrls");
            try (Database unit = new Database(role, SCHEMAS, Map.of())) {
                assertThat(log.messages).singleElement().asString().contains(postgres.ordinaryRole(), "Client, Note");
                assertThat(unit.records.acrossTenants().store("Client").count()).isEqualTo(2);
            } finally {
                postgres.execute("alter role " + postgres.ordinaryRole() + " nobypassrls");
            }
        }
    }
}
