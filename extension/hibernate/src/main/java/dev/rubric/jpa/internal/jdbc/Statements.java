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

/** Runs SQL whose parameters are all text, which the server casts. */
public final class Statements {
    private static final int FETCH_SIZE = 10_000;

    private final Connection connection;

    /** Takes the current row of a result. */
    public interface RowReader {
        void read(ResultSet row) throws SQLException;
    }

    public Statements(Connection connection) {
        this.connection = connection;
    }

    public Connection connection() {
        return connection;
    }

    /** Returns the number of rows changed. */
    public long execute(String sql, List<? extends @Nullable String> parameters) throws SQLException {
        try (PreparedStatement statement = prepare(sql, parameters)) {
            statement.execute();
            return statement.getLargeUpdateCount();
        }
    }

    public void query(String sql, List<? extends @Nullable String> parameters, RowReader reader) throws SQLException {
        try (PreparedStatement statement = prepare(sql, parameters)) {
            statement.setFetchSize(FETCH_SIZE);
            try (ResultSet rows = statement.executeQuery()) {
                while (rows.next()) {
                    reader.read(rows);
                }
            }
        }
    }

    /** The first column of each row. */
    public List<String> texts(String sql, List<String> parameters) throws SQLException {
        List<String> texts = new ArrayList<>();
        query(sql, parameters, row -> texts.add(row.getString(1)));
        return texts;
    }

    public PreparedStatement prepare(String sql, List<? extends @Nullable String> parameters) throws SQLException {
        PreparedStatement statement = connection.prepareStatement(sql);
        try {
            // A statement kept by the server would outlive the transaction, with a plan made for the table's old size.
            if (statement.isWrapperFor(PGStatement.class)) {
                statement.unwrap(PGStatement.class).setPrepareThreshold(0);
            }
            for (int i = 0; i < parameters.size(); i++) {
                statement.setObject(i + 1, parameters.get(i), Types.OTHER);
            }
            return statement;
        } catch (SQLException failure) {
            statement.close();
            throw failure;
        }
    }
}
