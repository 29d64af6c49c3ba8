package dev.rubric.jpa.internal.change;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** {@code @version}. It is checked where the input has one, and goes up with each change. */
record VersionPolicy(int version) implements ColumnPolicy {
    @Override
    public void fill(@Nullable Object[] row, RowInput input, Instant now) {
        if (row[version] == null || input.presence()[version] == RowInput.REQUESTED) {
            row[version] = 0L;
        }
    }

    /**
     * A record that was read and left unchanged claims nothing. Nor does a restore, since the delete moved the version
     * past that of any record which the caller holds.
     */
    @Override
    public void amend(RowPatch patch, WriteKind kind, Instant now) {
        RowInput input = patch.input();
        Object claimed = input.has(version) && kind != WriteKind.RESTORE ? input.values()[version] : null;
        if (claimed != null && (input.supplies(version) || kind.deletes() || patch.asksChange())) {
            patch.guard(version, claimed);
        }
        patch.increment(version);
    }
}
