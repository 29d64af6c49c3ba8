package dev.rubric.jpa.internal.session;

import jakarta.persistence.PersistenceException;
import jakarta.transaction.SystemException;
import jakarta.transaction.TransactionManager;
import java.util.function.Function;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/**
 * A session of its own for a stream that is read outside a transaction, since PostgreSQL keeps a cursor only within
 * one. What the application writes meanwhile is not part of it, and commits.
 */
public final class StreamSession implements AutoCloseable {
    private final SessionImplementor session;
    private final boolean begun;

    /** A JTA transaction belongs to its thread, so ours is taken off it between uses. */
    private final @Nullable TransactionManager manager;

    private jakarta.transaction.@Nullable Transaction suspended;

    public StreamSession(SessionSource sessions) {
        this.session = sessions.open();
        try {
            this.begun = !SessionSource.isActive(session);
            this.manager = begun ? sessions.unit().jta(session) : null;
            if (begun) {
                sessions.unit().settings().onlyReads(session);
                session.accessTransaction().begin();
                suspend();
            }
        } catch (RuntimeException failure) {
            session.close();
            throw failure;
        }
    }

    public <T extends @Nullable Object> T use(Function<SessionImplementor, T> work) {
        jakarta.transaction.Transaction applications = resume();
        try {
            return work.apply(session);
        } finally {
            suspend();
            restore(applications);
        }
    }

    @Override
    public void close() {
        jakarta.transaction.Transaction applications = resume();
        try (SessionImplementor closing = session) {
            if (begun) {
                closing.accessTransaction().rollback();
            }
        } finally {
            restore(applications);
        }
    }

    private void suspend() {
        suspended = swapIn(null);
    }

    /** Returns the transaction that the thread had. */
    private jakarta.transaction.@Nullable Transaction resume() {
        return swapIn(suspended);
    }

    private void restore(jakarta.transaction.@Nullable Transaction applications) {
        swapIn(applications);
    }

    private jakarta.transaction.@Nullable Transaction swapIn(jakarta.transaction.@Nullable Transaction next) {
        if (manager == null) {
            return null;
        }
        try {
            jakarta.transaction.Transaction previous = manager.suspend();
            if (next != null) {
                manager.resume(next);
            }
            return previous;
        } catch (SystemException | jakarta.transaction.InvalidTransactionException failure) {
            throw new PersistenceException("The stream's JTA transaction has ended; it may have timed out", failure);
        }
    }
}
