package dev.rubric.jpa.internal.bulk;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.jdbc.Statements;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/**
 * Writes to one PostgreSQL table in the caller's transaction, which a refusal leaves as it was. It is immutable, and
 * needs no Hibernate.
 */
public final class TableWriter {
    private final Layout layout;

    public TableWriter(TableSpec table) {
        this.layout = new Layout(table);
    }

    /** Rows that are not in a list are all read before any is written, so they may come from this connection. */
    public WriteResult write(Connection connection, Operation operation, Iterable<?> rows, BulkOptions options)
            throws SQLException {
        return write(connection, Job.of(layout, operation, options), rows, rows instanceof List);
    }

    /**
     * For a transaction that does nothing else, and rows that can be read again, by another thread while the server
     * works. It {@linkplain #checkAtOnce defers no constraint}.
     */
    public WriteResult load(Connection connection, Operation operation, Iterable<?> rows, BulkOptions options)
            throws SQLException {
        Job job = Job.of(layout, operation, options);
        requireTransaction(connection);
        checkAtOnce(connection);
        return write(connection, job, rows, true);
    }

    /** For the rest of the transaction, a deferred constraint refuses at once, while its row can still be named. */
    public static void checkAtOnce(Connection connection) throws SQLException {
        new Statements(connection).execute("SET CONSTRAINTS ALL IMMEDIATE", List.of());
    }

    private WriteResult write(Connection connection, Job job, Iterable<?> rows, boolean repeatable)
            throws SQLException {
        // Code of the application's runs once, and before a COPY holds the connection that it may use.
        boolean readFirst = !repeatable || layout.hasBehaviour;
        try (Feed feed = new Feed(job, readFirst ? new Input(job, rows.iterator()) : new Input(job, rows))) {
            requireTransaction(connection);
            if (readFirst) {
                feed.rewind();
            }
            return new Write(job, connection, feed).run();
        }
    }

    /** Saves or upserts one record. It validates, and leaves the hooks to its caller. */
    public Saved saveOne(Connection connection, Operation operation, ArrayRecord record) throws SQLException {
        requireTransaction(connection);
        return new SingleWrite(Job.of(layout, operation, BulkOptions.defaults()), connection).save(record);
    }

    /** Moves the sequence of a generated key, where there is one, past a key that is about to be inserted. */
    public void passGivenKey(Connection connection, long key) throws SQLException {
        new NewKeys(layout, new Statements(connection)).pass(key);
    }

    private void requireTransaction(Connection connection) throws SQLException {
        if (connection.getAutoCommit()) {
            throw new IllegalStateException(
                    "Writing to " + layout.spec.name() + " needs a transaction; turn auto-commit off");
        }
    }
}
