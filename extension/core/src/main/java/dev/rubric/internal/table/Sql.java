package dev.rubric.internal.table;

import dev.rubric.internal.column.NestedForm;
import dev.rubric.internal.column.ScalarColumn;
import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.ValuePath;
import dev.rubric.internal.model.Condition;
import dev.rubric.internal.model.SqlType;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.stream.Collectors;

/** Spells names, values and predicates for PostgreSQL, so that any text stays text. */
public final class Sql {
    private Sql() {}

    public static String name(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    /** What follows {@code AT TIME ZONE}. */
    public static String zone(ZoneId zone) {
        ZoneId normal = zone.normalized();
        // PostgreSQL reads the sign of an offset in text backwards, but not that of an interval.
        return normal.equals(ZoneOffset.UTC)
                ? "'UTC'"
                : (normal instanceof ZoneOffset ? "INTERVAL " : "") + SqlText.quoted(normal.getId());
    }

    /** A value as a constant of a built-in type. It reads the same in any session's zone. */
    public static String literal(Object value, SqlType type, ZoneId zone) {
        return ScalarColumn.of(type, zone).literal(value);
    }

    /** The value at a path: a column, or an immutable expression on one. */
    public static String value(ValuePath path) {
        String column = name(path.root().model().column());
        return path.isNested() ? path.expression(path.root().columnType().comparable(column), NestedForm::sql) : column;
    }

    /** The SQL meaning of a predicate, on the columns of a schema's fields. */
    public static String condition(Condition condition, CompiledSchema schema) {
        if (condition instanceof Condition.IsNull isNull) {
            return value(ValuePath.of(schema, isNull.field())) + " IS NULL";
        } else if (condition instanceof Condition.CompareValue comparison) {
            ValuePath path = ValuePath.of(schema, comparison.field());
            return compare(path, comparison.operator(), path.columnType().literal(comparison.value()));
        } else if (condition instanceof Condition.CompareFields comparison) {
            return compare(
                    ValuePath.of(schema, comparison.left()),
                    comparison.operator(),
                    value(ValuePath.of(schema, comparison.right())));
        } else if (condition instanceof Condition.In in) {
            ValuePath path = ValuePath.of(schema, in.field());
            return in.values().stream()
                    .map(path.columnType()::literal)
                    .collect(Collectors.joining(", ", value(path) + " IN (", ")"));
        } else if (condition instanceof Condition.Not not) {
            return not.operand() instanceof Condition.IsNull isNull
                    ? value(ValuePath.of(schema, isNull.field())) + " IS NOT NULL"
                    : "NOT (" + condition(not.operand(), schema) + ")";
        }
        Condition.Junction junction = (Condition.Junction) condition;
        return junction.operands().stream()
                .map(operand -> operand instanceof Condition.Junction
                        ? "(" + condition(operand, schema) + ")"
                        : condition(operand, schema))
                .collect(Collectors.joining(junction.all() ? " AND " : " OR "));
    }

    /** The "C" collation orders UTF-8 by code point, as Java does. */
    private static String compare(ValuePath left, Condition.Operator operator, String right) {
        boolean ordersText =
                operator.orders() && left.field().model().value().stored().isText();
        return value(left) + (ordersText ? " COLLATE \"C\" " : " ") + operator.sql() + " " + right;
    }
}
