package dev.rubric.jpa.internal.store;

import static java.util.Objects.requireNonNull;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.ValidationError;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.message.FieldError;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.change.WriteFailures;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.session.DeferredInsert;
import dev.rubric.jpa.internal.session.ManagedEntities;
import dev.rubric.jpa.internal.session.SessionSource;
import dev.rubric.jpa.internal.session.Signature;
import dev.rubric.jpa.internal.session.SignedWork;
import dev.rubric.jpa.internal.spool.BatchFeed;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.hibernate.FlushMode;
import org.hibernate.engine.spi.SessionImplementor;

/** Under {@code rubric.persist=deferred}, keeps what a session persists, and inserts it at the next flush. */
public record DeferredInserts(WriteContext context, SessionImplementor session) {
    /** Not where the session will not flush by itself, or where a listener of the application's must see each insert. */
    public boolean areOn(EntityMapping mapping) {
        return context.unit().defersPersist()
                && session.getHibernateFlushMode() != FlushMode.MANUAL
                && new EntityEvents(new ManagedEntities(context.unit(), session), mapping, null).listener() == null;
    }

    /** Validates now. */
    public void add(SchemaRecord given, ArrayRecord record) {
        EntityMapping mapping = context.mappingOf(record);
        RowInput row = RecordWriter.of(context, session, mapping).readyToInsert(record);
        context.unit()
                .transactions()
                .of(session)
                .deferred(session)
                .add(new DeferredInsert(
                        mapping, row, given, context.unit().authors().of(Signature.UNSAID)));
        context.persisted().remember(given, null, session);
    }

    public boolean areWaiting() {
        return !context.unit().transactions().deferred(session).isEmpty();
    }

    public void drop() {
        take().forEach(insert -> context.persisted().forget(insert.given()));
    }

    public void flush() {
        // An after-hook may persist more.
        while (areWaiting()) {
            try {
                SessionSource.of(context.unit(), session).write(joined -> insertAll(take()));
            } catch (RuntimeException failure) {
                session.markForRollbackOnly();
                throw failure;
            }
        }
    }

    private List<DeferredInsert> take() {
        List<DeferredInsert> waiting = context.unit().transactions().deferred(session);
        List<DeferredInsert> taken = List.copyOf(waiting);
        waiting.clear();
        return taken;
    }

    private int insertAll(List<DeferredInsert> inserts) {
        Map<RowsInSession, List<RowChange>> written = new LinkedHashMap<>();
        InsertOrder order = new InsertOrder(inserts, !context.unit().isPostgres());
        while (order.hasNext()) {
            Collection<List<DeferredInsert>> groups =
                    order.next(() -> session.asEventSource().getActionQueue().executeInserts());
            groups.stream()
                    .flatMap(group -> byCaller(group).stream())
                    .forEach(group -> asItsActor(group.get(0), () -> insert(group, written)));
        }
        written.forEach((rows, changes) -> rows.saved().later().write(joined -> {
            rows.conclude(changes);
            return rows;
        }));
        return inserts.size();
    }

    private static Collection<List<DeferredInsert>> byCaller(List<DeferredInsert> group) {
        return group.stream()
                .collect(Collectors.groupingBy(
                        insert -> List.of(scopeOf(insert), insert.authorship()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values();
    }

    private void asItsActor(DeferredInsert insert, Runnable write) {
        new SignedWork(context.unit(), session, Signature.of(insert.authorship())).run(() -> {
            write.run();
            return insert;
        });
    }

    /** That of the call which persisted it, since the flush may come in the middle of a call for another tenant. */
    private static Optional<TenantScope> scopeOf(DeferredInsert insert) {
        return Optional.ofNullable(
                        insert.mapping().layout().tenantOf(insert.row().values()))
                .map(TenantScope::of);
    }

    private void insert(List<DeferredInsert> group, Map<RowsInSession, List<RowChange>> written) {
        EntityMapping mapping = group.get(0).mapping();
        SessionSource own = SessionSource.of(context.unit(), session);
        SessionSource sessions = scopeOf(group.get(0)).map(own::choosing).orElse(own);
        RowRules rules = new RowRules(mapping.layout(), WriteKind.INSERT, sessions.caller());
        SavedRecords saved =
                new SavedRecords(sessions, session, new WriteHooks(context.running(), mapping, WriteHooks.ALL));
        RowsInSession rows = new RowsInSession(new ManagedEntities(context.unit(), session), rules, saved);

        RowChange[] changes = new RowChange[group.size()];
        BatchFeed feed = BatchFeed.repeatable(
                rules,
                group,
                (index, insert) ->
                        ((DeferredInsert) requireNonNull(insert)).row().at(index));
        Supplier<WriteResult> write =
                () -> sessions.write(joined -> rows.write(feed, BulkOptions.defaults(), (values, index) -> {
                    context.persisted().remember(group.get(index).given(), mapping.keyOf(values), session);
                    changes[index] = RowChange.stored(null, values);
                }));
        try {
            WriteResult result =
                    context.unit().calls().observe(mapping.schema().name(), "flush", write, WriteResult::inserted);
            if (result.inserted() < group.size()) {
                throw WriteFailures.skipped(mapping.schema());
            }
        } catch (InvalidRecordException refusal) {
            throw withoutRows(refusal);
        }
        written.put(rows, List.of(changes));
    }

    /** The application gave no list, so a place in ours would mean nothing to it. */
    private InvalidRecordException withoutRows(InvalidRecordException refusal) {
        List<FieldError> errors = refusal.errors().stream()
                .map(error -> FieldError.of(error, context.unit().schemas().messages())
                        .atRow(ValidationError.NO_ROW))
                .toList();
        return InvalidRecordException.fromDatabase(refusal.schemaName(), errors, refusal.getCause());
    }
}
