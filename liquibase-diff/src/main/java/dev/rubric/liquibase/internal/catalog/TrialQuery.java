package dev.rubric.liquibase.internal.catalog;

import dev.rubric.internal.table.TableSpec;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.Optional;

/** Asks about something that the user wrote. PostgreSQL may refuse it, which leaves the transaction usable. */
public final class TrialQuery {
    private static final String REFUSAL = "(0A|22|23|3F|42)...";

    private TrialQuery() {}

    /** Whether stored rows can be given this value in a query: it is valid here, and calls no volatile function. */
    public static boolean isSteady(Connection connection, String value, TableSpec.Name table) throws SQLException {
        String plan = "EXPLAIN (FORMAT JSON) WITH steady AS (SELECT " + value + " FROM json_populate_record(NULL::"
                + table.sql() + ", NULL) AS stored) TABLE steady";
        // Only a volatile function keeps the planner from inlining the WITH query.
        return text(connection, plan)
                .filter(nodes -> !nodes.contains("\"CTE Scan\""))
                .isPresent();
    }

    /** The first value; empty if it is null or the query is refused. */
    public static Optional<String> text(Connection connection, String sql) throws SQLException {
        Savepoint before = connection.getAutoCommit() ? null : connection.setSavepoint();
        Optional<String> text = Optional.empty();
        try (Statement statement = connection.createStatement()) {
            statement.setEscapeProcessing(false);
            try (ResultSet rows = statement.executeQuery(sql)) {
                text = rows.next() ? Optional.ofNullable(rows.getString(1)) : text;
            }
        } catch (SQLException failure) {
            if (!String.valueOf(failure.getSQLState()).matches(REFUSAL)) {
                throw failure;
            } else if (before != null) {
                connection.rollback(before);
            }
        }
        if (before != null) {
            connection.releaseSavepoint(before);
        }
        return text;
    }
}
