package dev.rubric.jpa.internal.change;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** {@code @authors}. No input sets them, except that a new row keeps those of an export that is imported as stored. */
record AuthorPolicy(int createdBy, int updatedBy, @Nullable String actor) implements ColumnPolicy {
    @Override
    public ColumnPolicy forCaller(WriteCaller caller) {
        return new AuthorPolicy(createdBy, updatedBy, caller.authorship().actor());
    }

    @Override
    public void fill(@Nullable Object[] row, RowInput input, Instant now) {
        row[createdBy] = input.isAsStored(createdBy) ? row[createdBy] : actor;
        row[updatedBy] = input.isAsStored(updatedBy) ? row[updatedBy] : actor;
    }

    @Override
    public void amend(RowPatch patch, WriteKind kind, Instant now) {
        patch.stamp(updatedBy, actor);
    }
}
