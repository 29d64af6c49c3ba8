package dev.rubric.jpa.internal.change;

import dev.rubric.internal.message.FieldError;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a write does, or did, to one row. Values are in the order of the fields.
 *
 * @param before null where no row was stored
 * @param changed the fields that an insert or an update sets
 * @param errors why it is refused
 */
@SuppressWarnings("ArrayRecordComponent")
public record RowChange(
        Effect effect,
        @Nullable Object @Nullable [] before,
        @Nullable Object[] after,
        BitSet changed,
        List<FieldError> errors) {
    public enum Effect {
        INSERT,
        UPDATE,
        SOFT_DELETE,
        DELETE,
        /** The row is already as the input says. */
        UNCHANGED,
        /** There is no row to update or delete. */
        MISSING,
        REFUSED,
        /** A trigger, a row-security policy or a listener kept the change from happening. */
        SKIPPED
    }

    static RowChange of(Effect effect, @Nullable Object @Nullable [] before, @Nullable Object[] after) {
        return new RowChange(effect, before, after, new BitSet(0), List.of());
    }

    static RowChange refused(RowInput input, List<FieldError> errors) {
        return new RowChange(Effect.REFUSED, null, input.values(), new BitSet(0), errors);
    }

    /** An insert or an update that the database made without the row having been read first. */
    public static RowChange stored(@Nullable Object @Nullable [] before, @Nullable Object[] after) {
        return of(before == null ? Effect.INSERT : Effect.UPDATE, before, after);
    }

    /** This change as the database carried it out: it gave this row back, or none. */
    public RowChange storedAs(@Nullable Object @Nullable [] row) {
        return row == null ? of(Effect.SKIPPED, before, after) : new RowChange(effect, before, row, changed, errors);
    }

    /** Whether it takes a statement. */
    public boolean writes() {
        return effect == Effect.INSERT || effect == Effect.UPDATE || deletes();
    }

    public boolean deletes() {
        return effect == Effect.SOFT_DELETE || effect == Effect.DELETE;
    }
}
