package dev.rubric.jpa.internal.bulk;

import dev.rubric.internal.engine.FieldError;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.internal.bulk.Operation.Kind;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One write's terms.
 *
 * @param key by which rows are matched with stored ones
 */
record Job(Layout layout, Kind kind, TableSpec.Key key, BulkOptions options, Instant now) {
    static Job of(Layout layout, Operation operation, BulkOptions options) {
        if (options.isUpdateOnly() && operation.kind() != Kind.UPDATE && operation.kind() != Kind.UPSERT) {
            throw new IllegalArgumentException(
                    "updateOnly is for update, save and upsert; leave it out of an insert or a delete");
        }
        Kind kind = options.isUpdateOnly() ? Kind.UPDATE : operation.kind();
        if (kind == Kind.DELETE && layout.deletedAt == Layout.NONE) {
            kind = Kind.HARD_DELETE;
        }
        return new Job(
                layout,
                kind,
                layout.key(operation.key()),
                options,
                layout.schema.schemas().settings().now());
    }

    /** Whether one refused row keeps all the others out. */
    boolean allOrNothing() {
        return options.rejects().isEmpty();
    }

    /** The field whose given values a sequence must be moved past, or {@link Layout#NONE}. */
    int givenKey() {
        return inserts() ? layout.sequenceKey : Layout.NONE;
    }

    boolean inserts() {
        return kind == Kind.INSERT || kind == Kind.UPSERT;
    }

    boolean isPlainInsert() {
        return kind == Kind.INSERT && allOrNothing();
    }

    boolean deletes() {
        return kind == Kind.DELETE || kind == Kind.HARD_DELETE;
    }

    /** What a row is looked up by, or null if it cannot match a stored one. */
    @Nullable
    String match(Row row) {
        if (kind == Kind.INSERT) {
            return null;
        }
        for (FieldError fault : row.faults()) {
            if (isKeyFault(fault)) {
                return null;
            }
        }
        return layout.entry(key, row.values());
    }

    boolean isKeyFault(FieldError fault) {
        return key.columns().stream().anyMatch(column -> column.field().name().equals(fault.field()));
    }
}
