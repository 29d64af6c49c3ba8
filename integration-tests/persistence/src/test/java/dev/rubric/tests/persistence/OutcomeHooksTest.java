package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.SchemaRecord;
import dev.rubric.SchemaRecord.Change;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import dev.rubric.tests.persistence.WritePath.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A row that is written several times in a transaction has one {@code afterCommit} or {@code afterRollback}. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OutcomeHooksTest {
    private final List<SchemaRecord> committed = new ArrayList<>();
    private final List<SchemaRecord> rolledBack = new ArrayList<>();
    private final Schemas schemas = Schemas.parse(SampleWrite.ITEM + SampleWrite.ITEM.replace("Item", "Twin"))
            .with(
                    "Item",
                    item -> item.afterCommit(committed::add)
                            .afterRollback(rolledBack::add)
                            .hooksInBulk())
            .with("Twin", twin -> twin.afterCommit(committed::add));
    private final TestDatabase postgres = Database.migrated(schemas);
    private final Database database = new Database(postgres.url(), schemas, Map.of());
    private final RecordStore items = database.records.store("Item");

    @BeforeEach
    void reset() {
        database.sql(SampleWrite.resetSql("items") + SampleWrite.resetSql("twins"));
        committed.clear();
        rolledBack.clear();
    }

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    @Test
    void anInsertAndAnUpdateAreOneInsert() {
        database.records.transaction(
                () -> items.update(items.insert(Map.of("code", "b", "n", 1)).set("n", 2)));
        assertThat(committed).containsExactly(items.where("code", "b").first().orElseThrow());
        assertThat(committed.get(0).savedChanges())
                .containsEntry("code", new Change(null, "b"))
                .containsEntry("n", new Change(null, 2L));
        assertThat(items.wasInserted(committed.get(0))).isTrue();
    }

    static Stream<SampleWrite> hookedChanges() {
        return SampleWrite.changing().filter(write -> write.path().route() != Route.QUERY);
    }

    @ParameterizedTest
    @MethodSource("hookedChanges")
    void changesRunFromTheFirstValueToTheLast(SampleWrite first) {
        database.factory.runInTransaction(em -> {
            first.run(em);
            Records.of(em).store("Item").update(Map.of("id", 1, "code", "z", "n", 3));
        });
        assertThat(committed).containsExactly(items.first().orElseThrow());
        assertThat(committed.get(0).savedChanges())
                .isEqualTo(Map.of("code", new Change("a", "z"), "n", new Change(1L, 3L)));
    }

    @Test
    void aFieldThatEndsAsItBeganIsNoChange() {
        database.records.transaction(() -> {
            items.update(Map.of("id", 1, "n", 2));
            items.update(Map.of("id", 1, "n", 1, "code", "z"));
        });
        assertThat(committed).hasSize(1);
        assertThat(committed.get(0).savedChanges()).containsOnlyKeys("code");
    }

    @Test
    void aRollbackIsToldOnce() {
        assertThatThrownBy(() -> database.records.transaction(() -> {
                    items.update(Map.of("id", 1, "n", 2));
                    items.save(Map.of("id", 1, "n", 3));
                    throw new IllegalStateException("stop");
                }))
                .hasMessage("stop");
        assertThat(committed).isEmpty();
        assertThat(rolledBack).hasSize(1);
        assertThat(rolledBack.get(0).savedChanges()).isEqualTo(Map.of("n", new Change(1L, 3L)));
    }

    @Test
    void otherRowsSchemasAndTransactionsAreToldApart() {
        database.records.transaction(() -> {
            items.update(Map.of("id", 1, "n", 2));
            database.records.store("Twin").update(Map.of("id", 1, "n", 3));
            items.insert(Map.of("code", "b", "n", 4));
        });
        items.update(Map.of("id", 1, "n", 5));
        assertThat(Shop.column(committed, "n")).containsExactly(2L, 3L, 4L, 5L);
    }
}
