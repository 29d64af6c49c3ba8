package dev.rubric.jpa.internal.bulk;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;

/** A savepoint that undoes what was done since, unless that is kept. */
final class Checkpoint implements AutoCloseable {
    private final Connection connection;
    private final Savepoint savepoint;
    private boolean kept;

    Checkpoint(Connection connection) throws SQLException {
        this.connection = connection;
        this.savepoint = connection.setSavepoint();
    }

    void keep() {
        kept = true;
    }

    @Override
    public void close() throws SQLException {
        if (!kept) {
            connection.rollback(savepoint);
        }
        connection.releaseSavepoint(savepoint);
    }
}
