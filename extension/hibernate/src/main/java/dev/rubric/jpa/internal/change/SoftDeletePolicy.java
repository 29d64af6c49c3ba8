package dev.rubric.jpa.internal.change;

import java.time.Instant;
import java.util.List;

/** {@code @softDelete}. A deleted row is missing to every write but a restore and a hard delete. */
record SoftDeletePolicy(int deletedAt) implements ColumnPolicy {
    @Override
    public void amend(RowPatch patch, WriteKind kind, Instant now) {
        if (kind == WriteKind.DELETE || kind == WriteKind.RESTORE) {
            patch.set(deletedAt, kind == WriteKind.DELETE ? now : null);
        }
    }

    @Override
    public List<RowPatch.FieldValue> visibility(WriteKind kind) {
        return kind == WriteKind.RESTORE || kind == WriteKind.HARD_DELETE
                ? List.of()
                : List.of(new RowPatch.FieldValue(deletedAt, null));
    }
}
