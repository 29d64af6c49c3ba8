package dev.rubric.jpa;

import dev.rubric.SchemaRecord;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One change of a row whose schema has {@code @history}.
 *
 * @param at when its transaction began, and never before the row's previous entry
 * @param actor who made it: the actor of the write, or else the database user
 * @param record the row after the change, or for a delete as it was, without its hidden fields
 * @param changes the fields that differ from the previous entry
 */
public record HistoryEntry(
        Operation operation,
        Instant at,
        @Nullable String actor,
        @Nullable String reason,
        SchemaRecord record,
        Map<String, SchemaRecord.Change> changes) {

    /** What happened to the row. A soft delete is a {@code DELETE} too. */
    public enum Operation {
        INSERT,
        UPDATE,
        DELETE,
        RESTORE,
        ERASE
    }
}
