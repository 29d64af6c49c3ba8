package dev.rubric.liquibase.internal.sql;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.IndexForm;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import dev.rubric.liquibase.internal.catalog.TypeCatalog;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Spells DDL. */
public final class Ddl {
    /** A database has an extension once, so it goes where every tenant's schema can see it, if it may. */
    private static final String CITEXT = """
            DO $$ BEGIN
                IF EXISTS (SELECT FROM pg_namespace WHERE nspname = 'public' AND nspname = ANY (current_schemas(false)) AND has_schema_privilege(oid, 'CREATE'))
                THEN CREATE EXTENSION IF NOT EXISTS citext SCHEMA public;
                ELSE CREATE EXTENSION IF NOT EXISTS citext;
                END IF;
            END $$""";

    /** How long a statement may queue for a lock that makes readers or writers queue behind it. */
    static final String LOCK_TIMEOUT = "lock_timeout = '5s'";

    private static final Map<String, String> USUAL_NAMES = Map.of(
            "int2", "smallint",
            "int4", "integer",
            "int8", "bigint",
            "float4", "real",
            "float8", "double precision",
            "bool", "boolean");
    private static final Map<String, String> SERIALS =
            Map.of("int2", "smallserial", "int4", "serial", "int8", "bigserial");

    private Ddl() {}

    public static String type(SqlType type) {
        return type.isArray() ? type(type.element()) + "[]" : USUAL_NAMES.getOrDefault(type.name(), type.toString());
    }

    public static String serial(SqlType type) {
        return requireNonNull(SERIALS.get(type.name()));
    }

    public static String oid(TableSpec.Name table) {
        return Sql.text(table.sql()) + "::regclass";
    }

    public static String texts(Collection<String> texts) {
        return texts.stream().map(Sql::text).collect(Collectors.joining(", ", "ARRAY[", "]"));
    }

    public static List<String> names(List<TableSpec.Column> columns) {
        return columns.stream().map(TableSpec.Column::name).toList();
    }

    static String list(List<String> names) {
        return names.stream().map(Sql::name).collect(Collectors.joining(", ", "(", ")"));
    }

    public static String alter(TableSpec.Name table, String action) {
        return "ALTER TABLE " + table.sql() + " " + action;
    }

    public static String alter(TableSpec.Name table, String column, String action) {
        return alter(table, "ALTER COLUMN " + Sql.name(column) + " " + action);
    }

    public static String setDefault(TableSpec.Name table, String column, @Nullable String defaultSql) {
        return alter(table, column, defaultSql == null ? "DROP DEFAULT" : "SET DEFAULT " + defaultSql);
    }

    public static String addConstraint(TableSpec.Name table, String name, String definition) {
        return alter(table, "ADD " + constraint(name, definition));
    }

    public static String dropConstraint(TableSpec.Name table, String name) {
        return alter(table, "DROP CONSTRAINT IF EXISTS " + Sql.name(name));
    }

    /** It holds for new rows at once. Before version 18, a partitioned table takes a foreign key only with its rows checked. */
    public static String addUnvalidated(TableSpec.Name table, LiveTable.Constraint constraint) {
        String unvalidated = addConstraint(table, constraint.name(), constraint.definition() + " NOT VALID");
        return constraint instanceof LiveTable.Check
                ? unvalidated
                : block("IF " + isPartitioned(table) + " THEN\n    "
                        + alter(table, "ADD\n        " + constraint(constraint.name(), constraint.definition()))
                        + ";\nELSE\n    " + unvalidated + ";\nEND IF;");
    }

    static String isPartitioned(TableSpec.Name table) {
        return "(SELECT relkind = 'p' FROM pg_class WHERE oid = " + oid(table) + ")";
    }

    public static String validate(TableSpec.Name table, String name) {
        return alter(table, "VALIDATE CONSTRAINT " + Sql.name(name));
    }

    private static String constraint(String name, String definition) {
        return "CONSTRAINT " + Sql.name(name) + " " + definition;
    }

    public static String block(String body) {
        return "DO $do$ BEGIN\n" + TextEscapes.sql(body).indent(4) + "END $do$";
    }

