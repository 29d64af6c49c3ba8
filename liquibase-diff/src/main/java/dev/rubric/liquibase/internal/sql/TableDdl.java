package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.IndexForm;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TypeCatalog;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The DDL that creates or moves a whole table, and the database schema that holds it. */
public final class TableDdl {
    private TableDdl() {}

    /** With its keys, checks and indexes, and those of its foreign keys that are given. */
    public static List<String> create(TableSpec table, List<TableSpec.ForeignKey> foreignKeys) {
        List<String> parts = new ArrayList<>();
        List<String> after = new ArrayList<>();
        for (TableSpec.Column column : table.columns()) {
            parts.add(Ddl.column(table, column));
            if (column.generation() == TableSpec.Generation.SERIAL && SequenceDdl.start(table, column) != 1) {
                after.add(SequenceDdl.alterSequence(
                        table.name(), column.name(), "START WITH " + SequenceDdl.start(table, column) + " RESTART"));
            }
        }
        parts.add(Ddl.constraint(
                table.primaryKey().name(),
                "PRIMARY KEY " + Ddl.list(Ddl.names(table.primaryKey().columns()))));
        for (IndexForm form : IndexForm.allOf(table)) {
            IndexDdl index = IndexDdl.of(table, form);
            if (index.constraint()) {
                parts.add(Ddl.constraint(index.name(), index.definition()));
            } else {
                after.add(index.create(""));
            }
        }
        table.checks().forEach(check -> parts.add(Ddl.constraint(check.name(), Ddl.definition(check))));
        foreignKeys.forEach(key -> parts.add(Ddl.constraint(key.name(), Ddl.definition(table, key))));
        List<String> statements = new ArrayList<>(createSchema(table.name().schema()));
        table.columns().forEach(column -> statements.addAll(Ddl.extensionFor(column.type())));
        statements.add(createTable(table.name(), parts));
        statements.addAll(after);
        statements.addAll(PolicyDdl.of(table));
        return statements;
    }

    /** As it is now, but empty and with no foreign keys. */
    public static List<String> recreate(LiveTable table) {
        List<String> parts = new ArrayList<>();
        List<String> statements = new ArrayList<>();
        for (LiveTable.Column column : table.columns()) {
            parts.add(Ddl.column(column) + (column.nullable() ? "" : " NOT NULL"));
            if (column.generation() == LiveTable.Generation.SERIAL && column.start() != 1) {
                statements.add(SequenceDdl.alterSequence(
                        table.name(), column.name(), "START WITH " + column.start() + " RESTART"));
            }
        }
        for (LiveTable.Constraint held : table.constraints()) {
            if (held instanceof LiveTable.Index index && !index.constraint()) {
                statements.add(index.definition());
            } else if (!(held instanceof LiveTable.ForeignKey)) {
                parts.add(Ddl.constraint(held.name(), held.definition()));
            }
        }
        statements.add(0, createTable(table.name(), parts));
        statements.addAll(PolicyDdl.of(table));
        return statements;
    }

    static String createTable(TableSpec.Name name, List<String> parts) {
        return "CREATE TABLE " + name.sql() + " (\n    " + String.join(",\n    ", parts) + "\n)";
    }

    /** {@code IF NOT EXISTS} would need the right to create one even where it exists. */
    public static List<String> createSchema(@Nullable String schema) {
        if (schema == null) {
            return List.of();
        }
        String name = Sql.name(schema);
        return List.of(Ddl.block("IF to_regnamespace(" + SqlText.quoted(name) + ") IS NULL THEN\n    CREATE SCHEMA "
                + name + ";\n    COMMENT ON SCHEMA " + name + " IS " + TypeCatalog.OURS + ";\nEND IF;"));
    }

    /** Only if {@link #createSchema} made it, and it is empty. */
    public static List<String> dropSchema(@Nullable String schema) {
        if (schema == null) {
            return List.of();
        }
        String name = Sql.name(schema);
        return List.of(Ddl.block("IF obj_description(to_regnamespace(" + SqlText.quoted(name) + "), 'pg_namespace') = "
                + TypeCatalog.OURS + " THEN\n    DROP SCHEMA " + name
                + ";\nEND IF;\nEXCEPTION WHEN dependent_objects_still_exist THEN NULL;"));
    }

    /** A null schema is the connection's own. */
    public static String move(TableSpec.Name table, @Nullable String schema) {
        return schema == null
                ? Ddl.block("EXECUTE " + SqlText.quoted(Ddl.alter(table, "SET SCHEMA "))
                        + " || quote_ident(current_schema());")
                : Ddl.alter(table, "SET SCHEMA " + Sql.name(schema));
    }
}
