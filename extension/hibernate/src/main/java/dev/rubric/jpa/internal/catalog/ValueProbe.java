package dev.rubric.jpa.internal.catalog;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.column.ArrayColumn;
import dev.rubric.internal.column.ColumnType;
import dev.rubric.internal.column.TextFormColumn;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.SpecialValue;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import dev.rubric.jpa.internal.jdbc.RefusedValue;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.jdbc.SqlStates;
import dev.rubric.jpa.internal.jdbc.ValueTrial;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the field whose value the database's type refuses. The server's error names no column, so the values are tried
 * on their own: before a write of one row, after which the transaction could not ask, and in bulk after a refusal.
 */
public record ValueProbe(TableLayout layout, TableCatalog catalog, SqlRunner sql) {
    private record Suspect(ColumnCodec codec, Object value, ValueTrial trial) {}

    /** Throws a {@link RefusedValue} for the first of the written fields that is refused. Most tables need no statement. */
    public void require(@Nullable Object[] values, IntPredicate written) throws SQLException {
        List<Suspect> suspects = suspects(values, written);
        if (suspects.isEmpty()) {
            return;
        }
        List<ValueTrial> trials = suspects.stream().map(Suspect::trial).toList();
        SQLException ofAll = ValueTrial.refusal(sql, trials);
        if (ofAll == null) {
            trials.forEach(catalog::noteAccepted);
            return;
        }
        for (Suspect suspect : suspects) {
            SQLException refusal = suspects.size() == 1 ? ofAll : ValueTrial.refusal(sql, List.of(suspect.trial));
            if (refusal != null) {
                TableSpec.Column column = suspect.codec.column();
                throw new RefusedValue(column.field().fieldError(brokenBy(refusal, column), suspect.value), refusal);
            }
        }
    }

    /** Whether a failure is a refusal, or may be one of a value, which only {@link #trace} can tell. */
    public boolean mayBeRefusal(SQLException failure) {
        return SqlStates.isRefusal(failure)
                || (SqlStates.mayBeRefusedValue(failure)
                        && layout.codecs().stream()
                                .anyMatch(codec -> codec.type().isJudgedByDatabase()));
    }

    /** The refusal of one row, placed on its field where a value caused it. A failure that is no refusal is thrown. */
    public SQLException trace(SQLException failure, @Nullable Object[] values) throws SQLException {
        try {
            require(values, field -> true);
        } catch (RefusedValue refused) {
            return refused;
        }
        if (!SqlStates.isRefusal(failure)) {
            throw failure;
        }
        return failure;
    }

    private List<Suspect> suspects(@Nullable Object[] values, IntPredicate written) {
        List<Suspect> suspects = new ArrayList<>(0);
        List<StoredDomain> domains = catalog.domains(layout.table());
        for (int field = 0; field < values.length && sql.postgres(); field++) {
            Object value = values[field];
            ColumnCodec codec = layout.codecs().get(field);
            String type = value == null || value instanceof UncastValue ? null : typeToTry(codec, value, domains);
            if (value != null && type != null && written.test(field)) {
                ValueTrial trial = ValueTrial.toStore(type, type.endsWith("[]"), codec.text(value));
                if (!catalog.hasAccepted(trial)) {
                    suspects.add(new Suspect(codec, value, trial));
                }
            }
        }
        return suspects;
    }

    private static @Nullable String typeToTry(ColumnCodec codec, Object value, List<StoredDomain> domains) {
        boolean judged = codec.type().isJudgedByDatabase()
                || (value instanceof SpecialValue && codec.type() instanceof ArrayColumn);
        for (StoredDomain domain : domains) {
            if (domain.column().equals(codec.column().name()) && (judged || domain.isShared(domains))) {
                return domain.type();
            }
        }
        return judged ? codec.column().type().toString() : null;
    }

    /** What a value breaks that its column's type refused. For text, a domain's rule is part of the format. */
    static BrokenRule brokenBy(SQLException refusal, TableSpec.Column column) {
        ColumnType type = column.columnType() instanceof ArrayColumn array ? array.element() : column.columnType();
        if (SqlStates.is(refusal, SqlStates.NOT_NULL)) {
            return BrokenRule.REQUIRED;
        }
        return SqlStates.isConstraintViolation(refusal) && !(type instanceof TextFormColumn)
                ? BrokenRule.of(ErrorCodes.CHECK)
                : formatOf(column);
    }

    public static BrokenRule formatOf(TableSpec.Column column) {
        return BrokenRule.format(column.type().toString());
    }
}
