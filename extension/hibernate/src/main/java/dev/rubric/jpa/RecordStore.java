package dev.rubric.jpa;

import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Reads and writes the records of one schema. As a query, it stands for all of them.
 *
 * <pre>{@code
 * SchemaRecord ada = customers.insert(Map.of("name", "Ada", "email", "ada@example.com"));
 * customers.update(ada.set("name", "Ada Lovelace"));
 * customers.upsert(rows, "email").inserted();
 * }</pre>
 *
 * A write takes a record or a plain map, or any number of them, which it writes in one transaction. It validates
 * first, and changes only the fields that were supplied. A refusal, by Java or by the database, is an {@link
 * InvalidRecordException}; a stale {@code version} is JPA's {@code OptimisticLockException}; a missing key or a record
 * of another schema is a {@link MutationException}.
 */
public interface RecordStore extends RecordQuery {
    /** Returns the stored record, with its generated key. */
    SchemaRecord insert(Map<String, ?> record);

    /** Returns the stored record, or nothing if no live row has its key. */
    Optional<SchemaRecord> update(Map<String, ?> record);

    /** Updates the row of the record's key, or inserts one, atomically. */
    SchemaRecord save(Map<String, ?> record);

    /** As {@link #save(Map)}, on the unique key of these fields. {@link #wasInserted} tells which it did. */
    SchemaRecord upsert(Map<String, ?> record, String... on);

    /** Whether the write that returned this record made a new row. */
    boolean wasInserted(SchemaRecord saved);

    /** Deletes the row of the record's key, softly where the schema says so. Returns 1, or 0 if there was none. */
    long delete(Map<String, ?> record);

    /** As {@link #delete(Map)}, by a key as {@link #find} takes it. */
    long deleteByKey(Object key);

    /** Removes the row for good, even a soft-deleted one. */
    long hardDelete(Map<String, ?> record);

    /** Brings a soft-deleted row back. Returns nothing if no row has the record's key. */
    Optional<SchemaRecord> restore(Map<String, ?> record);

    /** The record as it is stored now, with no relation loaded; nothing if its row is gone. */
    Optional<SchemaRecord> reload(Map<String, ?> record);

    /**
     * Adds an amount to the stored value of one row's field, atomically, as an {@link #update(Map)} with its rules and
     * hooks. The key is as {@link #find} takes it. Returns the stored record, or nothing if no live row has the key.
     */
    default Optional<SchemaRecord> increment(Object key, String field, Number amount) {
        throw new UnsupportedOperationException("increment");
    }

    /** The changes of the row of this key, oldest first. The schema needs {@code @history}, as it does for the next three. */
    default List<HistoryEntry> history(Object key) {
        throw new UnsupportedOperationException("Use a store that Records gives");
    }

    /**
     * A read-only query of the rows as they were at this instant, by transaction time. Its records lack hidden fields.
     * Their relations are of the same instant, and one that leads to or through a schema without history is refused.
     * Saving such a record writes every field that it holds, nulls included.
     */
    default RecordQuery asOf(Instant instant) {
        throw new UnsupportedOperationException("Use a store that Records gives");
    }

    /**
     * Blanks these fields in all of the row's past, and records that it did. It leaves the live row alone, so change or
     * delete that first: its next write would record the value again. Columns kept from before a migration are blanked
     * too, and a dropped field is named by its column. Returns how many entries it changed.
     *
     * @throws IllegalArgumentException for a field of the key, the tenant's or {@code deletedAt}
     */
    default long erase(Object key, String... fields) {
        throw new UnsupportedOperationException("Use a store that Records gives");
    }

    /** Deletes the entries that {@link #asOf} does not need from this instant on. Returns how many. */
    default long deleteHistoryBefore(Instant instant) {
        throw new UnsupportedOperationException("Use a store that Records gives");
    }

    WriteResult insert(Iterable<?> rows);

    WriteResult update(Iterable<?> rows);

    WriteResult save(Iterable<?> rows);

    WriteResult upsert(Iterable<?> rows, String... on);

    WriteResult delete(Iterable<?> rows);

    /** As {@link #insert(Iterable)}, and returns the stored records, with their generated keys, in the order given. */
    default RecordTable insertMany(Iterable<?> rows) {
        throw new UnsupportedOperationException("Use a store that Records gives");
    }

    /** As {@link #insertMany}, for {@link #save(Iterable)}. */
    default RecordTable saveMany(Iterable<?> rows) {
        return upsertMany(rows);
    }

    /** As {@link #insertMany}, for {@link #upsert(Iterable, String...)}. */
    default RecordTable upsertMany(Iterable<?> rows, String... on) {
        throw new UnsupportedOperationException("Use a store that Records gives");
    }

    /** As {@link #insert(Iterable)}, in constant memory. The caller closes the stream. */
    WriteResult insert(Stream<?> rows, BulkOptions options);

    WriteResult update(Stream<?> rows, BulkOptions options);

    WriteResult save(Stream<?> rows, BulkOptions options);

    WriteResult upsert(Stream<?> rows, BulkOptions options, String... on);

    WriteResult delete(Stream<?> rows, BulkOptions options);

    /**
     * Runs a JPQL select whose rows are this schema's entities, or columns named as its fields, which give partial
     * records.
     *
     * @throws IllegalArgumentException if it selects any other column
     */
    RecordTable query(String jpql, Map<String, ?> parameters);
}
