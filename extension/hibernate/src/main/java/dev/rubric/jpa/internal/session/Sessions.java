package dev.rubric.jpa.internal.session;

import dev.rubric.jpa.Records;
import jakarta.persistence.EntityManager;
import jakarta.persistence.RollbackException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.hibernate.Transaction;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/**
 * Finds the session and the transaction for a call.
 *
 * @param entityManager the application's, perhaps a shared proxy; null to open a session for each call
 * @param container what starts transactions, where they are not Hibernate's to start
 */
public record Sessions(Unit unit, @Nullable EntityManager entityManager, Records.@Nullable Transactions container) {
    /** The session that is open for this thread, if there is one. */
    public @Nullable SessionImplementor current() {
        Unit.Ambient ambient = unit.ambient();
        SessionImplementor own = ambient.afterOutcome() ? null : applicationSession();
        return own != null ? own : ambient.session();
    }

    private @Nullable SessionImplementor applicationSession() {
        if (entityManager == null) {
            return null;
        } else if (!entityManager.isOpen()) {
            throw new IllegalStateException("The EntityManager is closed");
        }
        try {
            return entityManager.unwrap(SessionImplementor.class);
        } catch (IllegalStateException outsideTransaction) {
            // A shared proxy has no target between transactions, and no other way to say so.
            return null;
        }
    }

    /** For loading relations later: tied to the application's session, where it has one open now. */
    public Sessions anchored() {
        SessionImplementor session = unit.ambient().afterOutcome() ? null : applicationSession();
        return session == null ? this : new Sessions(unit, session, null);
    }

    public boolean isClosed() {
        return entityManager != null && !entityManager.isOpen();
    }

    public boolean inTransaction() {
        SessionImplementor session = current();
        return session != null && isActive(session);
    }

    public static boolean isActive(SessionImplementor session) {
        // Under JTA, this joins a transaction that began after the session was opened.
        session.getTransactionCoordinator().pulse();
        return session.isTransactionInProgress();
    }

    public <T extends @Nullable Object> T read(Function<SessionImplementor, T> work) {
        SessionImplementor session = current();
        if (session != null) {
            return work.apply(session);
        }
        try (SessionImplementor own = unit.factory().openSession()) {
            return work.apply(own);
        }
    }

    /** Runs the work in the open transaction, or else in a new one. */
    public <T extends @Nullable Object> T write(Function<SessionImplementor, T> work) {
        if (container != null && !unit.ambient().afterOutcome() && !inTransaction()) {
            List<T> result = new ArrayList<>(1);
            container.run(() -> result.add(read(session -> joinOrBegin(session, work))));
            return result.get(0);
        }
        return read(session -> joinOrBegin(session, work));
    }

    private <T extends @Nullable Object> T joinOrBegin(
            SessionImplementor session, Function<SessionImplementor, T> work) {
        Unit.Ambient ambient = new Unit.Ambient(session, unit.ambient().afterOutcome());
        if (isActive(session)) {
            return unit.within(ambient, () -> work.apply(session));
        }
        Transaction transaction = session.accessTransaction();
        transaction.begin();
        boolean finished = false;
        try {
            T result = unit.within(ambient, () -> work.apply(session));
            if (transaction.getRollbackOnly()) {
                // Hibernate's commit would roll back without a word.
                throw new RollbackException("The transaction was rolled back, because a failure inside it was caught"
                        + " after it had doomed the transaction; catch the failure outside");
            }
            session.flush();
            finished = true;
            commit(transaction);
            return result;
        } catch (RuntimeException | Error failure) {
            if (!finished) {
                rollBack(transaction, failure);
            }
            throw failure;
        }
    }

    /** A deferred constraint refuses only now. */
    private void commit(Transaction transaction) {
        try {
            transaction.commit();
        } catch (RuntimeException failure) {
            throw unit.refusals().translate(failure, null);
        }
    }

    private static void rollBack(Transaction transaction, Throwable failure) {
        try {
            if (transaction.getStatus().canRollback()) {
                transaction.rollback();
            }
        } catch (RuntimeException alsoFailed) {
            failure.addSuppressed(alsoFailed);
        }
    }
}