    public static String column(TableSpec table, TableSpec.Column column) {
        boolean serial = column.generation() == TableSpec.Generation.SERIAL;
        String collation = column.collation();
        String generated = column.generatedSql();
        String defaultSql = defaultOf(column);
        return column.sql() + " " + (serial ? serial(column.type()) : type(column.type()))
                + (collation == null ? "" : collate(collation))
                + (column.generation() == TableSpec.Generation.IDENTITY
                        ? identity("BY DEFAULT", start(table, column))
                        : "")
                + (generated == null ? "" : GeneratedDdl.clause(generated))
                + (defaultSql == null ? "" : " DEFAULT " + defaultSql)
                + (column.nullable() ? "" : " NOT NULL");
    }

    public static String collate(String collation) {
        return " COLLATE " + Sql.name(collation);
    }

    /** As it follows {@code DEFAULT}, which takes few operators without brackets. A null overrides a domain's default. */
    public static @Nullable String defaultOf(TableSpec.Column column) {
        if (saysNoDefault(column)) {
            return column.type().element().scalar().isEmpty() ? "NULL" : null;
        }
        return column.field().model().traits().sqlDefault() == null
                ? column.defaultSql()
                : "(" + column.defaultSql() + ")";
    }

    /** Whether it has {@code sqlDefault: "NULL"}. */
    public static boolean saysNoDefault(TableSpec.Column column) {
        return column.defaultSql() == null && column.field().model().traits().sqlDefault() != null;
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

    /** But for NOT NULL. */
    public static String column(LiveTable.Column column) {
        String typed = column.sql() + " " + column.typeSql();
        return switch (column.generation()) {
            case NONE -> typed + (column.defaultSql() == null ? "" : " DEFAULT " + column.defaultSql());
            case IDENTITY -> typed + identity("BY DEFAULT", column.start());
            case IDENTITY_ALWAYS -> typed + identity("ALWAYS", column.start());
            case SERIAL -> column.type() == null ? typed : column.sql() + " " + serial(column.type());
            case COMPUTED -> typed + GeneratedDdl.clause(requireNonNull(column.defaultSql()));
        };
    }

    private static String sequence(TableSpec.Name table, String column) {
        return "pg_get_serial_sequence(" + Sql.text(table.sql()) + ", " + Sql.text(column) + ")";
    }

    public static String alterSequence(TableSpec.Name table, String column, String action) {
        return block("EXECUTE 'ALTER SEQUENCE ' || " + sequence(table, column) + " || ' " + action + "';");
    }

    /** Whether the column has a sequence, and of which kind, is known only where the file runs. */
    public static String retypeSequence(TableSpec.Name table, String column, SqlType type) {
        String sequence = sequence(table, column);
        return block("IF " + sequence + " IS NOT NULL THEN\n    EXECUTE 'ALTER SEQUENCE ' || " + sequence + " || ' AS "
                + type(type) + "';\nEND IF;");
    }

    /** Moves a column's sequence to the start or past the stored keys, and never backwards. */
    public static String advanceSequence(TableSpec.Name table, String column, long start) {
        String sequence = sequence(table, column);
        return block("PERFORM setval(" + sequence + ",\n    greatest(" + start + ", max(" + Sql.name(column)
                + ") + 1, pg_sequence_last_value(" + sequence + ") + 1), false) FROM " + table.sql() + ";");
    }

    public static String definition(TableSpec.Check check) {
        return "CHECK (" + check.sql() + ")";
    }

    /** {@code RESTRICT} is never deferred, so a deferrable key refuses a delete by {@code NO ACTION}. */
    public static String definition(TableSpec table, TableSpec.ForeignKey key) {
        LiveTable.Action onUpdate = LiveTable.Action.of(key.onUpdate());
        LiveTable.Action onDelete = LiveTable.Action.of(key.onDelete());
        LiveTable.Timing timing = LiveTable.Timing.of(key.deferral());
        if (onDelete == LiveTable.Action.NO_ACTION && timing == LiveTable.Timing.NOT_DEFERRABLE) {
            onDelete = LiveTable.Action.RESTRICT;
        }
        return "FOREIGN KEY " + list(names(key.columns())) + " REFERENCES "
                + key.targetTable().sql() + " " + list(key.targetColumns())
                + (onUpdate == LiveTable.Action.NO_ACTION ? "" : " ON UPDATE " + onUpdate.sql())
                + " ON DELETE " + onDelete.sql() + only(names(TableMatch.nulled(table, key))) + timing.clause();
    }

    /** What follows {@code SET NULL}. */
    static String only(List<String> nulled) {
        return nulled.isEmpty() ? "" : " " + list(nulled);
    }

    /** With its keys, checks and indexes, and those of its foreign keys that are given. */
    public static List<String> create(TableSpec table, List<TableSpec.ForeignKey> foreignKeys) {
        List<String> parts = new ArrayList<>();
        List<String> after = new ArrayList<>();
        for (TableSpec.Column column : table.columns()) {
            parts.add(column(table, column));
            if (column.generation() == TableSpec.Generation.SERIAL && start(table, column) != 1) {
                after.add(
                        alterSequence(table.name(), column.name(), "START WITH " + start(table, column) + " RESTART"));
            }
        }
        parts.add(constraint(
                table.primaryKey().name(),
                "PRIMARY KEY " + list(names(table.primaryKey().columns()))));
        for (IndexForm form : IndexForm.allOf(table)) {
            IndexDdl index = IndexDdl.of(table, form);
            if (index.constraint()) {
                parts.add(constraint(index.name(), index.definition()));
            } else {
                after.add(index.create(""));
            }
        }
        table.checks().forEach(check -> parts.add(constraint(check.name(), definition(check))));
        foreignKeys.forEach(key -> parts.add(constraint(key.name(), definition(table, key))));
        List<String> statements = new ArrayList<>(createSchema(table.name().schema()));
        table.columns().forEach(column -> statements.addAll(extensionFor(column.type())));
        statements.add(createTable(table.name(), parts));
        statements.addAll(after);
        statements.addAll(PolicyDdl.of(table));
        return statements;
    }

    public static List<String> extensionFor(SqlType type) {
        return type.element().name().equals("citext") ? List.of(CITEXT) : List.of();
    }

    public static String lock(TableSpec.Name table, String mode) {
        return "LOCK TABLE " + table.sql() + " IN " + mode + " MODE";
    }

    /** As it is now, but empty and with no foreign keys. */
    public static List<String> recreate(LiveTable table) {
        List<String> parts = new ArrayList<>();
        List<String> statements = new ArrayList<>();
        for (LiveTable.Column column : table.columns()) {
            parts.add(column(column) + (column.nullable() ? "" : " NOT NULL"));
            if (column.generation() == LiveTable.Generation.SERIAL && column.start() != 1) {
                statements.add(alterSequence(table.name(), column.name(), "START WITH " + column.start() + " RESTART"));
            }
        }
        for (LiveTable.Constraint held : table.constraints()) {
            if (held instanceof LiveTable.Index index && !index.constraint()) {
                statements.add(index.definition());
            } else if (!(held instanceof LiveTable.ForeignKey)) {
                parts.add(constraint(held.name(), held.definition()));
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
        return List.of(block("IF to_regnamespace(" + Sql.text(name) + ") IS NULL THEN\n    CREATE SCHEMA " + name
                + ";\n    COMMENT ON SCHEMA " + name + " IS " + TypeCatalog.OURS + ";\nEND IF;"));
    }

    /** Only if {@link #createSchema} made it, and it is empty. */
    public static List<String> dropSchema(@Nullable String schema) {
        if (schema == null) {
            return List.of();
        }
        String name = Sql.name(schema);
        return List.of(block("IF obj_description(to_regnamespace(" + Sql.text(name) + "), 'pg_namespace') = "
                + TypeCatalog.OURS + " THEN\n    DROP SCHEMA " + name
                + ";\nEND IF;\nEXCEPTION WHEN dependent_objects_still_exist THEN NULL;"));
    }

    /** A null schema is the connection's own. */
    public static String move(TableSpec.Name table, @Nullable String schema) {
        return schema == null
                ? block("EXECUTE " + Sql.text(alter(table, "SET SCHEMA ")) + " || quote_ident(current_schema());")
                : alter(table, "SET SCHEMA " + Sql.name(schema));
    }
}
