package dev.rubric.jpa.internal.session;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.Hook;
import dev.rubric.jpa.internal.change.TenantScope;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BinaryOperator;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/** What became of a transaction that records were written in. It runs their commit or rollback hooks. */
public final class TransactionOutcome implements Synchronization {
    private final RubricUnit unit;
    private final Runnable onEnd;

    private final Map<WrittenRow, ArrayRecord> written = new LinkedHashMap<>(0);
    private final Map<WrittenRow, Signature> signatures = new ConcurrentHashMap<>(0);
    private final IdentityHashMap<SessionImplementor, List<DeferredInsert>> deferred = new IdentityHashMap<>(1);
    private volatile int status = Status.STATUS_ACTIVE;

    /**
     * What makes two writes those of one row.
     *
     * @param tenant that of the session
     * @param scope where the hooks' own calls are
     */
    public record WrittenRow(String schema, @Nullable Object tenant, TenantScope scope, String key) {}

    TransactionOutcome(RubricUnit unit, Runnable onEnd) {
        this.unit = unit;
        this.onEnd = onEnd;
    }

    /** Has the hooks run once for a row. If it was reported before, the two records are merged. */
    public synchronized void report(WrittenRow row, ArrayRecord saved, BinaryOperator<ArrayRecord> merge) {
        written.merge(row, saved, merge);
        if (unit.authors().areKept()) {
            signatures.put(row, unit.authors().said());
        }
    }

    public synchronized List<DeferredInsert> deferred(SessionImplementor session) {
        return deferred.computeIfAbsent(session, none -> new ArrayList<>());
    }

    /** Returns what forgets the rows reported after now, for when a savepoint undoes them. */
    public synchronized Runnable checkpoint() {
        Map<WrittenRow, ArrayRecord> before = new LinkedHashMap<>(written);
        return () -> restore(before);
    }

    private synchronized void restore(Map<WrittenRow, ArrayRecord> rows) {
        written.clear();
        written.putAll(rows);
    }

    private boolean isPending() {
        return status == Status.STATUS_ACTIVE;
    }

    public boolean isRolledBack() {
        return !isPending() && status != Status.STATUS_COMMITTED;
    }

    @Override
    public void beforeCompletion() {}

    @Override
    public void afterCompletion(int finalStatus) {
        status = finalStatus == Status.STATUS_COMMITTED ? finalStatus : Status.STATUS_ROLLEDBACK;
        onEnd.run();
        Hook hook = isRolledBack() ? Hook.AFTER_ROLLBACK : Hook.AFTER_COMMIT;
        takeWritten().forEach((row, record) -> run(hook, row, record));
        signatures.clear();
    }

    /** Each saved record keeps its outcome, which must not keep the others. */
    private synchronized Map<WrittenRow, ArrayRecord> takeWritten() {
        Map<WrittenRow, ArrayRecord> rows = written.isEmpty() ? Map.of() : new LinkedHashMap<>(written);
        written.clear();
        deferred.clear();
        return rows;
    }

    private void run(Hook hook, WrittenRow row, ArrayRecord record) {
        try {
            unit.within(
                    new RubricUnit.Ambient(null, true, row.tenant),
                    () -> unit.authors()
                            .handOver(
                                    signatures.getOrDefault(row, Signature.UNSAID),
                                    () -> unit.inScope(
                                            row.scope, () -> record.schema().run(hook, record))));
        } catch (RuntimeException failure) {
            // Thrown on, it would skip the other hooks and make a commit look like a failure.
            System.getLogger("dev.rubric.jpa")
                    .log(Level.ERROR, "An " + hook.methodName() + " hook of " + row.schema + " failed", failure);
        }
    }
}
