package dev.rubric.tests.persistence;

import static dev.rubric.tests.persistence.Narayana.TRANSACTIONS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.ValidationError;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.WriteResult;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManager;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** JTA over the driver's XA data source, whose connections refuse savepoints, commits and rollbacks of their own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class XaTest {
    private final Schemas schemas = Schemas.parse(SampleWrite.ITEM);
    private final TestDatabase postgres = Database.migrated(schemas);
    private Database database;
    private RecordStore items;

    /** A pool that enlists ordinary connections lets them set a savepoint, but not roll back to it. */
    static class WithLocalConnectionsTest extends XaTest {
        @Override
        DataSource pool(String url) {
            return Narayana.localPool(url);
        }
    }

    DataSource pool(String url) {
        return Narayana.xaPool(url);
    }

    @BeforeAll
    void open() {
        database = new Database(postgres.url(), pool(postgres.url()), schemas, Map.of());
        items = database.records.store("Item");
    }

    @BeforeEach
    void reset() {
        database.sql(SampleWrite.resetSql("items"));
    }

    @AfterEach
    void endWhatAFailureLeftOpen() throws Exception {
        if (TRANSACTIONS.getTransaction() != null) {
            TRANSACTIONS.rollback();
        }
    }

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    @ParameterizedTest
    @MethodSource(SampleWrite.ALL)
    void aWriteIsLostOrKeptWithItsTransaction(SampleWrite write) throws Exception {
        TRANSACTIONS.begin();
        try (EntityManager em = database.factory.createEntityManager()) {
            write.run(em);
            TRANSACTIONS.rollback();
        }
        assertThat(SampleWrite.rows(database, "items")).isEqualTo(SampleWrite.UNTOUCHED);

        TRANSACTIONS.begin();
        try (EntityManager em = database.factory.createEntityManager()) {
            write.run(em);
            TRANSACTIONS.commit();
        }
        assertThat(SampleWrite.rows(database, "items")).isEqualTo(write.result());
    }

    @Test
    void aRefusalNamesEveryRow() {
        List<Map<String, Object>> rows = List.of(item("a"), item("b"), item("b"));
        assertThat(catchThrowableOfType(InvalidRecordException.class, () -> items.insert(rows))
                        .errors())
                .extracting(ValidationError::row, ValidationError::code)
                .containsExactly(tuple(0, "UNIQUE"), tuple(2, "UNIQUE"));
        Shop.refused("id", "UNIQUE", () -> items.upsert(Map.of("id", 1, "code", "b"), "code"));
        assertThat(SampleWrite.rows(database, "items")).isEqualTo(SampleWrite.UNTOUCHED);
    }

    @Test
    void rejectsAndADryRunLeaveTheTransactionUsable() throws Exception {
        List<Integer> rejected = new ArrayList<>();
        TRANSACTIONS.begin();
        assertThat(items.insert(Stream.of(item("x")), BulkOptions.defaults().dryRun())
                        .inserted())
                .isOne();
        items.insert(
                Stream.of(item("a"), item("b")),
                BulkOptions.defaults().rejectsTo(reject -> rejected.add(reject.row())));
        items.insert(item("c"));
        TRANSACTIONS.commit();

        assertThat(rejected).containsExactly(0);
        assertThat(SampleWrite.rows(database, "items")).isEqualTo("a1 b2 c2");
    }

    @Test
    void aListThatJavaRefusesLeavesNoRowToCommit() throws Exception {
        TRANSACTIONS.begin();
        Shop.refused("code", "REQUIRED", () -> items.insert(List.of(item("b"), Map.of("n", 2))));
        TRANSACTIONS.commit();
        assertThat(SampleWrite.rows(database, "items")).isEqualTo(SampleWrite.UNTOUCHED);
    }

    @Test
    void aWriteWhileAStreamIsOpenIsKept() {
        try (Stream<SchemaRecord> all = items.stream()) {
            all.forEach(item -> items.update(item.set("n", 2)));
        }
        assertThat(SampleWrite.rows(database, "items")).isEqualTo("a2");
    }

    @Test
    void aFarKeyMovesTheSequence() {
        items.insert(Map.of("id", 5_000_000, "code", "far"));
        assertThat(items.insert(item("next")).get("id", Long.class)).isGreaterThan(5_000_000);
    }

    @Test
    void aLargeWriteWorks() {
        List<Map<String, Object>> rows =
                IntStream.range(0, 6000).mapToObj(i -> item("c" + i)).toList();
        assertThat(items.insert(rows.subList(0, 5500)).inserted()).isEqualTo(5500);
        assertThat(items.upsert(rows, "code")).isEqualTo(new WriteResult(500, 0, 0, 5500, 0));
    }

    private static Map<String, Object> item(String code) {
        return Map.of("code", code, "n", 2);
    }
}
