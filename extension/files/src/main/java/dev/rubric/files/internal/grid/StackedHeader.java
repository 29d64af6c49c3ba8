package dev.rubric.files.internal.grid;

import dev.rubric.files.internal.cell.CellSpaces;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Makes one row of names from a header on several rows. */
final class StackedHeader {
    private StackedHeader() {}

    /** A column's name is its cells together. If that is no field's, it is the lowest cell that is. */
    static GridRow join(List<GridRow> rows, Predicate<String> namesField) {
        int width = rows.stream().mapToInt(row -> row.cells().length).max().orElse(0);
        Object[] names = new Object[width];
        // Saved as text, a group's name stands over only the first of its columns.
        String[] groups = new String[rows.size()];
        Arrays.fill(groups, "");
        for (int column = 0; column < width; column++) {
            List<String> own = new ArrayList<>();
            Set<String> grouped = new LinkedHashSet<>();
            for (int level = 0; level < rows.size(); level++) {
                String text = CellSpaces.trim(rows.get(level).text(column));
                if (!text.isEmpty()) {
                    if (!text.equals(groups[level])) {
                        Arrays.fill(groups, level, groups.length, "");
                    }
                    groups[level] = text;
                    own.add(text);
                }
                if (!text.isEmpty() || (own.isEmpty() && !groups[level].isEmpty())) {
                    grouped.add(groups[level]);
                }
            }
            List<String> choices = new ArrayList<>(List.of(String.join(" ", grouped), String.join(" ", own)));
            own.forEach(text -> choices.add(2, text));
            names[column] = own.isEmpty()
                    ? ""
                    : choices.stream().filter(namesField).findFirst().orElse(choices.get(0));
        }
        return new GridRow(rows.get(rows.size() - 1).line(), names);
    }
}
