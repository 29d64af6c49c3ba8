package dev.rubric.liquibase.internal.run;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** One-line statements. */
public final class PlainStatements {
    private PlainStatements() {}

    public static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.setEscapeProcessing(false);
            statement.execute(sql);
        }
    }

    /** The first column of each row, but for nulls. Statements that give no rows may come before the query. */
    public static List<String> texts(Connection connection, String sql, String... parameters) throws SQLException {
        // Without parameters, a question mark is an operator.
        try (Statement statement =
                parameters.length == 0 ? connection.createStatement() : connection.prepareStatement(sql)) {
            boolean found;
            if (statement instanceof PreparedStatement prepared && parameters.length > 0) {
                for (int i = 0; i < parameters.length; i++) {
                    prepared.setString(i + 1, parameters[i]);
                }
                found = prepared.execute();
            } else {
                statement.setEscapeProcessing(false);
                found = statement.execute(sql);
            }
            while (!found && statement.getUpdateCount() != -1) {
                found = statement.getMoreResults();
            }
            List<String> texts = new ArrayList<>();
            try (ResultSet rows = statement.getResultSet()) {
                while (rows.next()) {
                    String text = rows.getString(1);
                    if (text != null) {
                        texts.add(text);
                    }
                }
            }
            return texts;
        }
    }

    static String setting(Connection connection, String name) throws SQLException {
        return texts(connection, "SELECT current_setting(?)", name).get(0);
    }

    /** Changes a setting for the session. */
    public static void set(Connection connection, String setting, String value) throws SQLException {
        texts(connection, "SELECT set_config(?, ?, false)", setting, value);
    }

    public static boolean holds(Connection connection, String condition) throws SQLException {
        return !texts(connection, "SELECT 1 WHERE " + condition).isEmpty();
    }
}
