package dev.rubric.jpa.internal.change;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** {@code @timestamps}. A new row keeps those that it is given, so that an export imports as it was. */
record TimestampPolicy(int createdAt, int updatedAt) implements ColumnPolicy {
    @Override
    public void fill(@Nullable Object[] row, RowInput input, Instant now) {
        row[createdAt] = requireNonNullElse(row[createdAt], now);
        row[updatedAt] = requireNonNullElse(row[updatedAt], now);
    }

    @Override
    public void amend(RowPatch patch, WriteKind kind, Instant now) {
        if (!kind.deletes() && patch.value(createdAt) != null) {
            patch.take(createdAt);
        }
        patch.stamp(updatedAt, now);
    }
}
