package dev.rubric.jpa.internal.jdbc;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Where statements are prepared: in a Hibernate session, or on the command's plain connection. */
public interface StatementSource {
    Connection connection();

    /** With a key column, the statement gives that column's generated values. */
    default PreparedStatement prepare(String sql, @Nullable String keyColumn) throws SQLException {
        return keyColumn == null
                ? connection().prepareStatement(sql)
                : connection().prepareStatement(sql, new String[] {keyColumn});
    }

    default void release(PreparedStatement statement) throws SQLException {
        statement.close();
    }

    /** Makes known a statement that the driver runs without preparing it, and returns the text to run. */
    default String announce(String sql) {
        return sql;
    }

    default <T> T execute(String sql, Execution<T> execution) throws SQLException {
        return execution.run();
    }

    /** Whether the transaction has a timeout, which only a prepared statement can heed. */
    default boolean hasTimeout() {
        return false;
    }

    /** Whether the transaction may commit in two phases, which rules out temporary tables. */
    default boolean isDistributed() {
        return false;
    }

    /** Keeps a transaction from committing whose work could not be undone. */
    default void doom() {}

    /** The call that sends a statement. */
    interface Execution<T> {
        T run() throws SQLException;
    }
}
