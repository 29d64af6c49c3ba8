package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.RecordStore;
import jakarta.persistence.EntityManager;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** The calls that take a tree. Each makes a new one and changes a stored one, whose input has both its key and its code. */
enum TreePath {
    INSERT_AND_UPDATE(
            RecordStore::insert, (store, tree) -> assertThat(store.update(tree)).isPresent()),
    SAVE(RecordStore::save, RecordStore::save),
    UPSERT((store, tree) -> store.upsert(tree, "code"), (store, tree) -> store.upsert(keyless(tree), "code")),
    LISTS((store, tree) -> store.insert(List.of(tree)), (store, tree) -> store.update(List.of(tree))),
    UPSERT_LIST(
            (store, tree) -> store.upsert(List.of(tree), "code"),
            (store, tree) -> store.upsert(List.of(keyless(tree)), "code")),
    STREAMS(
            (store, tree) -> store.insert(Stream.of(tree), BulkOptions.defaults()),
            (store, tree) -> store.save(Stream.of(tree), BulkOptions.defaults())),
    RETURNING((store, tree) -> store.insertMany(List.of(tree)), (store, tree) -> store.saveMany(List.of(tree))),
    UPSERT_MANY(
            (store, tree) -> store.upsertMany(List.of(tree), "code"),
            (store, tree) -> store.upsertMany(List.of(keyless(tree)), "code")),
    PERSIST_AND_MERGE(true),
    MERGE(false);

    private interface TreeCall {
        void write(Database database, String schema, Map<String, Object> tree);
    }

    @SuppressWarnings("ImmutableEnumChecker") // The calls hold no state.
    private final TreeCall create;

    @SuppressWarnings("ImmutableEnumChecker")
    private final TreeCall change;

    TreePath(BiConsumer<RecordStore, Map<String, Object>> create, BiConsumer<RecordStore, Map<String, Object>> change) {
        this.create = (database, schema, tree) -> create.accept(database.records.store(schema), tree);
        this.change = (database, schema, tree) -> change.accept(database.records.store(schema), tree);
    }

    TreePath(boolean persists) {
        this.create = managed(persists ? EntityManager::persist : EntityManager::merge);
        this.change = managed(EntityManager::merge);
    }

    private static TreeCall managed(BiConsumer<EntityManager, SchemaRecord> call) {
        return (database, schema, tree) -> database.inTransaction(em -> {
            call.accept(em, database.records.schemas().get(schema).record(tree));
            em.flush();
        });
    }

    static Map<String, Object> keyless(Map<String, Object> tree) {
        Map<String, Object> rest = new LinkedHashMap<>(tree);
        rest.remove("id");
        return rest;
    }

    void create(Database database, String schema, Map<String, Object> tree) {
        create.write(database, schema, tree);
    }

    void change(Database database, String schema, Map<String, Object> tree) {
        change.write(database, schema, tree);
    }
}
