package dev.rubric.internal.table;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.model.Condition;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.table.TableSpec.Check;
import dev.rubric.internal.table.TableSpec.Column;
import dev.rubric.internal.value.BrokenRule;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Works out the CHECK constraints by which a table holds its schema's rules. */
final class TableChecks {
    private final CompiledSchema schema;
    private final List<Column> columns;
    private final Map<String, Check> checks = new LinkedHashMap<>();

    TableChecks(CompiledSchema schema, List<Column> columns) {
        this.schema = schema;
        this.columns = columns;
    }

    List<Check> make() {
        for (Column column : columns) {
            ValueModel value = column.field().model().value();
            ValueModel.Bound min = value.min();
            ValueModel.Bound max = value.max();
            String field = column.field().name();
            if (min != null && !(value.isSized() && min.value().equals(0L))) {
                add("min", bound(column, ">", min), List.of(column), field, BrokenRule.below(value, min));
            }
            if (max != null && !typeHolds(column, max)) {
                add("max", bound(column, "<", max), List.of(column), field, BrokenRule.above(value, max));
            }
            if (!(value.isDatabaseEnum() ? value.oneOf() : value.allowed()).isEmpty()) {
                String sql = Sql.condition(new Condition.In(field, value.allowed()), schema);
                add("enum", sql, List.of(column), field, BrokenRule.notAllowed(value));
            }
        }
        for (SchemaModel.Check check : schema.model().checks()) {
            add(
                    "check",
                    Sql.condition(check.condition(), schema),
                    check.condition()
                            .fields()
                            .distinct()
                            .map(field -> columns.get(schema.field(field).index()))
                            .toList(),
                    check.field(),
                    BrokenRule.worded(ErrorCodes.CHECK, check.message()));
        }
        return List.copyOf(checks.values());
    }

    private void add(String kind, String sql, List<Column> on, String field, BrokenRule brokenRule) {
        String name = ConstraintNames.of(schema.model().requireEntity(), on, kind, sql);
        checks.putIfAbsent(sql, new Check(name, sql, on, field, brokenRule));
    }

    private static boolean typeHolds(Column column, ValueModel.Bound max) {
        Integer length = column.type().length();
        return length != null && max.value().equals((long) length);
    }

    private static String bound(Column column, String sign, ValueModel.Bound bound) {
        ValueModel value = column.field().model().value();
        String operator = " " + sign + (bound.exclusive() ? " " : "= ");
        if (!value.isSized()) {
            return column.sql() + operator + column.columnType().literal(bound.value());
        } else if (value.isArray()) {
            return "cardinality(" + column.sql() + ")" + operator + bound.value();
        } else if (value.hasTextForm()) {
            return "char_length(" + column.sql() + "::text)" + operator + bound.value();
        }
        String size = value.type() instanceof Type.ListOf
                ? column.type().name() + "_array_length"
                : value.type() == Scalar.BYTES ? "octet_length" : "char_length";
        return size + "(" + column.sql() + ")" + operator + bound.value();
    }
}
