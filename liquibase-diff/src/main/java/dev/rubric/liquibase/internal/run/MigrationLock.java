package dev.rubric.liquibase.internal.run;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/**
 * Keeps other migrations out. An advisory lock does that among Rubric's runners, and ends with its session however that
 * dies. The row of Liquibase's lock table, which outlives a kill, is taken only to keep stock Liquibase out as well.
 */
public final class MigrationLock implements AutoCloseable {
    private static final long KEY = 0x7275627269630002L;
    private static final String TRY = "pg_try_advisory_lock(" + KEY + ")";
    private static final Duration PAUSE = Duration.ofMillis(100);
    /** As long as Liquibase itself waits. */
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    /** A running Liquibase is never quiet for long. The state of another role's session may be hidden. */
    private static final String TAKE_ROW = """
            UPDATE databasechangeloglock SET locked = true, lockgranted = now(), lockedby = 'rubric'
            WHERE id = 1 AND (NOT locked OR lockedby = 'rubric' OR NOT EXISTS (
                SELECT FROM pg_stat_activity
                WHERE datname = current_database() AND pid <> pg_backend_pid() AND usesysid IS NOT NULL
                    AND strpos(query, '%s') = 0
                    AND (state IS DISTINCT FROM 'idle' OR state_change > now() - interval '10 seconds')))
            RETURNING id""".formatted(TRY);

    private final Connection connection;
    private final Consumer<String> onWait;
    private final String lockTimeout;
    private boolean hasRow;

    /** Waits for its turn. The connection must be in autocommit. */
    public MigrationLock(Connection connection, Consumer<String> onWait) throws SQLException {
        this.connection = connection;
        this.onWait = onWait;
        this.lockTimeout =
                PlainStatements.texts(connection, "SHOW lock_timeout").get(0);
        // A wait inside the server would hold a snapshot, for which the holder's concurrent index build waits in turn.
        for (boolean first = true; !PlainStatements.holds(connection, TRY); first = false) {
            if (first) {
                onWait.accept("Waiting for another migration of this database to end");
            }
            pause();
        }
    }

    /** Liquibase's lock table must exist. */
    void excludeStockLiquibase() throws SQLException {
        connection.setAutoCommit(true);
        for (long tries = 0; PlainStatements.texts(connection, TAKE_ROW).isEmpty(); tries++) {
            if (tries == 0) {
                onWait.accept("Waiting for Liquibase's lock, held by " + holder());
            } else if (tries > PATIENCE.dividedBy(PAUSE)) {
                throw MigrationStop.refused("Liquibase's lock is still held by " + holder()
                        + ". If that process is gone, run: UPDATE databasechangeloglock SET locked = false");
            }
            pause();
        }
        hasRow = true;
        connection.setAutoCommit(false);
    }

    private String holder() throws SQLException {
        List<String> holders = PlainStatements.texts(connection, "SELECT lockedby FROM databasechangeloglock");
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
                    connection, "UPDATE databasechangeloglock SET locked = false, lockgranted = NULL, lockedby = NULL");
        }
    }

    /** The connection may go back to a pool, so it is left as it was found. */
    @Override
    public void close() throws SQLException {
        try {
            releaseRow();
        } finally {
            PlainStatements.texts(
                    connection,
                    "SELECT set_config('lock_timeout', ?, false), pg_advisory_unlock(" + KEY + ")",
                    lockTimeout);
        }
    }
}
