package dev.rubric.tests.evolution;

import dev.rubric.SchemaRecord;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import jakarta.persistence.EntityManager;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.hibernate.Session;
import org.postgresql.PGConnection;

/** Writes to the tables of {@link ChangingSchemas}, by every path that there is. */
final class RandomWrites {
    enum Write {
        INSERT,
        UPDATE,
        UPSERT,
        INCREMENT,
        DELETE,
        RESTORE,
        HARD_DELETE,
        INSERT_LIST,
        UPDATE_LIST,
        UPSERT_LIST,
        DELETE_LIST,
        INSERT_GRAPH,
        SAVE_GRAPH,
        DELETE_GRAPH,
        RESTORE_GRAPH,
        UPDATE_ALL,
        INCREMENT_ALL,
        DELETE_ALL,
        PERSIST,
        MERGE,
        FLUSH,
        REMOVE,
        JPQL_UPDATE,
        JPQL_DELETE,
        SQL_UPDATE,
        SQL_UPSERT,
        SQL_MERGE,
        SQL_COPY,
        SQL_NEW_KEY,
        SQL_REINSERT,
        SQL_SAVEPOINT,
        CASCADE_DELETE,
        CASCADE_NULL,
        CASCADE_KEY,
        CASCADE_TANGLE
    }

    private final Random random;
    private final ChangingSchemas schemas;
    private final EntityManager em;
    private final RecordStore makers;
    private final RecordStore shelves;
    private final RecordStore items;

    RandomWrites(Random random, ChangingSchemas schemas, EntityManager em, Records records) {
        this.random = random;
        this.schemas = schemas;
        this.em = em;
        makers = records.store("Maker");
        shelves = records.store("Shelf");
        items = records.store("Item");
    }

    void run(Write write) {
        // What an entity has pending is otherwise left to the commit.
        em.flush();
        em.clear();
        switch (write) {
            case INSERT -> items.insert(newItem());
            case UPDATE -> items.update(patch(item()));
            case UPSERT -> items.upsert(with(newItem(), "code", item().get("code")), "code");
            case INCREMENT -> items.increment(item().get("id"), "amount", 3);
            case DELETE -> items.delete(item());
            case RESTORE -> items.restore(deleted(items, this::item));
            case HARD_DELETE -> items.hardDelete(item());
            case INSERT_LIST -> items.insert(several(this::newItem));
            case UPDATE_LIST ->
                items.update(some().all().stream().map(this::patch).toList());
            case UPSERT_LIST -> items.upsert(List.of(newItem(), with(newItem(), "code", item().get("code"))), "code");
            case DELETE_LIST -> items.delete(some().all());
            case INSERT_GRAPH -> newShelf();
            case SAVE_GRAPH -> {
                SchemaRecord kept = item();
                shelves.update(Map.of("id", kept.get("shelfId"), "items", List.of(patch(kept), child())));
            }
            case DELETE_GRAPH -> shelves.delete(shelf());
            case RESTORE_GRAPH -> shelves.restore(deleted(shelves, this::shelf));
            case UPDATE_ALL -> some().updateAll(schemas.values());
            case INCREMENT_ALL -> some().increment("amount", 1);
            case DELETE_ALL -> some().deleteAll();
            case PERSIST -> em.persist(items.schema().record(newItem()));
            case MERGE -> em.merge(item().update(schemas.values()));
            case FLUSH -> {
                entity("Shelf", shelf()).set("name", word());
                entity("Item", item()).set(schemas.label, word());
            }
            case REMOVE -> em.remove(entity("Item", item()));
            case JPQL_UPDATE -> jpql("update Item i set i.amount = i.amount + 5 where i.id >= " + item().get("id"));
            case JPQL_DELETE -> jpql("delete from Item i where i.id = " + item().get("id"));
            case SQL_UPDATE ->
                sql(
                        "UPDATE %s SET amount = amount + id %% 2 + 1, deleted_at = NULL WHERE id %% 3 = %s",
                        random.nextInt(3));
            case SQL_UPSERT -> sql("""
                    INSERT INTO %s (id, shelf_id, code, amount) VALUES (%s, %s, '%s', 1), (DEFAULT, %3$s, '%s', 2)
                    ON CONFLICT (id) DO UPDATE SET amount = %1$s.amount + 1""", item().get("id"), shelf().get("id"), word(), word());
            case SQL_MERGE -> sql("""
                    MERGE INTO %s t USING (VALUES (%s), (%s), (0)) s (id) ON t.id = s.id
                    WHEN MATCHED AND t.id = %2$s THEN DELETE
                    WHEN MATCHED THEN UPDATE SET amount = t.amount + 1
                    WHEN NOT MATCHED THEN INSERT (shelf_id, code, amount) VALUES (%s, '%s', 4)""", item().get("id"), items.insert(newItem()).get("id"), shelf().get("id"), word());
            case SQL_COPY -> copy(shelf().get("id") + "," + word() + ",6\n");
            case SQL_NEW_KEY -> sql("UPDATE %s SET id = -id WHERE id >= %s", item().get("id"));
            case SQL_REINSERT -> sql("""
                    WITH gone AS (DELETE FROM %s WHERE id = %s RETURNING *)
                    INSERT INTO %1$s (id, shelf_id, code, amount) SELECT id, shelf_id, code, amount + 1 FROM gone""", item().get("id"));
            case SQL_SAVEPOINT -> sql("SAVEPOINT undone; DELETE FROM %s; ROLLBACK TO undone");
            case CASCADE_DELETE -> execute("DELETE FROM shelves WHERE id = " + item().get("shelfId"));
            case CASCADE_NULL -> makers.deleteByKey(items.insert(newItem()).get("makerId"));
            case CASCADE_KEY ->
                execute("UPDATE makers SET id = -id WHERE id = "
                        + items.insert(newItem()).get("makerId"));
            case CASCADE_TANGLE -> tangle(item());
        }
    }

