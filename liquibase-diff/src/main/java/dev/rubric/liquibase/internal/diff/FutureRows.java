package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.sql.RowSelection;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table's rows as they will be once it has changed, so that the rules of then can be tried now.
 *
 * @param values from a column's name of then, to its value over the row {@code stored}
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

    /** Among the rows in which the column {@code whereNull}, if there is one, is null. */
    RowSelection repeated(List<String> columns, @Nullable String whereNull) {
        String key = columns.stream().map(values).collect(Collectors.joining(", "));
        String positions = IntStream.rangeClosed(1, columns.size())
                .mapToObj(Integer::toString)
                .collect(Collectors.joining(", "));
        String live = whereNull == null ? "" : values.apply(whereNull) + " IS NULL";
        return new RowSelection(
                table,
                "(" + key + ") IN (SELECT " + key + " FROM " + table.sql() + " AS stored"
                        + (live.isEmpty() ? "" : " WHERE " + live) + " GROUP BY " + positions + " HAVING count(*) > 1)"
                        + (live.isEmpty() ? "" : " AND " + live),
                place(columns),
                "would not be unique");
    }

    /** A target that does not exist yet is null, and will be empty. */
    RowSelection dangling(String column, @Nullable FutureRows target, String key) {
        String value = values.apply(column);
        String unmatched = target == null
                ? ""
                : " AND NOT EXISTS (SELECT FROM (SELECT " + target.values.apply(key) + " AS key FROM "
                        + target.table.sql() + " AS stored) AS target WHERE target.key = " + value + ")";
        return new RowSelection(
                table, value + " IS NOT NULL" + unmatched, place(List.of(column)), "would refer to no row");
    }
}
