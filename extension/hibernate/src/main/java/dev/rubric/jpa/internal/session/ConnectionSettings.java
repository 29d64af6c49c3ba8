package dev.rubric.jpa.internal.session;

import dev.rubric.jpa.internal.jdbc.LocalSettings;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.jdbc.SqlStates;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.function.Supplier;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.resource.transaction.spi.TransactionCoordinator;
import org.hibernate.resource.transaction.spi.TransactionObserver;
import org.jspecify.annotations.Nullable;

/** Knows what the connection of a session has been sent, and sends what differs. */
final class ConnectionSettings implements TransactionObserver {
    private final SharedSessionContractImplementor session;
    private final TransactionCoordinator transactions;
    private final Supplier<LocalSettings> atBegin;
    private final TransactionActor actor;
    private LocalSettings sent = LocalSettings.NONE;
    private boolean certain = true;
    private LocalSettings first = LocalSettings.NONE;

    /** Whether the application has run under other values than the first, which its savepoints may bring back. */
    private boolean switched;

    /** While a statement outside a transaction is prepared, the holdability to put back. */
    private @Nullable Integer holdability;

    /** While a statement outside a transaction runs, whether its connection had auto-commit on. */
    private @Nullable Boolean autoCommit;

    private interface Step {
        void run(Connection connection) throws SQLException;
    }

    ConnectionSettings(SharedSessionContractImplementor session, UnitAuthors authors, Supplier<LocalSettings> atBegin) {
        this.session = session;
        this.transactions = session.getTransactionCoordinator();
        this.atBegin = atBegin;
        this.actor = new TransactionActor(session, authors);
        transactions.addObserver(this);
    }

    /** Its settings join those that are wanted in a transaction. */
    TransactionActor actor() {
        return actor;
    }

    /** Before any savepoint can be set, so that none undoes it. */
    @Override
    public void afterBegin() {
        forget();
        actor.begin();
        first = atBegin.get().with(actor.settings());
        send(first);
    }

    @Override
    public void beforeCompletion() {}

    @Override
    public void afterCompletion(boolean successful, boolean delayed) {
        forget();
    }

    private void forget() {
        sent = LocalSettings.NONE;
        certain = true;
        switched = false;
        actor.forget();
    }

    /** The application is about to run code of its own under the current settings. */
    void handOver() {
        switched |= sent.differFrom(first);
    }

    /**
     * Has the next settings sent in full where the server may have others. Under JTA it always may, since other sessions
     * share the transaction, and each statement may get another of its connections.
     */
    private void doubt() {
        certain &= !switched
                && !actor.hasSwitched()
                && !transactions.getTransactionCoordinatorBuilder().isJta();
    }

    /** As {@link #update}, for whoever acts now. */
    void sign(LocalSettings scope) {
        transactions.pulse();
        session.getJdbcCoordinator().executeBatch();
        actor.learn();
        update(scope);
    }

    void update(LocalSettings scope) {
        LocalSettings wanted = scope.with(actor.settings());
        transactions.pulse();
        doubt();
        if (transactions.isTransactionActive()
                && !wanted.sqlAfter(sent, certain).isEmpty()) {
            // The rows of a waiting batch were meant for the current settings.
            session.getJdbcCoordinator().executeBatch();
            send(wanted);
            session.getJdbcCoordinator().afterStatementExecution();
        }
    }

    /** Never throws, since the failure of the call before it is the one to report. */
    void restore(LocalSettings scope) {
        LocalSettings wanted = scope.with(actor.settings());
        if (!transactions.isTransactionActive() || !wanted.differFrom(sent)) {
            return;
        }
        try {
            send(wanted);
            session.getJdbcCoordinator().afterStatementExecution();
        } catch (RuntimeException failure) {
            session.markForRollbackOnly();
        }
    }

    void beforePrepare(LocalSettings wanted) {
        doubt();
        if (transactions.isTransactionActive()) {
            send(wanted.with(actor.settings()));
        } else if (!transactions.isJoined() && !wanted.isEmpty()) {
            // The driver then reads the whole result at once, as it does with auto-commit.
            run(connection -> {
                holdability = connection.getHoldability();
                connection.setHoldability(ResultSet.HOLD_CURSORS_OVER_COMMIT);
            });
        }
    }

    void afterPrepare() {
        Integer before = holdability;
        holdability = null;
        if (before != null) {
            run(connection -> connection.setHoldability(before));
        }
    }

    /** A statement outside a transaction gets one of its own, of which the session knows nothing. */
    void beforeExecute(LocalSettings wanted) {
        if (transactions.isTransactionActive()) {
            send(wanted.with(actor.settings()));
        } else if (!transactions.isJoined() && !wanted.isDefault()) {
            run(connection -> {
                autoCommit = connection.getAutoCommit();
                if (autoCommit) {
                    connection.setAutoCommit(false);
                }
            });
            forget();
            send(wanted);
        }
    }

    void afterExecute() {
        Boolean before = autoCommit;
        autoCommit = null;
        if (before == null) {
            return;
        } else if (before) {
            run(connection -> {
                // The statement's failure may have closed it, and is the one to report.
                if (!connection.isClosed()) {
                    connection.setAutoCommit(true);
                }
            });
        } else {
            // The transaction is the pool's or another framework's to end.
            send(LocalSettings.NONE);
        }
        forget();
    }

    private void send(LocalSettings wanted) {
        String sql = wanted.sqlAfter(sent, certain);
        if (sql.isEmpty()) {
            return;
        }
        session.getJdbcServices().getSqlStatementLogger().logStatement(sql);
        sent = wanted;
        certain = false;
        run(connection -> {
            try {
                new SqlRunner(() -> connection, true).execute(sql);
                certain = true;
            } catch (SQLException failure) {
                // Only a rollback can run now, and it must be let through.
                if (!SqlStates.is(failure, SqlStates.ABORTED)) {
                    throw failure;
                }
            }
        });
    }

    private void run(Step step) {
        try {
            step.run(session.getJdbcCoordinator().getLogicalConnection().getPhysicalConnection());
        } catch (SQLException failure) {
            throw session.getJdbcServices()
                    .getSqlExceptionHelper()
                    .convert(failure, "Could not apply the transaction's settings");
        }
    }
}
