package dev.rubric.jpa.internal.batch;

import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.TableLayout;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a batch does to one row of the table, however many of its rows name that one. */
public final class PlannedRow {
    /** Null for a new row. */
    final @Nullable Object @Nullable [] before;

    final BitSet fields = new BitSet();

    /** For each of the table's references to itself, the input row that last set it, or {@link TableLayout#NONE}. */
    final int[] referenceSetBy;

    /** The first row of input that names it. */
    final RowInput input;

    @Nullable
    Object[] after;

    int writes;

    /** How many rows have to give up a unique value, one after the other, before it can be written. */
    int turn;

    /** Whether another row takes a unique value that it gives up. */
    boolean awaited;

    PlannedRow(TableLayout layout, RowInput input, @Nullable Object @Nullable [] before) {
        this.before = before;
        this.input = input;
        this.after = before == null ? input.values() : before;
        this.referenceSetBy = new int[layout.selfReferences().size()];
        Arrays.fill(referenceSetBy, TableLayout.NONE);
    }

    /** The index of the first row of input that names it. */
    public int index() {
        return input.index();
    }

    /** What is to be stored. A new row's generated key is filled in here. */
    public @Nullable Object[] values() {
        return after;
    }

    void write(TableLayout layout, int row, RowChange change) {
        after = change.after();
        fields.or(change.changed());
        writes++;
        for (int i = 0; i < referenceSetBy.length; i++) {
            if (change.changed()
                    .intersects(layout.fields(layout.selfReferences().get(i).columns()))) {
                referenceSetBy[i] = row;
            }
        }
    }

    void waitFor(PlannedRow giver) {
        turn = Math.max(turn, giver.turn + 1);
        giver.awaited = true;
    }

    /** The fields of a new row that are the database's to fill. */
    BitSet leftOut(TableLayout layout) {
        return before == null ? layout.filled().leftOut(after, fields) : new BitSet(0);
    }

    /** New, and the work of one row of input, so that it goes if that row is refused. */
    boolean isSole() {
        return before == null && writes == 1;
    }

    boolean setsSelfReference() {
        return Arrays.stream(referenceSetBy).anyMatch(row -> row != TableLayout.NONE);
    }

    static List<@Nullable Object[]> valuesOf(List<PlannedRow> rows) {
        return rows.stream().map(row -> row.after).toList();
    }
}
