package dev.rubric.jpa.internal.bulk;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a batch does to one row of the table, however many of its rows name that one. */
final class Change {
    /** Null for a new row. */
    final @Nullable Object @Nullable [] before;

    final BitSet fields = new BitSet();
    /** For each of the table's references to itself, the input row that last set it, or {@link Layout#NONE}. */
    final int[] referenceSetBy;

    @Nullable
    Object[] after;

    int writes;

    Change(Layout layout, @Nullable Object @Nullable [] before, @Nullable Object[] after) {
        this.before = before;
        this.after = after;
        this.referenceSetBy = new int[layout.selfReferences.size()];
        Arrays.fill(referenceSetBy, Layout.NONE);
    }

    void write(Layout layout, int row, @Nullable Object[] values, BitSet changed) {
        after = values;
        fields.or(changed);
        writes++;
        for (int i = 0; i < referenceSetBy.length; i++) {
            if (changed.get(Layout.index(layout.selfReferences.get(i).column()))) {
                referenceSetBy[i] = row;
            }
        }
    }

    static List<@Nullable Object[]> values(List<Change> changes) {
        return changes.stream().map(change -> change.after).toList();
    }
}
