package dev.rubric.jpa.internal.query;

import dev.rubric.InvalidRecordException;
import dev.rubric.internal.column.ArrayColumn;
import dev.rubric.internal.column.ColumnType;
import dev.rubric.internal.column.TextFormColumn;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.value.SpecialValue;
import dev.rubric.jpa.internal.catalog.ValueProbe;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.jdbc.ValueTrial;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.hibernate.query.CommonQueryContract;
import org.hibernate.query.spi.DomainQueryExecutionContext;

/** The values of a statement's filters that only the database can judge. A malformed one is an error on its field. */
final class OperandTrials {
    private static final int MOST_AT_ONCE = 500;

    private record Operand(EntityMapping mapping, CompiledField field, Object value, ValueTrial trial) {}

    private final List<Operand> operands = new ArrayList<>(0);

    void add(EntityMapping mapping, CompiledField field, Object value) {
        ColumnCodec codec = mapping.codec(field);
        ColumnType type = codec.type();
        if (type instanceof TextFormColumn
                || (type instanceof ArrayColumn array
                        && (array.isJudgedByDatabase() || value instanceof SpecialValue))) {
            operands.add(new Operand(mapping, field, value, ValueTrial.toCompare(type.declared(), codec.text(value))));
        }
    }

    void run(CommonQueryContract query) {
        if (!operands.isEmpty()) {
            ((DomainQueryExecutionContext) query).getSession().doWork(connection -> {
                SqlRunner sql = new SqlRunner(() -> connection, true);
                for (int from = 0; from < operands.size(); from += MOST_AT_ONCE) {
                    require(sql, operands.subList(from, Math.min(operands.size(), from + MOST_AT_ONCE)));
                }
            });
        }
    }

    private static void require(SqlRunner sql, List<Operand> some) throws SQLException {
        if (ValueTrial.refusal(sql, some.stream().map(Operand::trial).toList()) == null) {
            return;
        } else if (some.size() > 1) {
            require(sql, some.subList(0, some.size() / 2));
            require(sql, some.subList(some.size() / 2, some.size()));
            return;
        }
        Operand bad = some.get(0);
        throw new InvalidRecordException(
                bad.mapping.schema().name(),
                List.of(bad.field.fieldError(
                        ValueProbe.formatOf(bad.mapping.codec(bad.field).column()), bad.value)));
    }
}
