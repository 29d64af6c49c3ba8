package dev.rubric.jpa.internal.session;

import dev.rubric.InvalidRecordException;
import dev.rubric.ValidationError;
import dev.rubric.jpa.Records;
import jakarta.persistence.RollbackException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.hibernate.Transaction;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/** The transaction of one write: the one that is open, or else a new one of the container's or of Hibernate's. */
final class WriteTransaction {
    private final SessionSource source;
    private final RubricUnit unit;
    /** Whether the database refused by a constraint that the catalog does not know yet. */
    private boolean worthRefining;

    WriteTransaction(SessionSource source) {
        this.source = source;
        this.unit = source.unit();
    }

    <T extends @Nullable Object> T run(Function<SessionImplementor, T> work) {
        try {
            return inContainer(session ->
                    new SignedWork(unit, session, source.signature()).betweenFlushes(() -> joinOrBegin(session, work)));
        } catch (InvalidRecordException refusal) {
            throw worthRefining && !source.inTransaction() ? refined(refusal) : refusal;
        }
    }

    private <T extends @Nullable Object> T inContainer(Function<SessionImplementor, T> work) {
        if (source.chosen() != null && source.tenant() != null && source.current() == null) {
            SessionImplementor other = source.anySession();
            if (other != null && SessionSource.isActive(other)) {
                throw new IllegalStateException(
                        "The open transaction is on another tenant's connection, so a write for " + source.tenant()
                                + " cannot join it; write after that transaction has ended");
            } else if (unit.tenants().haveOwnConnections()) {
                return source.read(work);
            }
        }
        Records.Transactions container = source.container();
        if (container == null || unit.ambient().afterOutcome() || source.inTransaction()) {
            return source.read(work);
        }
        List<T> result = new ArrayList<>(1);

        return unit.authors().writing(source.signature(), () -> {
            unit.settings().ahead(source.chosen(), () -> container.run(() -> result.add(source.read(work))));
            return result.get(0);
        });
    }

    /** With the failed transaction over, the catalog can be asked about a constraint that it did not know. */
    private InvalidRecordException refined(InvalidRecordException refusal) {
        ValidationError error = refusal.errors().get(0);
        if (!error.field().isEmpty()
                || error.row() != ValidationError.NO_ROW
                || !(refusal.getCause() instanceof SQLException cause)) {
            return refusal;
        }
        try {
            return source.write(session -> new SessionSql(unit, session).refine(refusal, cause));
        } catch (RuntimeException unavailable) {
            refusal.addSuppressed(unavailable);
            return refusal;
        }
    }

    private <T extends @Nullable Object> T joinOrBegin(
            SessionImplementor session, Function<SessionImplementor, T> work) {
        RubricUnit.Ambient outer = unit.ambient();
        Object handedOn =
                source.tenant() != null && !source.isAcross() && (source.chosen() != null || unit.hasTenants())
                        ? source.tenant()
                        : outer.afterOutcome() && !unit.hasTenants() ? outer.tenant() : source.inherited(session);
        Supplier<T> inSession = () ->
                unit.within(new RubricUnit.Ambient(session, outer.afterOutcome(), handedOn), () -> work.apply(session));
        try {
            return SessionSource.isActive(session) ? inSession.get() : inNewTransaction(session, inSession);
        } catch (InvalidRecordException refusal) {
            worthRefining = refusal.refusedByDatabase() && new SessionSql(unit, session).needsCatalog();
            throw refusal;
        }
    }

    private <T extends @Nullable Object> T inNewTransaction(SessionImplementor session, Supplier<T> work) {
        Transaction transaction = session.accessTransaction();
        transaction.begin();
        T result;
        try {
            unit.settings().begun(session);
            result = work.get();
            if (transaction.getRollbackOnly()) {
                // Hibernate's commit would roll back without a word.
                throw new RollbackException(
                        "The transaction was rolled back, because a failure inside it was caught"
                                + " after it had marked the transaction rollback-only; catch the failure outside the transaction");
            }
            session.flush();
        } catch (RuntimeException | Error failure) {
            rollBack(transaction, failure);
            throw failure;
        }
        try {
            transaction.commit();
        } catch (RuntimeException failure) {
            // A deferred constraint refuses only now.
            throw new SessionSql(unit, session).translate(failure, null);
        }
        return result;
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
