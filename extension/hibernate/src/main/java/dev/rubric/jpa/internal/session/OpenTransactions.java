package dev.rubric.jpa.internal.session;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.PersistenceException;
import jakarta.transaction.SystemException;
import jakarta.transaction.TransactionManager;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/** Finds the one {@link TransactionOutcome} of a session's transaction. */
public final class OpenTransactions {
    private final RubricUnit unit;

    /** The transaction holds its outcome. Nothing is held here, since a session may be dropped with its transaction open. */
    private final Map<Object, WeakReference<TransactionOutcome>> open =
            Collections.synchronizedMap(new WeakHashMap<>());

    OpenTransactions(RubricUnit unit) {
        this.unit = unit;
    }

    public TransactionOutcome of(SessionImplementor session) {
        Object transaction = identity(session);
        TransactionOutcome outcome = find(transaction);
        if (outcome == null) {
            outcome = new TransactionOutcome(unit, () -> open.remove(transaction));
            session.accessTransaction().registerSynchronization(outcome);
            open.put(transaction, new WeakReference<>(outcome));
        }
        return outcome;
    }

    /** The inserts that wait for this session's next flush. The list is the session's own, unless it is empty. */
    public List<DeferredInsert> deferred(SessionImplementor session) {
        TransactionOutcome outcome = unit.defersPersist() ? find(identity(session)) : null;
        return outcome == null ? new ArrayList<>(0) : outcome.deferred(session);
    }

    private @Nullable TransactionOutcome find(Object transaction) {
        WeakReference<TransactionOutcome> known = open.get(transaction);
        return known == null ? null : known.get();
    }

    /** Several sessions may share a JTA transaction. */
    private Object identity(SessionImplementor session) {
        TransactionManager manager = unit.jta(session);
        try {
            return manager == null ? session : requireNonNullElse(manager.getTransaction(), session);
        } catch (SystemException failure) {
            throw new PersistenceException("The JTA transaction cannot be found", failure);
        }
    }
}
