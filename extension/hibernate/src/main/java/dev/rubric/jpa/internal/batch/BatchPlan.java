package dev.rubric.jpa.internal.batch;

import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.change.RowInput;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** What a batch comes to. */
public final class BatchPlan {
    final List<PlannedRow> inserts = new ArrayList<>();
    final List<PlannedRow> updates = new ArrayList<>();
    final List<PlannedRow> deletes = new ArrayList<>();
    final List<RowInput> refused = new ArrayList<>();
    final List<Clearing> clearings = new ArrayList<>();
    long inserted;
    long updated;
    long deleted;
    long unchanged;
    boolean matched;
    boolean missesSwap;

    /** The stored values that one row of input clears. */
    public record Clearing(PlannedRow row, BitSet fields) {}

    public List<Clearing> clearings() {
        return clearings;
    }

    /** In the order of the input. */
    public List<PlannedRow> inserts() {
        return inserts;
    }

    public List<RowInput> refused() {
        return refused;
    }

    /** Whether every row of the batch was new to the table, and none was refused. */
    public boolean isAllNew() {
        return !matched && updated == 0 && refused.isEmpty();
    }

    /** Whether a row was refused for values of a deferrable key, which a row of a later batch may give up. */
    public boolean missesSwap() {
        return missesSwap;
    }

    public WriteResult result() {
        return new WriteResult(inserted, updated, deleted, unchanged, refused.size());
    }

    /** Counts as unchanged the rows that a trigger or a policy kept from being written. */
    void leaveOut(long fromInserts, long fromUpdates, long fromDeletes) {
        // A write has updates or soft deletes, never both.
        long softDeletes = deletes.isEmpty() && deleted > 0 ? fromUpdates : 0;
        inserted -= fromInserts;
        updated -= fromUpdates - softDeletes;
        deleted -= fromDeletes + softDeletes;
        unchanged += fromInserts + fromUpdates + fromDeletes;
    }
}
