package dev.rubric.jpa.internal.jdbc;

import dev.rubric.internal.column.ArrayColumn;
import dev.rubric.internal.column.ArrayText;
import dev.rubric.internal.column.ColumnType;
import dev.rubric.internal.column.EnumColumn;
import dev.rubric.internal.column.SqlText;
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

    /** Each column as an expression of what is unnested. */
    private final List<String> values = new ArrayList<>();

    private boolean converts;

    public UnnestedRows() {}

    public UnnestedRows(List<ColumnCodec> columns, List<@Nullable Object[]> rows) {
        columns.forEach(codec -> add(codec, rows));
    }

    /** Returns the new column's name. */
    public String add(ColumnCodec codec, List<@Nullable Object[]> rows) {
        int field = codec.column().field().index();
        return add(codec, rows, row -> row[field]);
    }

    /** A column of the value that each of these has. */
    public <T> String add(ColumnCodec codec, List<T> rows, Function<T, @Nullable Object> value) {
        Function<T, @Nullable String> text = row -> {
            Object given = value.apply(row);
            return given == null ? null : codec.text(given);
        };
        // With no length in the type: a cast would cut what an assignment refuses. A bare bit is one long.
        String type = codec.column().type().name().replaceFirst("^bit(?=$|\\[)", "varbit");
        ColumnType item = codec.type() instanceof ArrayColumn array ? array.element() : codec.type();
        if (item instanceof EnumColumn && codec.table().schema() != null) {
            return addConverted(throughRowType(codec), rows, text);
        } else if (codec.type() instanceof EnumColumn
                || codec.column().type().scalar().isPresent()) {
            return add(type, rows, text);
        } else if (codec.type() instanceof ArrayColumn) {
            return addConverted("c" + arrays.size() + "::" + type, rows, text);
        }
        // COALESCE makes a domain its base type, so that the assignment checks a null too.
        return addConverted("COALESCE((c" + arrays.size() + "::" + type + "[])[1], NULL)", rows, row -> {
            String given = text.apply(row);
            return given == null ? null : ArrayText.single(given);
        });
    }

    /** The search path need not lead to the enums of a table in another database schema, so its row type stands for them. */
    private String throughRowType(ColumnCodec codec) {
        return "CASE WHEN %1$s IS NOT NULL THEN (jsonb_populate_record(ROW((NULL::%2$s).*)::%2$s, jsonb_build_object(%3$s, %1$s))).%4$s END"
                .formatted(
                        "c" + arrays.size(),
                        codec.table().sql(),
                        SqlText.quoted(codec.column().name()),
                        codec.column().sql());
    }

    /** An array cannot hold arrays, and an array of a domain would refuse the nulls of rows that do not set it. */
    private <T> String addConverted(String conversion, List<T> rows, Function<T, @Nullable String> text) {
        String name = add("text", rows, text);
        values.set(values.size() - 1, conversion + " AS c" + (values.size() - 1));
        converts = true;
        return name;
    }

    /** For a built-in type that is no column's. */
    public <T> String add(String type, List<T> rows, Function<T, @Nullable String> text) {
        values.add("c" + arrays.size());
        arrays.add(ArrayText.of(rows, text));
        types.add(type);
        return column(arrays.size() - 1);
    }

    public static String column(int place) {
        return "given.c" + place;
    }

    public String columns() {
        return IntStream.range(0, arrays.size()).mapToObj(UnnestedRows::column).collect(Collectors.joining(", "));
    }

    /**
     * The subqueries hide the arrays' size from the planner. It would otherwise scan the whole table for each batch,
     * and time would grow with the square of the rows.
     */
    public String sql() {
        String unnested = types.stream()
                        .map(type -> "(SELECT ?::" + type + "[])")
                        .collect(Collectors.joining(", ", "unnest(", ")"))
                + IntStream.range(0, types.size())
                        .mapToObj(i -> "c" + i)
                        .collect(Collectors.joining(", ", " WITH ORDINALITY AS given(", ", n)"));
        return converts ? "(SELECT " + String.join(", ", values) + ", n FROM " + unnested + ") given" : unnested;
    }

    public List<String> parameters() {
        return arrays;
    }
}
