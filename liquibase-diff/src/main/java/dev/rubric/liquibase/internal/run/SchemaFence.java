package dev.rubric.liquibase.internal.run;

import dev.rubric.internal.bridge.FailureCauses;
import dev.rubric.internal.table.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Keeps the changesets of one database schema from the tables of the schemas behind it on the search path, which are
 * there for their types and functions. PostgreSQL has one path for both, so each of those tables is hidden by a
 * temporary type of its name, which no statement can read or write.
 */
final class SchemaFence {
    private static final String WRONG_OBJECT_TYPE = "42809";
    private static final String UNDEFINED_TABLE = "42P01";
    private static final String BEHIND =
            "SELECT quote_ident(name) FROM unnest((current_schemas(false))[2:]) AS name" + " WHERE name !~ '^pg_'";
    private static final String SHARES_FUNCTIONS = "EXISTS (SELECT FROM pg_proc p JOIN pg_namespace n"
            + " ON n.oid = p.pronamespace WHERE " + DatabaseSchema.IS_BEHIND + ")";

    private static final String HIDDEN =
            "SELECT relname FROM pg_class WHERE relnamespace = pg_my_temp_schema() AND relkind = 'c' AND relnatts = 0";

    private final Connection connection;
    private final DatabaseSchema schema;
    private final String path;
    private final boolean mayHide;
    private Set<String> hidden = Set.of();

    /** The connection must be in autocommit, and in the schema. */
    SchemaFence(Connection connection, DatabaseSchema schema) throws SQLException {
        this.connection = connection;
        this.schema = schema;
        this.mayHide = PlainStatements.holds(connection, "has_database_privilege(current_database(), 'TEMPORARY')");
        List<String> behind = PlainStatements.texts(connection, BEHIND);
        List<String> schemas = new ArrayList<>(List.of(Sql.name(schema.name()), "pg_temp"));
        if (mayHide
                || PlainStatements.texts(connection, DatabaseSchema.RELATIONS_BEHIND)
                        .isEmpty()) {
            schemas.addAll(behind);
        } else if (PlainStatements.holds(connection, SHARES_FUNCTIONS)) {
            throw MigrationStop.refused("The changesets of " + Sql.name(schema.name()) + " may need the functions of "
                    + String.join(", ", behind) + ", but must not see the tables there. For that, grant this role"
                    + " TEMPORARY on the database. Nothing was changed.");
        }
        this.path = String.join(", ", schemas);
        restorePath();
    }

    /**
     * Hides these of the names that the schema lacks, and no others. A name that it has is never hidden, since temporary
     * objects come first on a search path that a changeset sets itself.
     */
    void hide(Predicate<String> wanted) throws SQLException {
        if (!mayHide) {
            return;
        }
        hidden = schema.strayNames(connection).stream().filter(wanted).collect(Collectors.toSet());
        Set<String> present = Set.copyOf(PlainStatements.texts(connection, HIDDEN));
        for (String name : present) {
            if (!hidden.contains(name)) {
                PlainStatements.execute(connection, "DROP TYPE pg_temp." + Sql.name(name));
            }
        }
        for (String name : hidden) {
            if (!present.contains(name)) {
                PlainStatements.execute(connection, "CREATE TYPE pg_temp." + Sql.name(name) + " AS ()");
            }
        }
    }

    void restorePath() throws SQLException {
        PlainStatements.set(connection, "search_path", path);
    }

    /** A statement that met a hidden table is told that the table is missing. */
    Exception explain(Exception failure) {
        List<String> complaints = FailureCauses.of(failure)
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
}
