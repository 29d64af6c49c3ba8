package dev.rubric.jpa.internal.jdbc;

import dev.rubric.internal.table.TableSpec.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rows as a FROM item named {@code given}, with the columns {@code c0}, {@code c1}… and {@code n}, which counts from 1. */
public final class UnnestedRows {
    private final List<String> arrays = new ArrayList<>();
    private final List<String> types = new ArrayList<>();

    public UnnestedRows() {}

    public UnnestedRows(List<ColumnCodec> columns, List<@Nullable Object[]> rows) {
        columns.forEach(codec -> add(codec, rows));
    }

    /** Returns the new column's name. */
    public String add(ColumnCodec codec, List<@Nullable Object[]> rows) {
        int field = codec.column().field().index();
        // With no length in the type: a cast would cut what an assignment refuses.
        return add(codec.column().type().name(), rows, row -> {
            Object value = row[field];
            return value == null ? null : codec.text(value);
        });
    }

    public <T> String add(String type, List<T> rows, Function<T, @Nullable String> text) {
        StringBuilder array = new StringBuilder(16 * rows.size() + 2).append('{');
        for (T row : rows) {
            String item = text.apply(row);
            array.append(array.length() > 1 ? "," : "");
            if (item == null) {
                array.append("NULL");
            } else {
                array.append('"')
                        .append(item.replace("\\", "\\\\").replace("\"", "\\\""))
                        .append('"');
            }
        }
        arrays.add(array.append('}').toString());
        types.add(type);
        return column(arrays.size() - 1);
    }

    public static String column(int place) {
        return "given.c" + place;
    }

    /** That the first columns are those of a table's row {@code t}. */
    public static String matches(List<Column> columns) {
        return IntStream.range(0, columns.size())
                .mapToObj(i -> "t." + columns.get(i).sql() + " = " + column(i))
                .collect(Collectors.joining(" AND "));
    }

    public String columns() {
        return IntStream.range(0, arrays.size()).mapToObj(UnnestedRows::column).collect(Collectors.joining(", "));
    }

    /**
     * The subqueries hide the arrays' size from the planner. It would otherwise scan the whole table for each batch,
     * and time would grow with the square of the rows.
     */
    public String sql() {
        return types.stream()
                        .map(type -> "(SELECT ?::" + type + "[])")
                        .collect(Collectors.joining(", ", "unnest(", ")"))
                + IntStream.range(0, types.size())
                        .mapToObj(i -> "c" + i)
                        .collect(Collectors.joining(", ", " WITH ORDINALITY AS given(", ", n)"));
    }

    public List<String> parameters() {
        return arrays;
    }
}
