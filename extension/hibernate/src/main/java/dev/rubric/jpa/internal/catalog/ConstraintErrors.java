package dev.rubric.jpa.internal.catalog;

import dev.rubric.ErrorCodes;
import dev.rubric.InvalidRecordException;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import dev.rubric.jpa.internal.jdbc.RefusedValue;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.jdbc.SqlStates;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The one mapping from a refusal by the database to the error that Java gives for the same rule. */
public record ConstraintErrors(TableCatalog catalog, boolean postgres) {
    /**
     * The write that was refused.
     *
     * @param values those written, where they are known
     * @param certain false if they may be those of another row of the same write, so that none may be shown
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Attempt(
            TableLayout layout, boolean removing, @Nullable Object @Nullable [] values, boolean certain) {
        public Attempt(TableLayout layout, boolean removing, @Nullable Object @Nullable [] values) {
            this(layout, removing, values, true);
        }
    }

    /** The error of the row that a statement of Rubric's was writing. The failure must be a refusal. */
    public FieldError explain(SQLException failure, Attempt attempt) {
        if (failure instanceof RefusedValue refused) {
            return refused.error();
        }
        TableLayout layout = attempt.layout();
        ViolatedConstraint violated = find(failure);
        ConstraintRules.FieldRule rule = violated != null && isOn(violated, layout) ? violated.rule() : null;
        if (attempt.removing() && violated != null && isStillReferredTo(failure, violated)) {
            return inUse(layout.table(), violated);
        } else if (SqlStates.is(failure, SqlStates.LIMIT_EXCEEDED)) {
            rule = tooLongForIndex(attempt);
        } else if (violated == null && postgres) {
            rule = PostgresConstraints.ofDomain(failure, catalog, layout.table(), attempt.values());
        } else if (violated != null && rule == null) {
            rule = referredKey(violated, layout.table());
        }
        if (rule == null) {
            rule = ConstraintRules.undeclared(
                    failure, violated == null ? "SQL state " + failure.getSQLState() : violated.name());
        }
        return layout.fieldError(rule.field(), rule.rule(), attempt.certain() ? attempt.values() : null);
    }

    /**
     * For a statement of Hibernate's, which may have been on any table. Null unless a schema's constraint refused it.
     */
    public @Nullable InvalidRecordException refusalOf(SQLException failure, boolean removing, Throwable cause) {
        ViolatedConstraint violated = SqlStates.isConstraintViolation(failure) ? find(failure) : null;
        TableSpec table = violated == null ? null : violated.table();
        ConstraintRules.FieldRule rule = violated == null ? null : violated.rule();
        if (violated == null || table == null || rule == null || table.isExternal()) {
            return null;
        } else if (removing && rule.referred() != null) {
            TableSpec referred = TableSpec.of(table.schema().schemas().get(rule.referred()));
            return InvalidRecordException.fromDatabase(rule.referred(), List.of(inUse(referred, violated)), cause);
        }
        FieldError error = table.schema().fieldError(rule.field(), rule.rule(), null);
        return InvalidRecordException.fromDatabase(table.schema().name(), List.of(error), cause);
    }

    /** Whether a declared reference of this table to itself refused. */
    public boolean isSelfReference(SQLException failure, TableLayout layout) {
        ViolatedConstraint violated = find(failure);
        ConstraintRules.FieldRule rule = violated != null && isOn(violated, layout) ? violated.rule() : null;
        return rule != null && layout.schema().name().equals(rule.referred());
    }

    /** Reads the catalog again if it does not know what refused. The connection must be usable. */
    public void learn(SQLException failure, SqlRunner sql) throws SQLException {
        ViolatedConstraint violated = find(failure);
        if (violated != null && violated.table() == null) {
            // It may be a new partition.
            catalog.expire();
        }
        catalog.readIfExpired(sql);
    }

    private @Nullable ViolatedConstraint find(SQLException failure) {
        return postgres ? PostgresConstraints.find(failure, catalog) : H2Constraints.find(failure, catalog.tables());
    }

    private static boolean isOn(ViolatedConstraint violated, TableLayout layout) {
        return violated.table() != null
                && violated.table().name().equals(layout.table().name());
    }

    private static boolean isStillReferredTo(SQLException failure, ViolatedConstraint violated) {
        return SqlStates.is(failure, SqlStates.FOREIGN_KEY)
                || SqlStates.is(failure, SqlStates.RESTRICT)
                || (violated.rule() != null && violated.rule().referred() != null);
    }

    /** For an update of a unique key that rows of another table refer to. */
    private static ConstraintRules.@Nullable FieldRule referredKey(ViolatedConstraint violated, TableSpec updated) {
        TableSpec referrer = violated.table();
        ConstraintRules.FieldRule rule = violated.rule();
        if (referrer == null || rule == null || !updated.schema().name().equals(rule.referred())) {
            return null;
        }
        return referrer.foreignKeys().stream()
                .filter(key -> key.field().equals(rule.field()) && key.target().equals(rule.referred()))
                .map(key -> key.targetColumns().get(key.targetColumns().size() - 1))
                .flatMap(name -> updated.columns().stream()
                        .filter(column -> column.name().equals(name)))
                .map(column -> new ConstraintRules.FieldRule(
                        column.field().name(),
                        BrokenRule.referencedBy(referrer.schema().name()),
                        null))
                .findFirst()
                .orElse(null);
    }

    private static FieldError inUse(TableSpec deleted, ViolatedConstraint violated) {
        String referrer = violated.table() == null
                ? violated.tableName()
                : violated.table().schema().name();
        return deleted.schema().fieldError(deleted.primaryKey().field(), BrokenRule.referencedBy(referrer), null);
    }

    /**
     * The server never names the column, so the longest value that is in an index is blamed.
     */
    private ConstraintRules.@Nullable FieldRule tooLongForIndex(Attempt attempt) {
        TableSpec table = attempt.layout().table();
        @Nullable Object[] values = attempt.values();
        if (values == null) {
            return null;
        }
        Set<String> indexed = catalog.traits(table).indexed();
        return table.columns().stream()
                .filter(column -> indexed.contains(column.name()) && values[TableLayout.index(column)] != null)
                .max(Comparator.comparingLong(column -> ColumnCodec.weightOf(values[TableLayout.index(column)])))
                .map(column -> new ConstraintRules.FieldRule(
                        column.field().name(), BrokenRule.variant(ErrorCodes.MAX_LENGTH, "index", Map.of()), null))
                .orElse(null);
    }
}
