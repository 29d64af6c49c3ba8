package dev.rubric.internal.table;

import dev.rubric.internal.column.ScalarColumn;
import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.model.Condition;
import dev.rubric.internal.model.SqlType;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Spells names, values and predicates for PostgreSQL, so that any text stays text. */
public final class Sql {
    private Sql() {}

    public static String name(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    public static String text(String text) {
        return SqlText.quoted(text);
    }

    /** What follows {@code AT TIME ZONE}. */
    public static String zone(ZoneId zone) {
        ZoneId normal = zone.normalized();
        // PostgreSQL reads the sign of an offset in text backwards, but not that of an interval.
        return normal.equals(ZoneOffset.UTC)
                ? "'UTC'"
                : (normal instanceof ZoneOffset ? "INTERVAL " : "") + text(normal.getId());
    }

    /** A value as a constant of a built-in type. It reads the same in any session's zone. */
    public static String literal(Object value, SqlType type, ZoneId zone) {
        return ScalarColumn.of(type, zone).literal(value);
    }

    /** The SQL meaning of a predicate, on the columns of its fields. */
    public static String condition(Condition condition, Function<String, TableSpec.Column> columns) {
        if (condition instanceof Condition.IsNull isNull) {
            return columns.apply(isNull.field()).sql() + " IS NULL";
        } else if (condition instanceof Condition.CompareValue comparison) {
            TableSpec.Column column = columns.apply(comparison.field());
            return compare(column, comparison.operator(), column.columnType().literal(comparison.value()));
        } else if (condition instanceof Condition.CompareFields comparison) {
            return compare(
                    columns.apply(comparison.left()),
                    comparison.operator(),
                    columns.apply(comparison.right()).sql());
        } else if (condition instanceof Condition.In in) {
            TableSpec.Column column = columns.apply(in.field());
            return in.values().stream()
                    .map(column.columnType()::literal)
                    .collect(Collectors.joining(", ", column.sql() + " IN (", ")"));
        } else if (condition instanceof Condition.Not not) {
            return not.operand() instanceof Condition.IsNull isNull
                    ? columns.apply(isNull.field()).sql() + " IS NOT NULL"
                    : "NOT (" + condition(not.operand(), columns) + ")";
        }
        Condition.Junction junction = (Condition.Junction) condition;
        return junction.operands().stream()
                .map(operand -> operand instanceof Condition.Junction
                        ? "(" + condition(operand, columns) + ")"
                        : condition(operand, columns))
                .collect(Collectors.joining(junction.all() ? " AND " : " OR "));
    }

    /** The "C" collation orders UTF-8 by code point, as Java does. */
    private static String compare(TableSpec.Column left, Condition.Operator operator, String right) {
        boolean ordersText =
                operator.orders() && left.field().model().value().stored().isText();
        return left.sql() + (ordersText ? " COLLATE \"C\" " : " ") + operator.sql() + " " + right;
    }
}
