package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class HooksTest {
    private static final List<String> VALIDATION = List.of("beforeValidation", "validate", "afterValidation");
    private static final String CREATE = "beforeSave beforeCreate afterCreate afterSave afterCommit";
    private static final String UPDATE = "beforeSave beforeUpdate afterUpdate afterSave afterCommit";

    private final List<String> calls = new ArrayList<>();
    private final Map<String, UnaryOperator<SchemaRecord>> actions = new HashMap<>();
    private final Schemas schemas = Schemas.parse("""
                    @schema Note { id: int, title: string(required, unique, max: 9), body: text, @timestamps }
                    @schema Audit { id: int, what: string }""")
            .with(
                    "Note",
                    note -> note.ensure("counts validations", r -> calls.add("validate"))
                            .beforeValidation(hook("beforeValidation"))
                            .afterValidation(observer("afterValidation"))
                            .beforeSave(hook("beforeSave"))
                            .beforeCreate(hook("beforeCreate"))
                            .afterCreate(observer("afterCreate"))
                            .beforeUpdate(hook("beforeUpdate"))
                            .afterUpdate(observer("afterUpdate"))
                            .afterSave(observer("afterSave"))
                            .beforeDestroy(hook("beforeDestroy"))
                            .afterDestroy(observer("afterDestroy"))
                            .afterCommit(observer("afterCommit"))
                            .afterRollback(observer("afterRollback")));
    private final TestDatabase postgres = Database.migrated(schemas);
    private final Database database = new Database(postgres.url(), schemas, Map.of());
    private final RecordStore notes = database.records.store("Note");
    private final RecordStore audits = database.records.store("Audit");

    private Consumer<SchemaRecord> observer(String name) {
        return record -> assertThat(hook(name).apply(record)).isNotNull();
    }

    private UnaryOperator<SchemaRecord> hook(String name) {
        return record -> {
            calls.add(name);
            return actions.getOrDefault(name, same -> same).apply(record);
        };
    }

    @BeforeEach
    void reset() {
        actions.clear();
        notes.deleteAll();
        audits.deleteAll();
    }

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    private List<String> callsOf(Runnable work) {
        calls.clear();
        work.run();
        return List.copyOf(calls);
    }

    private static List<String> validationThen(String hooks) {
        return Stream.concat(VALIDATION.stream(), Stream.of(hooks.split(" ", -1)))
                .toList();
    }

    private SchemaRecord note() {
        return notes.first().orElseThrow();
    }

    @Test
    void aStoreRunsThemInOrder() {
        assertThat(callsOf(() -> notes.insert(Map.of("title", "a")))).isEqualTo(validationThen(CREATE));
        SchemaRecord changed = note().set("body", "b");
        assertThat(callsOf(() -> notes.update(changed))).isEqualTo(validationThen(UPDATE));
        assertThat(callsOf(() -> notes.update(note()))).isEqualTo(validationThen(UPDATE));
        assertThat(callsOf(() -> notes.delete(note()))).containsExactly("beforeDestroy", "afterDestroy", "afterCommit");
    }

    @Test
    void theEntityManagerRunsTheSameAndValidatesOnce() {
        SchemaRecord fresh = notes.schema().record(Map.of("title", "a"));
        assertThat(callsOf(() -> database.factory.runInTransaction(em -> em.persist(fresh))))
                .isEqualTo(validationThen(CREATE));
        SchemaRecord changed = note().set("body", "b");
        assertThat(callsOf(() -> database.factory.runInTransaction(em -> em.merge(changed))))
                .isEqualTo(validationThen(UPDATE));
        assertThat(callsOf(() -> database.factory.runInTransaction(em -> {
                    em.createQuery("from Note", RecordEntity.class)
                            .getSingleResult()
                            .set("body", "direct");
                    Records.of(em).store("Audit").count();
                    em.flush();
                })))
                .endsWith(validationThen(UPDATE).toArray(String[]::new))
                .containsOnlyOnce("validate");
        SchemaRecord stored = note();
        assertThat(callsOf(() -> database.factory.runInTransaction(em -> em.remove(stored))))
                .containsExactly("beforeDestroy", "afterDestroy", "afterCommit");
    }

    @Test
    void savesTablesAndSetsRunFewer() {
        assertThat(callsOf(() -> notes.upsert(Map.of("title", "a"), "title")))
                .filteredOn(call -> !call.equals("validate"))
                .containsExactly("beforeValidation", "afterValidation", "beforeSave", "afterSave", "afterCommit");
        assertThat(callsOf(() -> notes.insert(List.of(Map.of("title", "b")))))
                .containsExactly("beforeValidation", "validate");
        assertThat(callsOf(() -> notes.updateAll(Map.of("body", "x")))).isEmpty();
        assertThat(callsOf(notes::deleteAll)).isEmpty();
    }

    @Test
    void aBeforeHookReturnsTheRecordToGoOnWith() {
        actions.put(
                "beforeValidation",
                note -> note.set("title", note.get("title", String.class).strip()));
        actions.put("beforeSave", note -> note.set("body", note.get("title") + "!"));
        Object id = notes.insert(Map.of("title", "      padded      ")).get("id");
        assertThat(note()).containsEntry("body", "padded!");
        assertThat(notes.update(Map.of("id", id, "body", "overruled")).orElseThrow())
                .containsEntry("body", "padded!");
        assertThat(notes.save(Map.of("id", id, "title", " new "))).containsEntry("body", "new!");

        actions.put("beforeSave", note -> note.set("title", "far too long a title"));
        Shop.refused("title", "MAX_LENGTH", () -> notes.insert(Map.of("title", "b")));
    }

    @Test
    void hooksSeeTheChangesAndWriteInTheSameTransaction() {
        SchemaRecord first = notes.insert(Map.of("title", "a"));
        actions.put("afterUpdate", note -> {
            audits.insert(Map.of("what", note.savedChanges().keySet().toString()));
            return note;
        });
        notes.update(first.set("body", "b"));
        actions.put("afterSave", note -> {
            throw new IllegalStateException("abort");
        });
        assertThatThrownBy(() -> notes.update(first.set("title", "c"))).hasMessage("abort");
        assertThat(Shop.column(audits.all(), "what")).containsExactly("[body, updatedAt]");
        assertThat(note()).containsEntry("title", "a");
    }

    @Test
    void aHookCannotWriteItsOwnRecord() {
        actions.put("afterCreate", note -> notes.save(note.set("body", "again")));
        assertThatThrownBy(() -> notes.insert(Map.of("title", "a"))).hasMessageContaining("whose write is in progress");
        actions.put("beforeCreate", note -> notes.insert(note.set("body", "again")));
        assertThatThrownBy(() -> notes.insert(Map.of("title", "a"))).hasMessageContaining("whose write is in progress");
        assertThat(notes.count()).isZero();
    }

    @Test
    void commitAndRollbackHooksFollowTheRealOutcome() {
        for (String hook : List.of("afterCommit", "afterRollback")) {
            actions.put(hook, note -> {
                audits.insert(Map.of("what", hook + " " + note.get("title") + " sees " + notes.count()));
                throw new IllegalStateException("stops neither the other hooks nor the caller");
            });
        }
        try (var em = database.factory.createEntityManager()) {
            em.getTransaction().begin();
            em.persist(notes.schema().record(Map.of("title", "a")));
            em.getTransaction().rollback();
        }
        database.records.transaction(() -> {
            database.records.transaction(() -> notes.insert(Map.of("title", "b")));
            notes.insert(Map.of("title", "c"));
            assertThat(audits.count()).isOne();
        });
        assertThat(Shop.column(audits.all(), "what"))
                .containsExactly("afterRollback a sees 0", "afterCommit b sees 2", "afterCommit c sees 2");
    }
}
