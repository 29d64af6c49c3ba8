package dev.rubric.liquibase.internal.run;

import dev.rubric.internal.model.Names;
import dev.rubric.internal.table.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A database schema, by its exact name. */
public record DatabaseSchema(String name) {
    /** The schemas in which the session finds types and functions, and the one that extensions usually go to. */
    private static final String SHARED = """
            SELECT nspname FROM pg_namespace n
            WHERE nspname !~ '^pg_' AND nspname <> ? AND (nspname = ANY (current_schemas(false))
                OR nspname = 'public')
            ORDER BY array_position(current_schemas(false), nspname)""";

    /** Holds for a {@code pg_namespace n} that is on the search path, after the current schema. */
    static final String IS_BEHIND = "n.nspname = ANY ((current_schemas(false))[2:]) AND n.nspname !~ '^pg_'";

    /** The names of the tables, views, indexes and sequences there, but for those of extensions. */
    static final String RELATIONS_BEHIND = "SELECT DISTINCT c.relname FROM pg_class c JOIN pg_namespace n"
            + " ON n.oid = c.relnamespace WHERE c.relkind <> 'c' AND " + IS_BEHIND + " AND NOT EXISTS (SELECT FROM"
            + " pg_depend e WHERE (e.classid, e.objid, e.deptype) = (c.tableoid, c.oid, 'e'))";

    public DatabaseSchema {
        // PostgreSQL would cut a longer name, and two tenants might then share a schema.
        if (name.isEmpty() || name.indexOf(0) >= 0 || Names.byteLength(name) > Names.MAX_BYTES) {
            throw MigrationStop.invalid("The name of a database schema has 1 to " + Names.MAX_BYTES + " bytes, and "
                    + Sql.name(name) + " does not.");
        } else if (!name.equals(name.trim())) {
            throw MigrationStop.invalid(
                    "The name of the database schema " + Sql.name(name) + " must not begin or end with a space.");
        } else if (name.startsWith("pg_") || name.equals("information_schema") || name.equals("$user")) {
            throw MigrationStop.invalid("PostgreSQL reserves the name " + Sql.name(name) + ". Use another schema.");
        }
    }

    private boolean exists(Connection connection) throws SQLException {
        return !PlainStatements.texts(connection, "SELECT 1 FROM pg_namespace WHERE nspname = ?", name)
                .isEmpty();
    }

    /** Whether it was missing. */
    boolean create(Connection connection) throws SQLException {
        if (exists(connection)) {
            return false;
        }
        try {
            PlainStatements.execute(connection, "CREATE SCHEMA " + Sql.name(name));
            return true;
        } catch (SQLException failure) {
            // Another node may have been quicker.
            if (!exists(connection)) {
                throw failure;
            }
            return false;
        }
    }

    void dropEmpty(Connection connection) throws SQLException {
        PlainStatements.execute(connection, "DROP SCHEMA IF EXISTS " + Sql.name(name));
    }

    /** Stops unless it exists and the role may use it: the search path silently skips any other. */
    private void require(Connection connection) throws SQLException {
        if (!exists(connection)) {
            List<String> alike = PlainStatements.texts(
                    connection, "SELECT nspname FROM pg_namespace WHERE lower(nspname) = lower(?)", name);
            throw MigrationStop.invalid("The database has no schema " + Sql.name(name) + ". "
                    + (alike.isEmpty()
                            ? "Check the name; `rubric migrate` creates a schema that is missing."
                            : "The name is case-sensitive: did you mean " + Sql.name(alike.get(0)) + "?"));
        } else if (PlainStatements.texts(connection, "SELECT 1 WHERE has_schema_privilege(?, 'USAGE')", name)
                .isEmpty()) {
            throw new MigrationStop(
                    MigrationStop.Reason.FAILED,
                    "This role may not use the database schema " + Sql.name(name) + ". Grant it USAGE there.",
                    null);
        }
    }

    /** Of a session that has entered it, the names that it lacks and that would reach another schema's table. */
    public List<String> strayNames(Connection connection) throws SQLException {
        return PlainStatements.texts(
                connection,
                RELATIONS_BEHIND + " AND to_regclass(format('%I.%I', current_schema(), c.relname)) IS NULL");
    }

    /** Makes it the session's current schema. The session's own stay behind it, for their types and functions. */
    public void enter(Connection connection) throws SQLException {
        require(connection);
        List<String> path = new ArrayList<>(List.of(name));
        path.addAll(PlainStatements.texts(connection, SHARED, name));
        PlainStatements.set(
                connection, "search_path", path.stream().map(Sql::name).collect(Collectors.joining(", ")));
    }
}
