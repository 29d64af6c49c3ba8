package dev.rubric.jpa.internal.session;

import java.util.function.Supplier;
import org.hibernate.FlushMode;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/** Keeps one actor's writes in a session apart from those of the others in its transaction. */
public record SignedWork(RubricUnit unit, SessionImplementor session, Signature signature) {
    /** An entity does not know who changed it, so the session is flushed wherever the actor or the reason changes. */
    <T extends @Nullable Object> T betweenFlushes(Supplier<T> work) {
        if (!unit.authors().areKept()) {
            return work.get();
        }
        Signature outer = unit.authors().said();
        if (signature.over(outer).equals(outer) || !SessionSource.isActive(session)) {
            return run(work);
        }
        flush();
        return run(() -> {
            T result = work.get();
            flush();
            return result;
        });
    }

    private void flush() {
        if (session.getHibernateFlushMode() != FlushMode.MANUAL && SessionSource.isActive(session)) {
            new ManagedEntities(unit, session).flush();
        }
    }

    /** Runs a write, and gives an open transaction its earlier actor back. */
    public <T extends @Nullable Object> T run(Supplier<T> work) {
        try {
            return unit.authors().writing(signature, () -> {
                unit.settings().sign(session);
                return work.get();
            });
        } finally {
            unit.settings().signBack(session);
        }
    }
}
