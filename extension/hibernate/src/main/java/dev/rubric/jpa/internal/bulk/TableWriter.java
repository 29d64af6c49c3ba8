package dev.rubric.jpa.internal.bulk;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.jdbc.Statements;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collection;
import java.util.Iterator;

/**
 * Writes to one PostgreSQL table in the caller's transaction, which a refusal leaves as it was. It is immutable, and
 * needs no Hibernate.
 */
public final class TableWriter {
    private final Layout layout;

    public TableWriter(TableSpec table) {
        this.layout = new Layout(table);
    }

    /** Rows that are not in a collection are all read before any is written, so they may come from this connection. */
    public WriteResult write(Connection connection, Operation operation, Iterable<?> rows, BulkOptions options)
            throws SQLException {
        return write(connection, Job.of(layout, operation, options), rows.iterator(), rows instanceof Collection);
    }

    /** For rows that are read with no use of the connection, and so can be read while the server works. */
    public WriteResult load(Connection connection, Operation operation, Iterator<?> rows, BulkOptions options)
            throws SQLException {
        return write(connection, Job.of(layout, operation, options), rows, true);
    }

    private WriteResult write(Connection connection, Job job, Iterator<?> rows, boolean detached) throws SQLException {
        requireTransaction(connection);
        try (Input input = new Input(job, rows)) {
            // The application's hooks and rules may use the connection too, which a COPY would hold.
            if (!detached || layout.schema.hasBehaviour()) {
                input.rewind();
            }
            return new Write(job, connection, input).run();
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
