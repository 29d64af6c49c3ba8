package dev.rubric.liquibase.internal.sql;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import java.util.Map;

/** The DDL of identity and serial columns, and of their sequences. */
public final class SequenceDdl {
    private static final Map<String, String> SERIALS =
            Map.of("int2", "smallserial", "int4", "serial", "int8", "bigserial");

    private SequenceDdl() {}

    public static String serial(SqlType type) {
        return requireNonNull(SERIALS.get(type.name()));
    }

    /** The schemas say only where the key starts. */
    public static long start(TableSpec table, TableSpec.Column column) {
        return table.primaryKey().columns().contains(column)
                ? requireNonNullElse(table.entity().idStart(), 1L)
                : 1;
    }

    public static String identity(String when, long start) {
        return " GENERATED " + when + " AS IDENTITY" + (start == 1 ? "" : " (START WITH " + start + ")");
    }

    private static String sequence(TableSpec.Name table, String column) {
        return "pg_get_serial_sequence(" + SqlText.quoted(table.sql()) + ", " + SqlText.quoted(column) + ")";
    }

    public static String alterSequence(TableSpec.Name table, String column, String action) {
        return Ddl.block("EXECUTE 'ALTER SEQUENCE ' || " + sequence(table, column) + " || ' " + action + "';");
    }

    /** Whether the column has a sequence, and of which kind, is known only where the file runs. */
    public static String retypeSequence(TableSpec.Name table, String column, SqlType type) {
        String sequence = sequence(table, column);
        return Ddl.block("IF " + sequence + " IS NOT NULL THEN\n    EXECUTE 'ALTER SEQUENCE ' || " + sequence
                + " || ' AS " + Ddl.type(type) + "';\nEND IF;");
    }

    /** Moves a column's sequence to the start or past the stored keys, and never backwards. */
    public static String advanceSequence(TableSpec.Name table, String column, long start) {
        String sequence = sequence(table, column);
        return Ddl.block("PERFORM setval(" + sequence + ",\n    greatest(" + start + ", max(" + Sql.name(column)
                + ") + 1, pg_sequence_last_value(" + sequence + ") + 1), false) FROM " + table.sql() + ";");
    }
}