    /** One statement changes an item several times, directly and by cascades, whose triggers fire in an order of their own. */
    private void tangle(SchemaRecord item) {
        List<String> parts = new ArrayList<>(List.of(
                (random.nextBoolean() ? "UPDATE %s SET amount = amount + 1" : "UPDATE %s SET id = -id")
                        + " WHERE id = %s",
                (random.nextBoolean() ? "UPDATE makers SET id = -id" : "DELETE FROM makers") + " WHERE id = "
                        + item.get("makerId"),
                (random.nextBoolean() ? "UPDATE shelves SET name = name || 'x'" : "DELETE FROM shelves")
                        + " WHERE id = " + item.get("shelfId")));
        Collections.shuffle(parts, random);
        String statement = "WITH a AS (" + parts.get(0) + "), b AS (" + parts.get(1) + ") " + parts.get(2);
        // In some orders PostgreSQL checks a reference before the cascade that would fix it.
        sql("DO $$ BEGIN " + statement + "; EXCEPTION WHEN foreign_key_violation THEN NULL; END $$", item.get("id"));
    }

    private String word() {
        return "w" + Long.toString(random.nextLong(), 36);
    }

    private List<Map<String, Object>> several(Supplier<Map<String, Object>> row) {
        return Stream.generate(row).limit(2 + random.nextInt(4)).toList();
    }

    private static Map<String, Object> with(Map<String, Object> row, String field, Object value) {
        row.put(field, value);
        return row;
    }

    private Map<String, Object> child() {
        SchemaRecord maker = any(makers, () -> makers.insert(Map.of("name", word())));
        return with(with(schemas.values(), "code", word()), "makerId", maker.get("id"));
    }

    private Map<String, Object> newItem() {
        return with(child(), "shelfId", shelf().get("id"));
    }

    private SchemaRecord newShelf() {
        return shelves.insert(Map.of("name", word(), "pin", word(), "items", several(this::child)));
    }

    private Map<String, Object> patch(SchemaRecord item) {
        return with(schemas.values(), "id", item.get("id"));
    }

    private SchemaRecord any(RecordQuery query, Supplier<SchemaRecord> otherwise) {
        List<SchemaRecord> rows = new ArrayList<>(query.orderBy("id").all());
        return rows.isEmpty() ? otherwise.get() : rows.get(random.nextInt(rows.size()));
    }

    private SchemaRecord shelf() {
        return any(shelves, this::newShelf);
    }

    private SchemaRecord item() {
        return any(items.where(Filter.has("shelf")), () -> items.insert(newItem()));
    }

    private RecordQuery some() {
        return items.where(Filter.in("id", List.of(item().get("id"), item().get("id"), item().get("id"))));
    }

    private SchemaRecord deleted(RecordStore store, Supplier<SchemaRecord> live) {
        return any(store.onlyDeleted(), () -> {
            Object key = live.get().get("id");
            store.deleteByKey(key);
            return store.withDeleted().find(key).orElseThrow();
        });
    }

    private RecordEntity entity(String schema, SchemaRecord row) {
        return em.createQuery("from " + schema + " e where e.id = " + row.get("id"), RecordEntity.class)
                .getSingleResult();
    }

    private void jpql(String statement) {
        em.createQuery(statement).executeUpdate();
    }

    /** The first argument of the format is the items' table. */
    private void sql(String format, Object... values) {
        execute(format.formatted(
                Stream.concat(Stream.of(schemas.table), Stream.of(values)).toArray()));
    }

    private void execute(String sql) {
        em.unwrap(Session.class).doWork(connection -> {
            try (Statement statement = connection.createStatement()) {
                statement.execute(sql);
            }
        });
    }

    private void copy(String csv) {
        String sql = "COPY " + schemas.table + " (shelf_id, code, amount) FROM STDIN (FORMAT csv)";
        em.unwrap(Session.class).doWork(connection -> {
            try {
                connection.unwrap(PGConnection.class).getCopyAPI().copyIn(sql, new StringReader(csv));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }
}
