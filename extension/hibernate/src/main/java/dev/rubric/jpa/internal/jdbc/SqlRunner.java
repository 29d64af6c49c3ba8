package dev.rubric.jpa.internal.jdbc;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGStatement;

/** Runs all the SQL that Rubric writes itself. */
public record SqlRunner(StatementSource source, boolean postgres) {
    private static final int FETCH_SIZE = 10_000;

    /** Takes the current row of a result. */
    public interface RowReader {
        void read(ResultSet row) throws SQLException;
    }

    /** Uses a statement while it is open. */
    private interface StatementWork<T> {
        T apply(PreparedStatement statement) throws SQLException;
    }

    /** On a plain connection to PostgreSQL, in a transaction. */
    public static SqlRunner on(Connection connection) throws SQLException {
        if (connection.getAutoCommit()) {
            throw new IllegalStateException("Rubric's statements need a transaction; turn auto-commit off");
        }
        return new SqlRunner(() -> connection, true);
    }

    public void execute(String sql) throws SQLException {
        execute(sql, List.of());
    }

    /** The parameters are text, which the server casts. Returns the number of rows changed. */
    public long execute(String sql, List<? extends @Nullable String> parameters) throws SQLException {
        return withText(sql, parameters, statement -> {
            source.execute(sql, statement::execute);
            return (long) statement.getUpdateCount();
        });
    }

    /** Returns the number of rows read. */
    public long query(String sql, List<? extends @Nullable String> parameters, RowReader reader) throws SQLException {
        return query(sql, parameters, FETCH_SIZE, reader);
    }

    long query(String sql, List<? extends @Nullable String> parameters, int fetchSize, RowReader reader)
            throws SQLException {
        return withText(sql, parameters, statement -> {
            statement.setFetchSize(fetchSize);
            return drain(source.execute(sql, statement::executeQuery), reader);
        });
    }

    /** The first column of each row. */
    public List<String> texts(String sql, List<String> parameters) throws SQLException {
        List<String> texts = new ArrayList<>();
        query(sql, parameters, row -> texts.add(row.getString(1)));
        return texts;
    }

    /** Whether a query gives any row. */
    public boolean exists(String sql, List<String> parameters) throws SQLException {
        return query(sql, parameters, row -> {}) > 0;
    }

    public void query(BoundSql sql, RowReader reader) throws SQLException {
        String text = sql.text();
        prepared(text, null, statement -> {
            sql.bind(statement, postgres);
            return drain(source.execute(text, statement::executeQuery), reader);
        });
    }

    /** Returns the number of rows changed. */
    public int execute(BoundSql sql) throws SQLException {
        return execute(sql, null, row -> {});
    }

    /** With a key column, the reader gets the value that the database gave it. */
    public int execute(BoundSql sql, @Nullable String keyColumn, RowReader key) throws SQLException {
        String text = sql.text();
        return prepared(text, keyColumn, statement -> {
            sql.bind(statement, postgres);
            int count = source.execute(text, statement::executeUpdate);
            if (keyColumn != null) {
                drain(statement.getGeneratedKeys(), key);
            }
            return count;
        });
    }

    /** Whether the transaction reads from one snapshot, and so cannot see what others have committed since. */
    public boolean hasFixedSnapshot() throws SQLException {
        return exists(
                "SELECT 1 WHERE current_setting('transaction_isolation') IN ('repeatable read', 'serializable')",
                List.of());
    }

    private <T> T withText(String sql, List<? extends @Nullable String> parameters, StatementWork<T> work)
            throws SQLException {
        return prepared(sql, null, statement -> {
            // A statement kept by the server would outlive the transaction, with a plan made for the table's old size.
            if (postgres && statement.isWrapperFor(PGStatement.class)) {
                statement.unwrap(PGStatement.class).setPrepareThreshold(0);
            }
            for (int i = 0; i < parameters.size(); i++) {
                statement.setObject(i + 1, parameters.get(i), postgres ? Types.OTHER : Types.VARCHAR);
            }
            return work.apply(statement);
        });
    }

    private <T> T prepared(String sql, @Nullable String keyColumn, StatementWork<T> work) throws SQLException {
        PreparedStatement statement = source.prepare(sql, keyColumn);
        try {
            return work.apply(statement);
        } finally {
            source.release(statement);
        }
    }

    private static long drain(ResultSet rows, RowReader reader) throws SQLException {
        try (rows) {
            long count = 0;
            for (; rows.next(); count++) {
                reader.read(rows);
            }
            return count;
        }
    }
}
