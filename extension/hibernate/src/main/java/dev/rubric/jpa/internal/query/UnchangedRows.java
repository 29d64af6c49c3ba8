package dev.rubric.jpa.internal.query;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.FieldModel.Role;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import java.math.BigDecimal;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Finds the rows that an update of many leaves as they are, so that they keep their {@code updatedBy}. */
record UnchangedRows(HqlBuilder hql, EntityMapping mapping) {
    /** Null where every row changes. In doubt, a row counts as changed. */
    @Nullable
    String predicate(Map<CompiledField, @Nullable Object> values, Map<CompiledField, BigDecimal> amounts) {
        if (mapping.field(Role.VERSION) != null
                || mapping.field(Role.UPDATED_AT) != null
                || amounts.values().stream().anyMatch(amount -> amount.signum() != 0)) {
            return null;
        }
        StringJoiner all = new StringJoiner(" and ");
        amounts.keySet().forEach(field -> all.add(HqlBuilder.path(HqlBuilder.ROOT, field) + " is not null"));
        values.forEach((field, value) -> {
            if (field.model().role() != Role.UPDATED_BY) {
                all.add(holds(field, value));
            }
        });
        return all.toString();
    }

    private String holds(CompiledField field, @Nullable Object value) {
        String column = HqlBuilder.path(HqlBuilder.ROOT, field);
        ColumnCodec codec = mapping.codec(field);
        if (value == null) {
            return column + " is null";
        } else if (hql.isPostgres()
                && !field.model().value().stored().isJson()
                && (value instanceof String || codec.column().columnType().isJudgedByDatabase())) {
            // The type's own equality may ignore case, or not exist.
            return SqlFunction.BY_CODE_POINT.of(SqlFunction.PRINTED.of(column)) + " = "
                    + hql.parameter(codec.text(value));
        }
        return hql.comparable(HqlBuilder.ROOT, codec.column()) + " = "
                + hql.operand(HqlBuilder.ROOT, mapping, field, value);
    }
}
