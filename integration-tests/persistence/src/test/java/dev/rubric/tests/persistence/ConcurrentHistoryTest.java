package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.rubric.InvalidRecordException;
import dev.rubric.Schemas;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.HistoryEntry;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManager;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** History among transactions that roll back, overlap and share connections. The role may only read and write rows. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ConcurrentHistoryTest {
    private static final Schemas SCHEMAS = Schemas.parse(
            "@schema Note { id: int(auto: false), code: string(unique), writer: string, count: int, @authors, @history }");
    private static final int THREADS = 6;
    private static final int ROUNDS = 10;

    private final TestDatabase postgres = Database.migrated(SCHEMAS);
    private final String role = postgres.createOrdinaryRole();
    private final Database unit = new Database(postgres.url(), Database.pool(role, 2), SCHEMAS, Map.of());
    private final RecordStore notes = unit.records.store("Note");

    @BeforeEach
    void empty() {
        postgres.execute("delete from notes; delete from notes_history");
    }

    @AfterAll
    void close() {
        unit.close();
        postgres.close();
    }

    private static List<Map<String, Object>> numbered(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(id -> Shop.map("id", id, "code", "c" + id))
                .toList();
    }

    @Test
    void aWriteThatIsUndoneLeavesNoEntry() {
        notes.insert(numbered(0, 1));
        Runnable undone = () -> {
            notes.insert(numbered(1, 2000));
            notes.updateAll(Map.of("count", 1));
            notes.deleteByKey(0);
            notes.erase(0, "code");
            throw new CancellationException();
        };
        assertThatThrownBy(() -> unit.records.transaction(undone)).isInstanceOf(CancellationException.class);
        List<Map<String, Object>> clashing = List.of(Map.of("id", 1), Map.of("id", 2, "code", "c0"));
        assertThatThrownBy(() -> notes.insert(clashing)).isInstanceOf(InvalidRecordException.class);
        notes.insert(numbered(1, 9).stream(), BulkOptions.defaults().dryRun());
        assertThat(postgres.rows("select id, code from notes_history")).containsExactly(List.of(0L, "c0"));

        // The good rows are written again after the refusal, and still have one entry each, and their actor.
        unit.records
                .as("ada")
                .store("Note")
                .insert(clashing.stream(), BulkOptions.defaults().rejectsTo(reject -> {}));
        assertThat(postgres.rows("select id, rubric_actor from notes_history where id > 0"))
                .containsExactly(List.of(1L, "ada"));
    }

    @Test
    void actorsWhoSharePooledConnectionsAreNeverMixed() throws Exception {
        writeAtOnce(unit);
    }

    @Test
    void actorsBehindPgBouncerAreNeverMixed() throws Exception {
        assumeTrue(PgBouncer.program().isPresent(), "pgbouncer is not installed");
        try (PgBouncer bouncer = new PgBouncer(role);
                Database bounced =
                        new Database(postgres.url(), Database.pool(bouncer.url(), THREADS), SCHEMAS, Map.of())) {
            writeAtOnce(bounced);
        }
    }

    /** Each write puts its actor's name in {@code writer}, so an entry tells whose it should be. */
    private void writeAtOnce(Database shared) throws Exception {
        notes.insert(Map.of("id", 0, "count", 0));
        List<Callable<Object>> writers = IntStream.range(0, THREADS)
                .mapToObj(thread -> Executors.callable(() -> IntStream.range(0, ROUNDS)
                        .forEach(round -> write(
                                shared,
                                thread % 3 == 0 ? null : "o'user " + thread,
                                1 + 2 * (thread * ROUNDS + round)))))
                .toList();
        ExecutorService threads = Executors.newFixedThreadPool(THREADS);
        try {
            for (Future<Object> done : threads.invokeAll(writers)) {
                done.get();
            }
        } finally {
            threads.shutdown();
        }

        assertThat(postgres.value("select count(*) from notes_history")).isEqualTo(1L + 7 * THREADS * ROUNDS);
        assertThat(postgres.rows("""
                        select * from notes_history
                        where (rubric_actor, rubric_reason, updated_by) is distinct from (coalesce(writer, '%s'), 'for ' || writer, writer)""".formatted(postgres.ordinaryRole()))).isEmpty();
        List<HistoryEntry> contended = notes.history(0);
        assertThat(contended).extracting(HistoryEntry::at).isSorted();
        assertThat(contended)
                .extracting(entry -> entry.record().get("count", Long.class))
                .isSorted()
                .doesNotHaveDuplicates();
    }

    private static Records as(Records records, String actor) {
        return actor == null ? records : records.as(actor).because("for " + actor);
    }

    /** Makes seven entries. */
    private static void write(Database shared, String actor, int id) {
        RecordStore store = as(shared.records, actor).store("Note");
        store.insert(Shop.map("id", id, "writer", actor));
        store.save(List.of(Shop.map("id", id, "count", 1), Shop.map("id", id + 1, "writer", actor)));
        store.where("id", id).increment("count", 1);
        try (EntityManager em = shared.factory.createEntityManager()) {
            Records records = as(Records.of(em), actor);
            records.transaction(() -> {
                em.createNativeQuery("update notes set count = 9 where id = " + (id + 1))
                        .executeUpdate();
                Object count = em.createNativeQuery("select count from notes where id = 0 for update")
                        .getSingleResult();
                records.store("Note").update(Shop.map("id", 0, "writer", actor, "count", (Long) count + 1));
                em.createQuery("from Note n where n.id = " + id, RecordEntity.class)
                        .getSingleResult()
                        .set("count", 9);
            });
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            read committed  | update notes set count = 1            | update notes set count = 2
            read committed  | update notes set count = 1            | delete from notes
            read committed  | delete from notes                     | insert into notes (id, count) values (1, 2)
            repeatable read | delete from notes                     | insert into notes (id, count) values (1, 2)
            read committed  | update notes set id = 2               | update notes set id = 1, count = 2
            """)
    void aTransactionThatBeganFirstAndWritesLastHasTheLastEntry(String isolation, String younger, String older)
            throws SQLException {
        notes.insert(Map.of("id", 1, "count", 0));
        try (Connection connection = unit.pool.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("begin isolation level " + isolation + "; select now()");
            unit.sql(younger);
            statement.execute(older + "; commit");
        }

        assertThat(notes.history(1)).hasSize(3).extracting(HistoryEntry::at).isSorted();
        assertThat(postgres.rows("select rubric_at from notes_history where id = 1 order by rubric_entry"))
                .extracting(row -> (Timestamp) row.get(0))
                .isSorted();
        Instant now = ((Timestamp) unit.sql("select clock_timestamp()")).toInstant();
        assertThat(notes.asOf(now).all()).isEqualTo(notes.all());
    }

    @ParameterizedTest
    @ValueSource(strings = {"insert into notes (id, count) values (1, 2)", "update notes set id = 1, count = 2"})
    void aKeyThatWasUsedAndFreedBehindASnapshotKeepsItsEntriesInOrder(String older) throws SQLException {
        notes.insert(Map.of("id", 0));
        try (Connection connection = unit.pool.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("begin isolation level repeatable read; select now()");
            unit.sql("insert into notes (id, count) values (1, 1)");
            unit.sql("delete from notes where id = 1");
            statement.execute(older + "; update notes set count = 3 where id = 1; commit");
        }

        List<Instant> times = notes.history(1).stream().map(HistoryEntry::at).toList();
        assertThat(times).hasSize(4).isSorted();
        assertThat(notes.asOf(times.get(3)).find(1).orElseThrow()).containsEntry("count", 3L);
    }
}
