package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.IndexForm;
import dev.rubric.liquibase.internal.catalog.SqlWords;
import dev.rubric.liquibase.internal.sql.RowSelection;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table's rows as they will be once it has changed, so that the new rules can be tried beforehand.
 *
 * @param values from a column's future name to its value over the row {@code stored}
 */
record FutureRows(TableSpec.Name table, UnaryOperator<String> values) {

    static FutureRows unchanged(TableSpec.Name table) {
        return new FutureRows(table, RowSelection::column);
    }

    private String place(List<String> columns) {
        return TablePair.place(table, columns);
    }

    RowSelection failing(String check, List<String> columns) {
        boolean asStored =
                columns.stream().allMatch(column -> values.apply(column).equals(RowSelection.column(column)));
        String row = columns.stream()
                .map(column -> values.apply(column) + " AS " + Sql.name(column))
                .collect(Collectors.joining(", "));
        return new RowSelection(
                table,
                asStored ? "NOT (" + check + ")" : "(SELECT NOT (" + check + ") FROM (SELECT " + row + ") AS changed)",
                place(columns),
                "would break the check " + check);
    }

    /** The rows that would clash under a unique key, which is written over some of these columns. */
    RowSelection repeated(IndexForm key, List<String> columns) {
        List<String> elements =
                key.expressions().stream().map(sql -> over(sql, columns)).toList();
        List<String> among =
                new ArrayList<>(List.of(key.predicate() == null ? "true" : over(key.predicate(), columns)));
        if (!key.nullsEqual()) {
            among.add("num_nulls(" + String.join(", ", elements) + ") = 0");
        }
        return new RowSelection(
                table,
                "(stored.tableoid, stored.ctid) IN (SELECT part, place FROM (SELECT stored.tableoid, stored.ctid,"
                        + " count(*) OVER (PARTITION BY " + String.join(", ", elements) + ") FROM " + table.sql()
                        + " AS stored WHERE " + String.join(" AND ", among)
                        + ") AS keyed(part, place, alike) WHERE alike > 1)",
                place(key.keyed(columns)),
                "would not be unique");
    }

    /** An expression over the future columns, as one over the row {@code stored}. */
    String over(String sql, List<String> columns) {
        List<String> read = SqlWords.columnsIn(sql, columns);
        if (read.stream().allMatch(column -> values.apply(column).equals(RowSelection.column(column)))) {
            return "(" + sql + ")";
        }
        return read.stream()
                .map(column -> values.apply(column) + " AS " + Sql.name(column))
                .collect(Collectors.joining(", ", "(SELECT " + sql + " FROM (SELECT ", ") AS changed)"));
    }

    /** A target that does not exist yet is null, and will be empty. A row with a null in it refers to nothing. */
    RowSelection dangling(List<String> columns, @Nullable FutureRows target, List<String> keys) {
        String where = columns.stream()
                .map(column -> values.apply(column) + " IS NOT NULL")
                .collect(Collectors.joining(" AND "));
        if (target != null) {
            String selected = IntStream.range(0, keys.size())
                    .mapToObj(i -> target.values.apply(keys.get(i)) + " AS key" + i)
                    .collect(Collectors.joining(", "));
            String matched = IntStream.range(0, keys.size())
                    .mapToObj(i -> "target.key" + i + " = " + values.apply(columns.get(i)))
                    .collect(Collectors.joining(" AND "));
            where += " AND NOT EXISTS (SELECT FROM (SELECT " + selected + " FROM " + target.table.sql()
                    + " AS stored) AS target WHERE " + matched + ")";
        }
        return new RowSelection(table, where, place(columns), "would refer to no row");
    }
}
