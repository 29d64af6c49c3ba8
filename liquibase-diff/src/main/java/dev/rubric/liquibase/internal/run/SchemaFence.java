package dev.rubric.liquibase.internal.run;

import dev.rubric.internal.table.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Keeps the changesets of one database schema from the tables of the schemas behind it on the search path, which are
 * there for their types and functions. PostgreSQL has one path for both, so each of those tables is hidden by a
 * temporary type of its name, which no statement can read or write.
 */
final class SchemaFence {
    private static final String WRONG_OBJECT_TYPE = "42809";
    private static final String UNDEFINED_TABLE = "42P01";
    private static final int DEEPEST_CAUSE = 20;

    private static final String BEHIND = "SELECT quote_ident(name) FROM unnest((current_schemas(false))[2:]) AS name"
            + " WHERE name !~ '^pg_'";
    private static final String SHARES_FUNCTIONS = "EXISTS (SELECT FROM pg_proc p JOIN pg_namespace n"
            + " ON n.oid = p.pronamespace WHERE " + DatabaseSchema.IS_BEHIND + ")";

    private final Connection connection;
    private final DatabaseSchema schema;
    private final List<String> hidden = new ArrayList<>();
    private String path;

    SchemaFence(Connection connection, DatabaseSchema schema) {
        this.connection = connection;
        this.schema = schema;
        this.path = Sql.name(schema.name());
    }

    /** The connection must be in autocommit, and in the schema. */
    void raise() throws SQLException {
        List<String> behind = PlainStatements.texts(connection, BEHIND);
        List<String> names = PlainStatements.texts(connection, DatabaseSchema.RELATIONS_BEHIND);
        if (names.isEmpty()) {
            behind.forEach(name -> path += ", " + name);
        } else if (PlainStatements.holds(connection, "has_database_privilege(current_database(), 'TEMPORARY')")) {
            for (String name : names) {
                PlainStatements.execute(connection, "CREATE TYPE pg_temp." + Sql.name(name) + " AS ()");
                hidden.add(name);
            }
            path += ", pg_temp, " + String.join(", ", behind);
        } else if (PlainStatements.holds(connection, SHARES_FUNCTIONS)) {
            throw MigrationStop.refused("The changesets of " + Sql.name(schema.name()) + " may need the functions of "
                    + String.join(", ", behind) + ", and must be kept from the tables there. For that, grant this role"
                    + " TEMPORARY on the database. Nothing was changed.");
        }
        restorePath();
    }

    void restorePath() throws SQLException {
        PlainStatements.set(connection, "search_path", path);
    }

    /** A statement that met a hidden table is told that the table is missing. */
    Exception explain(Exception failure) {
        List<String> complaints = Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(DEEPEST_CAUSE)
                .filter(cause -> cause instanceof SQLException sql && WRONG_OBJECT_TYPE.equals(sql.getSQLState()))
                .map(cause -> String.valueOf(cause.getMessage()))
                .toList();
        for (String name : hidden) {
            if (complaints.stream().anyMatch(complaint -> complaint.contains('"' + name + '"'))) {
                SQLException missing = new SQLException(
                        "The database schema " + Sql.name(schema.name()) + " has no " + Sql.name(name)
                                + ". If that of another schema is meant, write the schema's name before it.",
                        UNDEFINED_TABLE);
                missing.addSuppressed(failure);
                return missing;
            }
        }
        return failure;
    }

    /** The connection must be in autocommit. */
    void lower() throws SQLException {
        for (String name : hidden) {
            PlainStatements.execute(connection, "DROP TYPE IF EXISTS pg_temp." + Sql.name(name));
        }
    }
}
