package dev.rubric.jpa.internal.query;

import dev.rubric.internal.column.ScalarColumn;
import dev.rubric.internal.engine.CompiledField;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Puts a relation's rows in key order in Java. That spares the server a sort, and they mostly arrive in that order
 * anyway. It serves only a whole-number key, which Java and the database order alike.
 *
 * @param place where the key is in a row
 */
record KeySort(int place) {
    /** Null if the server has to sort: to cut a page, or by anything but such a key. */
    static @Nullable KeySort of(RowSelection selection, List<CompiledField> columns) {
        List<CompiledField> key = selection.mapping.identity();
        boolean suits = selection.order.isEmpty()
                && selection.limit < 0
                && selection.offset == 0
                && selection.past == null
                && !selection.mapping.table().isView()
                && key.size() == 1
                && key.get(0).columnType() instanceof ScalarColumn column
                && column.form() == ScalarColumn.Form.INTEGER
                && columns.contains(key.get(0));
        return suits ? new KeySort(columns.indexOf(key.get(0))) : null;
    }

    List<Object[]> sorted(List<Object[]> rows) {
        for (int i = 1; i < rows.size(); i++) {
            if (keyOf(rows.get(i - 1)) > keyOf(rows.get(i))) {
                return rows.stream()
                        .sorted(Comparator.comparingLong(this::keyOf))
                        .toList();
            }
        }
        return rows;
    }

    private long keyOf(Object[] row) {
        return (Long) row[place];
    }
}
