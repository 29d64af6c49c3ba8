package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;

/**
 * Some rows of a table.
 *
 * @param where a predicate on the row, which is called {@code stored}. It never raises an error
 * @param place the table and column, for a message
 * @param problem what follows "3 rows" in a message
 */
public record RowSelection(TableSpec.Name table, String where, String place, String problem) {
    public static String column(String name) {
        return "stored." + Sql.name(name);
    }

    /** With other rows of the same table. */
    public RowSelection or(RowSelection other) {
        return new RowSelection(table, "(" + where + ") OR (" + other.where + ")", place, problem);
    }

    /** From {@code FROM} on. */
    public String source() {
        return "FROM " + table.sql() + " AS stored WHERE " + where;
    }
}
