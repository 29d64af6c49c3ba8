package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** PostgreSQL cannot give an expression to a column that exists, so it is dropped and added with all that it had. */
public final class GeneratedDdl {
    private static final String REPLACE = """
            DO $compute$ DECLARE
                typed text := (SELECT concat({type}, {collation})
                    FROM pg_attribute JOIN pg_type ON oid = atttypid WHERE attrelid = {oid} AND attname = {column});
            BEGIN
                {drop};
                EXECUTE {add} || typed || {clause};
            END $compute$""";

    private GeneratedDdl() {}

    static String clause(String expression) {
        return " GENERATED ALWAYS AS (" + expression + ") STORED";
    }

    /** The stored values stay, as ordinary ones. */
    public static String stop(TableSpec.Name table, String column) {
        return Ddl.alter(table, column, "DROP EXPRESSION");
    }

    /**
     * Computes a column that is there.
     *
     * @param typeSql null to keep the type
     * @param collate a clause, which may be empty; null to keep the collation
     */
    public static List<String> start(
            TableSpec.Name table,
            String column,
            @Nullable String typeSql,
            @Nullable String collate,
            String expression) {
        return List.of(
                Ddl.lock(table, "ACCESS EXCLUSIVE"),
                new KeptParts(Map.of(table, List.of(column)), true).setAside(),
                SqlTemplate.on(table, column, REPLACE)
                        .with("type", typeSql == null ? "format_type(atttypid, atttypmod)" : SqlText.quoted(typeSql))
                        .with(
                                "collation",
                                collate == null
                                        ? "' COLLATE ' || nullif(attcollation, typcollation)::regcollation"
                                        : SqlText.quoted(collate))
                        .with("drop", Ddl.alter(table, "DROP COLUMN " + Sql.name(column)))
                        .withText("add", Ddl.alter(table, "ADD COLUMN " + Sql.name(column) + " "))
                        .withText("clause", clause(expression))
                        .sql(),
                KeptParts.RESTORE);
    }
}
