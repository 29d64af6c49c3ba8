package dev.rubric.internal.table;

import dev.rubric.Bytes;
import dev.rubric.internal.model.Condition;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.Values;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Spells names, values and predicates for PostgreSQL, so that any text stays text. */
public final class Sql {
    private Sql() {}

    public static String name(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    /** It reads the same whatever {@code standard_conforming_strings} says. */
    public static String text(String text) {
        String quoted = "'" + text.replace("'", "''") + "'";
        return text.contains("\\") ? "E" + quoted.replace("\\", "\\\\") : quoted;
    }

    /** What follows {@code AT TIME ZONE}. */
    public static String zone(ZoneId zone) {
        ZoneId normal = zone.normalized();
        // PostgreSQL reads the sign of an offset in text backwards, but not that of an interval.
        return normal.equals(ZoneOffset.UTC)
                ? "'UTC'"
                : (normal instanceof ZoneOffset ? "INTERVAL " : "") + text(normal.getId());
    }

    /** A value as a constant for a column of this type. It reads the same in any session's zone. */
    public static String literal(Object value, SqlType type, ZoneId zone) {
        if (type.scalar().orElse(null) == Scalar.JSON) {
            return text(Json.write(value)) + "::" + type.name();
        } else if (value instanceof Double) {
            return text(value.toString()) + "::" + type.name();
        } else if (value instanceof Boolean || value instanceof Number) {
            return Values.text(value);
        } else if (value instanceof String text) {
            return text(text);
        } else if (value instanceof Bytes bytes) {
            return text("\\x" + HexFormat.of().formatHex(bytes.toByteArray())) + "::bytea";
        } else if (value instanceof Instant instant && type.name().equals("timestamp")) {
            return text(LocalDateTime.ofInstant(instant, zone).toString()) + "::timestamp";
        }
        return text(Values.text(value)) + "::" + type.name();
    }

    /** The SQL meaning of a predicate, on the columns of its fields. */
    public static String condition(Condition condition, Function<String, TableSpec.Column> columns, ZoneId zone) {
        if (condition instanceof Condition.IsNull isNull) {
            return columns.apply(isNull.field()).sql() + " IS NULL";
        } else if (condition instanceof Condition.CompareValue comparison) {
            TableSpec.Column column = columns.apply(comparison.field());
            return compare(column, comparison.operator(), literal(comparison.value(), column.type(), zone));
        } else if (condition instanceof Condition.CompareFields comparison) {
            return compare(
                    columns.apply(comparison.left()),
                    comparison.operator(),
                    columns.apply(comparison.right()).sql());
        } else if (condition instanceof Condition.In in) {
            TableSpec.Column column = columns.apply(in.field());
            return in.values().stream()
                    .map(value -> literal(value, column.type(), zone))
                    .collect(Collectors.joining(", ", column.sql() + " IN (", ")"));
        } else if (condition instanceof Condition.Not not) {
            return not.operand() instanceof Condition.IsNull isNull
                    ? columns.apply(isNull.field()).sql() + " IS NOT NULL"
                    : "NOT (" + condition(not.operand(), columns, zone) + ")";
        }
        Condition.Junction junction = (Condition.Junction) condition;
        return junction.operands().stream()
                .map(operand -> operand instanceof Condition.Junction
                        ? "(" + condition(operand, columns, zone) + ")"
                        : condition(operand, columns, zone))
                .collect(Collectors.joining(junction.all() ? " AND " : " OR "));
    }

    /** The "C" collation orders UTF-8 by code point, as Java does. */
    private static String compare(TableSpec.Column left, Condition.Operator operator, String right) {
        boolean ordersText =
                operator.orders() && left.field().model().value().stored().isText();
        return left.sql() + (ordersText ? " COLLATE \"C\" " : " ") + operator.sql() + " " + right;
    }
}
