package dev.rubric.jpa.internal.session;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.Hook;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import java.lang.System.Logger.Level;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/** What became of the transaction that a write was made in. It runs the write's commit or rollback hooks. */
public final class Outcome implements Synchronization {
    private final Unit unit;
    private final Thread thread = Thread.currentThread();
    private @Nullable ArrayRecord written;
    private volatile int status = Status.STATUS_ACTIVE;

    public Outcome(Unit unit, SessionImplementor session) {
        this.unit = unit;
        session.accessTransaction().registerSynchronization(this);
    }

    public void report(ArrayRecord record) {
        // Without hooks the record is not kept, so that a long transaction does not hold all that it wrote.
        if (record.schema().hasHooks(Hook.AFTER_COMMIT) || record.schema().hasHooks(Hook.AFTER_ROLLBACK)) {
            written = record;
        }
    }

    public boolean isPending() {
        return status == Status.STATUS_ACTIVE;
    }

    public boolean isOnThisThread() {
        return thread == Thread.currentThread();
    }

    public boolean isRolledBack() {
        return !isPending() && status != Status.STATUS_COMMITTED;
    }

    @Override
    public void beforeCompletion() {}

    @Override
    public void afterCompletion(int finalStatus) {
        status = finalStatus == Status.STATUS_COMMITTED ? finalStatus : Status.STATUS_ROLLEDBACK;
        ArrayRecord record = written;
        written = null;
        if (record == null) {
            return;
        }
        Hook hook = isRolledBack() ? Hook.AFTER_ROLLBACK : Hook.AFTER_COMMIT;
        try {
            unit.within(new Unit.Ambient(null, true), () -> record.schema().run(hook, record));
        } catch (RuntimeException failure) {
            // Thrown on, it would skip the other hooks and make a commit look like a failure.
            System.getLogger("dev.rubric.jpa")
                    .log(
                            Level.ERROR,
                            "An " + hook + " hook of " + record.schema().name() + " failed",
                            failure);
        }
    }
}
