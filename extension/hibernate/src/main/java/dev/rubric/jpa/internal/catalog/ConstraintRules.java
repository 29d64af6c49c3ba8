package dev.rubric.jpa.internal.catalog;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.jpa.internal.jdbc.SqlStates;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the error that Java gives for the rule that a constraint holds. */
final class ConstraintRules {
    /**
     * A rule, and the field that it is reported on, which may be {@code ""}.
     *
     * @param referred for a declared foreign key, the schema that it points to
     */
    record FieldRule(
            String field, BrokenRule rule, @Nullable String referred) {}

    private ConstraintRules() {}

    static FieldRule of(TableSpec.Key key) {
        return new FieldRule(key.field(), key.clash(), null);
    }

    private static FieldRule of(TableSpec.ForeignKey key) {
        return new FieldRule(key.field(), BrokenRule.reference(key.target()), key.target());
    }

    private static FieldRule of(TableSpec.Check check) {
        return new FieldRule(check.field(), check.brokenRule(), null);
    }

    /** The table's constraints, by the names that Rubric gives them. */
    static Map<String, FieldRule> byName(TableSpec table) {
        Map<String, FieldRule> named = new HashMap<>();
        table.keys().forEach(key -> named.put(key.name(), of(key)));
        table.foreignKeys().forEach(key -> named.put(key.name(), of(key)));
        table.checks().forEach(check -> named.put(check.name(), of(check)));
        return named;
    }

    /**
     * For a constraint with a name of its own, as an adopted table has. One that no schema declares is still reported,
     * on its first column.
     *
     * @param name what to call it in that case
     */
    static FieldRule byColumns(TableSpec table, SQLException failure, List<String> columns, String name) {
        String field = table.columns().stream()
                .filter(column -> columns.contains(column.name()))
                // The tenant only narrows a constraint down.
                .min(Comparator.comparing(column -> table.tenant().equals(Optional.of(column))))
                .map(column -> column.field().name())
                .orElse("");
        if (field.isEmpty()) {
            return undeclared(failure, name);
        }
        return switch (String.valueOf(failure.getSQLState())) {
            case SqlStates.NOT_NULL -> new FieldRule(field, BrokenRule.REQUIRED, null);
            case SqlStates.UNIQUE ->
                table.keys().stream()
                        .filter(key -> same(key.columns(), columns) || isPartialOn(table, key, columns))
                        .map(ConstraintRules::of)
                        .findFirst()
                        .orElseGet(() -> new FieldRule(field, BrokenRule.UNIQUE, null));
            case SqlStates.FOREIGN_KEY, SqlStates.RESTRICT ->
                table.foreignKeys().stream()
                        .filter(key -> same(key.columns(), columns))
                        .map(ConstraintRules::of)
                        .findFirst()
                        .orElseGet(() -> new FieldRule(field, BrokenRule.reference("row"), null));
            case SqlStates.EXCLUSION ->
                new FieldRule(field, BrokenRule.variant(ErrorCodes.CHECK, "conflict", Map.of()), null);
            // Java has checked each field's own rules, so a @check is the likelier of several on the same columns.
            default ->
                table.checks().stream()
                        .filter(check -> same(check.columns(), columns)
                                && check.brokenRule().code().equals(ErrorCodes.CHECK))
                        .map(ConstraintRules::of)
                        .findFirst()
                        .orElseGet(() -> new FieldRule(
                                columns.size() == 1 ? field : "",
                                undeclared(failure, name).rule(),
                                null));
        };
    }

    /** An error of the whole record. */
    static FieldRule undeclared(SQLException failure, String name) {
        String code = switch (String.valueOf(failure.getSQLState())) {
            case SqlStates.NOT_NULL -> ErrorCodes.REQUIRED;
            case SqlStates.UNIQUE -> ErrorCodes.UNIQUE;
            case SqlStates.FOREIGN_KEY, SqlStates.RESTRICT -> ErrorCodes.REFERENCE;
            default -> ErrorCodes.CHECK;
        };
        return new FieldRule("", BrokenRule.worded(code, "The database refused this row (" + name + ")"), null);
    }

    /** The catalog gives the columns of an index on expressions together with those of its predicate. */
    private static boolean isPartialOn(TableSpec table, TableSpec.Key key, List<String> columns) {
        String where = key.where();
        return key.ignoresCase()
                && where != null
                && same(
                        table.columns().stream()
                                .filter(column -> key.columns().contains(column) || where.contains(column.sql()))
                                .toList(),
                        columns);
    }

    private static boolean same(List<TableSpec.Column> declared, List<String> columns) {
        return declared.size() == columns.size()
                && declared.stream().map(TableSpec.Column::name).allMatch(columns::contains);
    }
}
