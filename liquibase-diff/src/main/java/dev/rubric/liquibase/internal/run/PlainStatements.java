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

    /** The first column of each row, but for nulls. */
    public static List<String> texts(Connection connection, String sql, String... parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setString(i + 1, parameters[i]);
            }
            List<String> texts = new ArrayList<>();
            try (ResultSet rows = statement.executeQuery()) {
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
