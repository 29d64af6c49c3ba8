package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a loop of upserts costs the database. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SingleUpsertTest {
    private final Schemas schemas = Schemas.parse(SampleWrite.ITEM + """
            @schema Stamp { id: uuid, code: string(required, unique), n: int, @timestamps, @version, @softDelete }""");
    private final TestDatabase postgres = Database.migrated(schemas);
    private final Database database = new Database(postgres.url(), schemas, Map.of());

    /** A unit reads the catalog before its first write, which no test should count. */
    @BeforeEach
    void warmUpAndEmpty() {
        for (String schema : List.of("Item", "Stamp")) {
            database.records.store(schema).upsert(Map.of("code", "warm"), "code");
        }
        database.sql("delete from items; delete from stamps");
    }

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Item", "Stamp"})
    void anUpsertThatInsertsOrUpdatesIsOneStatement(String schema) {
        RecordStore store = database.records.store(schema);
        assertOneStatement(store, true, () -> store.upsert(Map.of("code", "a", "n", 1), "code"));
        SchemaRecord changed =
                assertOneStatement(store, false, () -> store.upsert(Map.of("code", "a", "n", 2), "code"));
        assertThat(changed.savedChanges()).containsEntry("n", new SchemaRecord.Change(1L, 2L));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Item", "Stamp"})
    void soIsOneThatChangesNothing(String schema) {
        RecordStore store = database.records.store(schema);
        SchemaRecord stored = store.insert(Map.of("code", "a", "n", 1));
        SchemaRecord again = assertOneStatement(store, false, () -> store.upsert(Map.of("code", "a", "n", 1), "code"));
        assertThat(again).isEqualTo(stored);
        assertThat(again.savedChanges()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Item", "Stamp"})
    void soIsASave(String schema) {
        RecordStore store = database.records.store(schema);
        Object id = assertOneStatement(store, true, () -> store.save(Map.of("code", "a", "n", 1)))
                .get("id");
        assertOneStatement(store, false, () -> store.save(Map.of("id", id, "code", "a", "n", 2)));
    }

    private SchemaRecord assertOneStatement(RecordStore store, boolean inserts, Supplier<SchemaRecord> write) {
        AtomicReference<SchemaRecord> saved = new AtomicReference<>();
        assertThat(database.statementsOf(() -> saved.set(write.get()))).hasSize(1);
        assertThat(store.wasInserted(saved.get())).isEqualTo(inserts);
        assertThat(store.all()).containsExactly(saved.get());
        return saved.get();
    }

    /** A row written in a subtransaction has that one's id as its {@code xmin}. */
    @ParameterizedTest(name = "updating: {0}, as patches: {1}")
    @CsvSource({"false, false", "true, false", "true, true"})
    void aHundredTakeNoSubtransactionAndNoMultiXact(boolean updating, boolean patches) {
        if (updating) {
            database.sql("insert into items (id, code, n) select i, 'c' || i, 0 from generate_series(1, 100) i");
        }
        RecordStore items = database.records.store("Item");
        int before = multiXacts();
        database.records.transaction(() -> IntStream.rangeClosed(1, 100).forEach(i -> {
            if (patches) {
                items.save(Map.of("id", i, "n", 1));
            } else {
                items.upsert(Map.of("code", "c" + i, "n", 1), "code");
            }
        }));

        assertThat(database.sql("select sum(n)::int from items")).isEqualTo(100);
        assertThat(database.sql("select count(distinct xmin::text) from items"))
                .as("transaction ids")
                .isEqualTo(1L);
        // The counter is the whole server's, which other tests may share.
        assertThat(multiXacts() - before).as("MultiXact ids").isLessThan(20);
    }

    private int multiXacts() {
        return (Integer) database.sql("select mxid_age('1'::xid)");
    }
}
