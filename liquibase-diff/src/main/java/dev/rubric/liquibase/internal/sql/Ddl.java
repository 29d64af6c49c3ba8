package dev.rubric.liquibase.internal.sql;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The DDL of columns and constraints, and the pieces that all statements share. */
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

    private Ddl() {}

    public static String type(SqlType type) {
        return type.isArray() ? type(type.element()) + "[]" : USUAL_NAMES.getOrDefault(type.name(), type.toString());
    }

    public static String oid(TableSpec.Name table) {
        return SqlText.quoted(table.sql()) + "::regclass";
    }

    public static String texts(Collection<String> texts) {
        return texts.stream().map(SqlText::quoted).collect(Collectors.joining(", ", "ARRAY[", "]"));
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

    static String constraint(String name, String definition) {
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
        return column.sql() + " " + (serial ? SequenceDdl.serial(column.type()) : type(column.type()))
                + (collation == null ? "" : collate(collation))
                + (column.generation() == TableSpec.Generation.IDENTITY
                        ? SequenceDdl.identity("BY DEFAULT", SequenceDdl.start(table, column))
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

    /** But for NOT NULL. */
    public static String column(LiveTable.Column column) {
        String typed = column.sql() + " " + column.typeSql();
        return switch (column.generation()) {
            case NONE -> typed + (column.defaultSql() == null ? "" : " DEFAULT " + column.defaultSql());
            case IDENTITY -> typed + SequenceDdl.identity("BY DEFAULT", column.start());
            case IDENTITY_ALWAYS -> typed + SequenceDdl.identity("ALWAYS", column.start());
            case SERIAL -> column.type() == null ? typed : column.sql() + " " + SequenceDdl.serial(column.type());
            case COMPUTED -> typed + GeneratedDdl.clause(requireNonNull(column.defaultSql()));
        };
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

    public static List<String> extensionFor(SqlType type) {
        return type.element().name().equals("citext") ? List.of(CITEXT) : List.of();
    }

    public static String lock(TableSpec.Name table, String mode) {
        return "LOCK TABLE " + table.sql() + " IN " + mode + " MODE";
    }
}
