package dev.rubric.liquibase.internal.run;

import dev.rubric.liquibase.internal.run.RunOptions.MissingSchema;
import dev.rubric.liquibase.internal.sql.CitusDdl;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A connection as a command needs it: in autocommit, in its database schema, and reading what is committed. It may
 * belong to a pool, so closing this puts back every setting, whether Rubric or a changeset changed it.
 */
public final class MigrationSession implements AutoCloseable {
    /** The role comes first, since it decides what else may be set. */
    private static final String SETTINGS = """
            SELECT 'role', current_setting('role')
            UNION ALL SELECT name, current_setting(name) FROM pg_catalog.pg_settings
            WHERE context IN ('user', 'superuser') AND name !~ '^transaction_'""";

    private final Connection connection;
    private final boolean autoCommit;
    private final Map<String, String> found;
    private @Nullable DatabaseSchema borrowed;

    public MigrationSession(Connection connection) throws SQLException {
        this.connection = connection;
        this.autoCommit = connection.getAutoCommit();
        connection.setAutoCommit(true);
        this.found = settings();
    }

    public void setUp(RunOptions options) throws SQLException {
        // Under a stricter level, a check that waited for a lock would not see what its holder wrote.
        PlainStatements.set(connection, "default_transaction_isolation", "read committed");
        if (found.containsKey(CitusDdl.MODE)) {
            PlainStatements.set(connection, CitusDdl.MODE, CitusDdl.SEQUENTIAL);
        }
        if (options.schema() != null) {
            DatabaseSchema schema = new DatabaseSchema(options.schema());
            boolean created = options.ifMissing() != MissingSchema.REFUSE && schema.create(connection);
            if (created && options.ifMissing() == MissingSchema.CREATE_AND_DROP) {
                borrowed = schema;
            }
            schema.enter(connection);
        }
    }

    private Map<String, String> settings() throws SQLException {
        Map<String, String> settings = new LinkedHashMap<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(SETTINGS)) {
            while (rows.next()) {
                settings.put(rows.getString(1), rows.getString(2));
            }
        }
        return settings;
    }

    @Override
    public void close() throws SQLException {
        if (connection.isClosed()) {
            return;
        }
        if (!connection.getAutoCommit()) {
            connection.rollback();
            connection.setAutoCommit(true);
        }
        Map<String, String> left = settings();
        for (Map.Entry<String, String> setting : found.entrySet()) {
            if (!setting.getValue().equals(left.getOrDefault(setting.getKey(), setting.getValue()))) {
                PlainStatements.set(connection, setting.getKey(), setting.getValue());
            }
        }
        if (borrowed != null) {
            borrowed.dropEmpty(connection);
        }
        connection.setAutoCommit(autoCommit);
    }
}
