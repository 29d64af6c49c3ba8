package dev.rubric.cli.data;

import dev.rubric.internal.bridge.CanonicalValues;
import java.io.PrintWriter;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Rows in aligned columns, with numbers to the right and null left blank. */
final class TextTable {
    /** A longer value is shown whole, and pushes only its own row out of line. */
    private static final int WIDEST_PADDING = 60;

    private final List<Map<String, @Nullable Object>> rows;
    private final List<Column> columns;

    private record Column(String name, int width, boolean numeric) {
        String pad(String text) {
            String padding = " ".repeat(Math.max(0, width - length(text)));
            return numeric ? padding + text : text + padding;
        }
    }

    TextTable(List<Map<String, @Nullable Object>> rows) {
        this.rows = rows;
        this.columns = rows.stream()
                .flatMap(row -> row.keySet().stream())
                .distinct()
                .map(this::measure)
                .toList();
    }

    private Column measure(String name) {
        int width = length(name);
        boolean numeric = true;
        for (Map<String, @Nullable Object> row : rows) {
            Object value = row.get(name);
            width = Math.max(width, Math.min(WIDEST_PADDING, length(text(value))));
            numeric &= value == null || value instanceof Number;
        }
        return new Column(name, width, numeric);
    }

    void print(PrintWriter out) {
        if (!rows.isEmpty()) {
            out.println(line(Column::name));
            out.println(line(column -> "-".repeat(column.width)));
            rows.forEach(row -> out.println(line(column -> text(row.get(column.name)))));
        }
    }

    private String line(Function<Column, String> cell) {
        return columns.stream()
                .map(column -> column.pad(cell.apply(column)))
                .collect(Collectors.joining("  "))
                .stripTrailing();
    }

    /** Text with a line break, or with anything that a terminal would act on, is shown as JSON. */
    private static String text(@Nullable Object value) {
        if (value == null) {
            return "";
        }
        String text = value instanceof Map || value instanceof Collection
                ? CanonicalValues.json(value)
                : CanonicalValues.text(value);
        return text.chars().anyMatch(Character::isISOControl)
                ? CanonicalValues.json(value).replaceAll("\\p{Cc}", " ")
                : text;
    }

    private static int length(String text) {
        return text.codePointCount(0, text.length());
    }
}
