package dev.rubric.jpa.internal.jdbc;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.BrokenRule;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A constraint that refused a write, as the error that Java gives for the same rule.
 *
 * @param referred for a foreign key, the schema that it points to
 */
public record Broken(
        TableSpec table,
        String field,
        BrokenRule brokenRule,
        @Nullable String referred) {

    public enum Kind {
        UNIQUE,
        REFERENCE,
        REQUIRED,
        CHECK
    }

    public static Broken of(TableSpec table, TableSpec.Key key) {
        return new Broken(table, key.field(), BrokenRule.UNIQUE, null);
    }

    private static Broken of(TableSpec table, TableSpec.ForeignKey key) {
        return new Broken(table, key.column().field().name(), BrokenRule.reference(key.target()), key.target());
    }

    private static Broken of(TableSpec table, TableSpec.Check check) {
        return new Broken(table, check.field(), check.brokenRule(), null);
    }

    /** The table's constraints, by the names that Rubric gives them. */
    public static Map<String, Broken> byName(TableSpec table) {
        Map<String, Broken> named = new HashMap<>();
        keys(table).forEach(key -> named.put(key.name(), of(table, key)));
        table.foreignKeys().forEach(key -> named.put(key.name(), of(table, key)));
        table.checks().forEach(check -> named.put(check.name(), of(table, check)));
        return named;
    }

    /**
     * For a constraint with a name of its own, as an adopted table has. One that no schema declares is still reported,
     * on its first column.
     *
     * @param rule what to call it in that case
     */
    public static Broken byColumns(TableSpec table, Kind kind, List<String> columns, String rule) {
        String field = table.columns().stream()
                .filter(column -> columns.contains(column.name()))
                .map(column -> column.field().name())
                .findFirst()
                .orElse("");
        String undeclared = "The database refused this row (" + rule + ")";
        return switch (kind) {
            case REQUIRED ->
                new Broken(
                        table,
                        field,
                        field.isEmpty() ? BrokenRule.worded(ErrorCodes.REQUIRED, undeclared) : BrokenRule.REQUIRED,
                        null);
            case UNIQUE ->
                keyOn(table, columns)
                        .map(key -> of(table, key))
                        .orElseGet(() -> new Broken(
                                table,
                                field,
                                field.isEmpty() ? BrokenRule.worded(ErrorCodes.UNIQUE, undeclared) : BrokenRule.UNIQUE,
                                null));
            case REFERENCE ->
                referenceOn(table, columns)
                        .map(key -> of(table, key))
                        .orElseGet(() -> new Broken(
                                table,
                                field,
                                BrokenRule.reference("row"),
                                table.schema().name()));
            // Java has checked each field's own rules, so a @check is the likelier of several on the same columns.
            case CHECK ->
                table.checks().stream()
                        .filter(check -> same(check.columns(), columns)
                                && check.brokenRule().code().equals(ErrorCodes.CHECK))
                        .map(check -> of(table, check))
                        .findFirst()
                        .orElseGet(() -> new Broken(
                                table,
                                columns.size() == 1 ? field : "",
                                BrokenRule.worded(ErrorCodes.CHECK, undeclared),
                                null));
        };
    }

    static Optional<TableSpec.Key> keyOn(TableSpec table, List<String> columns) {
        return keys(table).filter(key -> same(key.columns(), columns)).findFirst();
    }

    static Optional<TableSpec.ForeignKey> referenceOn(TableSpec table, List<String> columns) {
        return table.foreignKeys().stream()
                .filter(key -> same(List.of(key.column()), columns))
                .findFirst();
    }

    private static Stream<TableSpec.Key> keys(TableSpec table) {
        return Stream.concat(Stream.of(table.primaryKey()), table.uniqueKeys().stream());
    }

    private static boolean same(List<TableSpec.Column> declared, List<String> columns) {
        return declared.size() == columns.size()
                && declared.stream().map(TableSpec.Column::name).allMatch(columns::contains);
    }
}
