package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import dev.rubric.tests.persistence.WritePath.Intent;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.hibernate.engine.jdbc.connections.spi.AbstractDataSourceBasedMultiTenantConnectionProviderImpl;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A database schema for each tenant. The resolver always says {@code a}, and sessions are opened for {@code b}. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TenantsTest {
    private final AtomicReference<Runnable> afterCommit = new AtomicReference<>();
    private final Schemas schemas = Schemas.parse(SampleWrite.ITEM + """
                    @schema Part { id: int, item: belongsTo(Item) }
                    @schema Event { id: int }""")
            .with("Event", event -> event.afterCommit(saved -> afterCommit.get().run()));
    private final TestDatabase postgres = TestDatabase.create();
    private final Map<String, HikariDataSource> pools = new HashMap<>();
    private Database database;

    static final class AlwaysA implements CurrentTenantIdentifierResolver<String> {
        @Override
        public String resolveCurrentTenantIdentifier() {
            return "a";
        }

        @Override
        public boolean validateExistingCurrentSessions() {
            return false;
        }
    }

    private final class TenantPools extends AbstractDataSourceBasedMultiTenantConnectionProviderImpl<String> {
        @Override
        protected HikariDataSource selectAnyDataSource() {
            return pools.get("a");
        }

        @Override
        protected HikariDataSource selectDataSource(String tenant) {
            return pools.get(tenant);
        }
    }

    @BeforeAll
    void open() {
        for (String tenant : List.of("a", "b")) {
            Database.migrate(postgres, tenant, schemas);
            pools.put(tenant, Database.pool(postgres.url() + "&currentSchema=" + tenant, 3));
        }
        database = new Database(
                postgres.url(),
                schemas,
                Map.of(
                        "hibernate.multi_tenant_connection_provider", new TenantPools(),
                        "hibernate.tenant_identifier_resolver", new AlwaysA(),
                        "hibernate.hbm2ddl.auto", "none"));
    }

    @BeforeEach
    void reset() {
        database.sql("delete from b.parts;" + SampleWrite.resetSql("a.items") + SampleWrite.resetSql("b.items"));
    }

    @AfterAll
    void close() {
        database.close();
        pools.values().forEach(HikariDataSource::close);
        postgres.close();
    }

    private Session sessionForB() {
        return database.factory
                .unwrap(SessionFactory.class)
                .withOptions()
                .tenantIdentifier((Object) "b")
                .openSession();
    }

    private void assertOnlyBHas(String rows) {
        assertThat(SampleWrite.rows(database, "b.items")).isEqualTo(rows);
        assertThat(SampleWrite.rows(database, "a.items")).isEqualTo(SampleWrite.UNTOUCHED);
    }

    @ParameterizedTest
    @MethodSource(SampleWrite.ALL)
    void aWriteGoesToItsSessionsTenant(SampleWrite write) {
        try (Session b = sessionForB()) {
            b.inTransaction(transaction -> write.run(b));
        }
        assertOnlyBHas(write.result());
    }

    @Test
    void aStreamAndItsRelationsReadTheSessionsTenant() {
        database.sql("update b.items set code = 'theirs'; insert into b.parts (item_id) values (1)");
        try (Session b = sessionForB();
                Stream<SchemaRecord> parts = Records.of(b).store("Part").stream()) {
            assertThat(parts.map(part -> part.one("item").get("code"))).containsExactly("theirs");
        }
    }

    @ParameterizedTest(name = "through the factory: {0}")
    @ValueSource(booleans = {false, true})
    void aWriteInAfterCommitGoesToTheTenantThatCommitted(boolean byFactory) {
        try (Session b = sessionForB()) {
            Records records = byFactory ? database.records : Records.of(b);
            afterCommit.set(() -> records.store("Item").insert(Map.of("code", "b", "n", 2)));
            b.inTransaction(transaction -> Records.of(b).store("Event").insert(Map.of()));
        }
        assertOnlyBHas("a1 b2");
    }

    static Stream<WritePath> savingPaths() {
        return WritePaths.distinct().stream().filter(path -> path.takesRecords() && path.serves(Intent.CHANGE));
    }

    @ParameterizedTest
    @MethodSource("savingPaths")
    void aRecordReadInAnotherTenantIsWritten(WritePath path) {
        database.sql("update b.items set n = 5");
        SchemaRecord fromA = database.records.store("Item").find(1).orElseThrow();
        try (Session b = sessionForB()) {
            b.inTransaction(transaction -> path.write(WriteTarget.of(b, "Item"), fromA));
        }
        assertOnlyBHas("a1");
    }

    @Test
    void aRecordReadInAnotherTenantOrUnitIsInserted() {
        SchemaRecord fromA = database.records.store("Item").find(1).orElseThrow();
        database.sql("delete from b.items");
        try (Session b = sessionForB()) {
            Records.of(b).store("Item").save(fromA);
        }
        assertOnlyBHas("a1");

        database.sql("delete from b.items");
        try (Database other = new Database(postgres.url() + "&currentSchema=b", schemas, Map.of())) {
            other.records.store("Item").save(fromA);
        }
        assertOnlyBHas("a1");
    }

    @Test
    void eachTenantsOwnSequenceIsMovedAndItsOwnConstraintsNamed() {
        database.records.store("Item").save(List.of(Map.of("id", 50, "code", "warm", "n", 0)));
        database.sql("create unique index only_in_b on b.items (n)");
        try (Session b = sessionForB()) {
            RecordStore items = Records.of(b).store("Item");
            items.insert(Map.of("id", 5_000_000, "code", "far"));
            assertThat(items.insert(Map.of("code", "next")).get("id", Long.class))
                    .isGreaterThan(5_000_000);
            Shop.refused("n", "UNIQUE", () -> items.insert(List.of(Map.of("code", "twin", "n", 1))));
        } finally {
            database.sql("drop index b.only_in_b");
        }
        assertThat(database.records.store("Item").insert(Map.of("code", "next")).get("id", Long.class))
                .isLessThan(5_000_000);
    }
}
