package dev.rubric.jpa.internal.store;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.query.RecordGroup;
import dev.rubric.jpa.internal.session.SessionSource;
import dev.rubric.jpa.internal.session.TransactionOutcome;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/**
 * Makes the record that a write returns, and runs the hooks that follow it.
 *
 * @param later where the records load their relations
 */
record SavedRecords(SessionSource later, SessionImplementor session, WriteHooks hooks) {
    private EntityMapping mapping() {
        return hooks.mapping();
    }

    /** A stored row as a record, for a hook to see. */
    ArrayRecord snapshot(@Nullable Object[] values) {
        return new RecordGroup(later, mapping(), null).add(values.clone());
    }

    ArrayRecord conclude(RowChange change) {
        TransactionOutcome outcome = later.unit().transactions().of(session);
        ArrayRecord saved = saved(change.before(), change.after(), outcome);
        // Without hooks the record is not kept, so that a long transaction does not hold all that it wrote.
        if (hooks.followOutcome()) {
            TableLayout layout = mapping().layout();
            String key = requireNonNull(layout.entry(layout.table().primaryKey(), change.after()));
            Object tenant = layout.tenantOf(change.after());
            outcome.report(
                    new TransactionOutcome.WrittenRow(
                            mapping().schema().name(),
                            later.tenant(),
                            tenant == null ? later.scope() : TenantScope.of(tenant),
                            key),
                    saved,
                    (first, last) ->
                            saved(RecordGroup.writeOf(first).orElseThrow().before(), change.after(), outcome));
        }
        try {
            hooks.after(change, saved);
        } catch (RuntimeException failure) {
            // The row is written, so only a rollback can abort the operation.
            session.markForRollbackOnly();
            throw failure;
        }
        return saved;
    }

    private ArrayRecord saved(
            @Nullable Object @Nullable [] before, @Nullable Object[] after, TransactionOutcome outcome) {
        return new RecordGroup(later, mapping(), new RecordGroup.Written(before, outcome)).add(after);
    }
}
