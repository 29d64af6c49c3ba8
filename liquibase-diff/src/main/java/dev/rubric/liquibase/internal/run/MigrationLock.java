package dev.rubric.liquibase.internal.run;

import dev.rubric.internal.table.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/**
 * Keeps other migrations of the connection's current schema out. An advisory lock does that among Rubric's runners, and
 * ends with its session however that dies. The row of Liquibase's lock table, which outlives a kill, is taken only to
 * keep stock Liquibase out as well.
 */
public final class MigrationLock implements AutoCloseable {
    /** Release 0.1.0 takes this one alone, for the whole database. Later ones share it, and lock their schema. */
    private static final long DATABASE_KEY = 0x7275627269630002L;

    private static final int SCHEMA_KEYS = 0x72756272;
    private static final Duration PAUSE = Duration.ofMillis(100);
    /** As long as Liquibase itself waits. */
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    /**
     * A live Liquibase may be quiet for any time, so its row is taken only when no session is left that could be it:
     * all are Rubric's runners, or have run nothing since they connected.
     */
    private static final String TAKE_ROW = """
            UPDATE %s SET locked = true, lockgranted = now(), lockedby = 'rubric'
            WHERE id = 1 AND (NOT locked OR lockedby = 'rubric' OR NOT EXISTS (
                SELECT FROM pg_stat_activity a
                WHERE datname = current_database() AND usesysid IS NOT NULL AND pid <> pg_backend_pid()
                    AND NOT EXISTS (SELECT FROM pg_locks l WHERE l.pid = a.pid AND locktype = 'advisory'
                        AND (classid::bigint << 32 | objid::bigint) = %s)
                    AND (state IS DISTINCT FROM 'idle' OR query !~ '^$|^SET (application_name|extra_float_digits) ')))
            RETURNING id""";

    private final Connection connection;
    private final Consumer<String> onWait;
    private final String table;
    private final String schemaKey;
    private boolean waited;
    private boolean hasRow;

    /** Waits for its turn. The connection must be in autocommit. */
    public MigrationLock(Connection connection, Consumer<String> onWait) throws SQLException {
        this.connection = connection;
        this.onWait = onWait;
        String schema = PlainStatements.texts(connection, "SELECT current_schema()").stream()
                .findFirst()
                .orElseThrow(() -> MigrationStop.invalid("No schema on the connection's search path exists, or this"
                        + " role may use none. Create one, or name one with --db-schema."));
        this.table = Sql.name(schema) + ".databasechangeloglock";
        this.schemaKey = SCHEMA_KEYS + ", " + schema.hashCode();
        await("pg_try_advisory_lock_shared(" + DATABASE_KEY + ")");
        try {
            await("pg_try_advisory_lock(" + schemaKey + ")");
        } catch (SQLException | RuntimeException failure) {
            leaveDatabase();
            throw failure;
        }
    }

    /** Whether any of Rubric's runners is at work in the connection's database. It takes no lock itself. */
    public static boolean isTaken(Connection connection) throws SQLException {
        return PlainStatements.holds(
                connection,
                "EXISTS (SELECT FROM pg_locks l JOIN pg_database d ON d.oid = l.database WHERE locktype = 'advisory'"
                        + " AND datname = current_database() AND (classid::bigint << 32 | objid::bigint) = "
                        + DATABASE_KEY + ")");
    }

    /** A wait inside the server would hold a snapshot, for which the holder's concurrent index build waits in turn. */
    private void await(String attempt) throws SQLException {
        while (!PlainStatements.holds(connection, attempt)) {
            if (!waited) {
                waited = true;
                onWait.accept("Waiting for another migration of this database to end");
            }
            pause();
        }
    }

    private void leaveDatabase() throws SQLException {
        PlainStatements.execute(connection, "SELECT pg_advisory_unlock_shared(" + DATABASE_KEY + ")");
    }

    /** Liquibase's lock table must exist. It leaves the connection in autocommit. */
    void excludeStockLiquibase() throws SQLException {
        connection.setAutoCommit(true);
        String takeRow = TAKE_ROW.formatted(table, DATABASE_KEY);
        for (long tries = 0; PlainStatements.texts(connection, takeRow).isEmpty(); tries++) {
            if (tries == 0) {
                onWait.accept("Waiting for Liquibase's lock, held by " + holder());
            } else if (tries > PATIENCE.dividedBy(PAUSE)) {
                throw MigrationStop.refused("Liquibase's lock is still held by " + holder()
                        + ". If that process is gone, run: UPDATE " + table + " SET locked = false");
            }
            pause();
        }
        hasRow = true;
    }

    private String holder() throws SQLException {
        List<String> holders = PlainStatements.texts(connection, "SELECT lockedby FROM " + table);
        return holders.isEmpty() ? "an unknown process" : holders.get(0);
    }

    private static void pause() {
        try {
            Thread.sleep(PAUSE.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new MigrationStop(MigrationStop.Reason.FAILED, "Interrupted while waiting for another migration", e);
        }
    }

    /** Ends any open transaction and lets go of Liquibase's lock. */
    public void releaseRow() throws SQLException {
        if (!connection.getAutoCommit()) {
            connection.rollback();
            connection.setAutoCommit(true);
        }
        if (hasRow) {
            hasRow = false;
            PlainStatements.execute(
                    connection,
                    "UPDATE " + table
                            + " SET locked = false, lockgranted = NULL, lockedby = NULL WHERE lockedby = 'rubric'");
        }
    }

    @Override
    public void close() throws SQLException {
        try {
            releaseRow();
        } finally {
            PlainStatements.execute(connection, "SELECT pg_advisory_unlock(" + schemaKey + ")");
            leaveDatabase();
        }
    }
}
