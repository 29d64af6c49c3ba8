package dev.rubric.jpa.internal.store;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.jpa.MutationException;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.GeneratedEntity;
import dev.rubric.jpa.internal.query.Result;
import dev.rubric.jpa.internal.session.Sessions;
import jakarta.persistence.TransactionRequiredException;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.hibernate.Hibernate;
import org.hibernate.event.spi.DeleteContext;
import org.hibernate.event.spi.DeleteEvent;
import org.hibernate.event.spi.DeleteEventListener;
import org.hibernate.event.spi.EventSource;
import org.hibernate.event.spi.MergeContext;
import org.hibernate.event.spi.MergeEvent;
import org.hibernate.event.spi.MergeEventListener;
import org.hibernate.event.spi.PersistContext;
import org.hibernate.event.spi.PersistEvent;
import org.hibernate.event.spi.PersistEventListener;

/**
 * Makes {@code em.persist}, {@code em.merge} and {@code em.remove} write records and generated entities as a store does, and
 * passes everything else to the listeners that were there before.
 */
record RecordEvents(
        Writes writes,
        List<PersistEventListener> persists,
        List<MergeEventListener> merges,
        List<DeleteEventListener> deletes)
        implements PersistEventListener, MergeEventListener, DeleteEventListener {

    @Override
    public void onPersist(PersistEvent event) {
        EventSource session = event.getSession();
        SchemaRecord record = Writes.recordIn(event.getObject());
        if (record != null) {
            if (persistedNow(record).isEmpty()) {
                ArrayRecord saved = write(session, record, RecordWriter::insert);
                writes.persisted()
                        .remember(
                                record,
                                new PersistedKeys.Persisted(
                                        writes.mappingOf(saved).keyOf(saved),
                                        Result.writeOf(saved).orElseThrow().outcome()));
            }
        } else if (event.getObject() instanceof GeneratedEntity entity
                && !session.contains(entity)
                && !entity.notes().isApproved()) {
            write(session, entity.toRecord(), (writer, taken) -> {
                ArrayRecord saved = writer.insert(
                        writer.lifecycle().mapping().schema().record(taken.data()),
                        new EntityRows.Row(session, entity, true));
                writer.managed().relink(entity);
                return saved;
            });
        } else {
            persists.forEach(listener -> listener.onPersist(event));
        }
    }

    @Override
    public void onMerge(MergeEvent event) {
        EventSource session = event.getSession();
        Object given = event.getOriginal();
        SchemaRecord record = Writes.recordIn(given);
        if (record != null) {
            ArrayRecord saved =
                    write(session, record, (writer, taken) -> writer.merge(keyed(taken, persistedNow(record))));
            event.setResult(given instanceof TypedRecord<?> view ? view.withRecord(saved) : saved);
        } else if (given instanceof GeneratedEntity entity
                && Hibernate.isInitialized(entity)
                && !session.contains(entity)) {
            ArrayRecord saved = write(session, entity.toRecord(), RecordWriter::merge);
            EntityMapping mapping = entity.mapping();
            event.setResult(session.find(mapping.entityName(false), mapping.identifier(mapping.keyOf(saved))));
        } else {
            merges.forEach(listener -> listener.onMerge(event));
        }
    }

    @Override
    public void onDelete(DeleteEvent event) {
        Object given = event.getObject();
        SchemaRecord record = Writes.recordIn(given);
        if (record != null) {
            write(
                    event.getSession(),
                    record,
                    (writer, taken) ->
                            writer.delete(keyed(taken, writes.persisted().of(record)), false));
            writes.persisted().forget(record);
        } else if (given instanceof GeneratedEntity entity && !entity.notes().takeRemovalApproval()) {
            write(event.getSession(), entity.toRecord(), (writer, taken) -> {
                // A pending change bumps the version when it is flushed.
                writer.managed().flush();
                return writer.delete(entity.toRecord(), false);
            });
        } else {
            deletes.forEach(listener -> listener.onDelete(event));
        }
    }

    /** Within one transaction a persisted record stands for its row, as a managed entity does. */
    private Optional<PersistedKeys.Persisted> persistedNow(SchemaRecord record) {
        return writes.persisted()
                .of(record)
                .filter(persisted ->
                        persisted.outcome().isPending() && persisted.outcome().isOnThisThread());
    }

    private ArrayRecord keyed(ArrayRecord record, Optional<PersistedKeys.Persisted> persisted) {
        return persisted
                .map(known -> writes.mappingOf(record).withKey(record, known.key()))
                .orElse(record);
    }

    private <T> T write(EventSource session, SchemaRecord record, BiFunction<RecordWriter, ArrayRecord, T> write) {
        if (!Sessions.isActive(session)) {
            throw new TransactionRequiredException(
                    "The EntityManager writes a record at once, so it needs a transaction;"
                            + " begin one, or call Records.of(em).store(...), which begins its own");
        }
        EntityMapping mapping = writes.mappingOf(record);
        Sessions sessions = new Sessions(writes.unit(), session, null);
        Lifecycle lifecycle = new Lifecycle(writes.inFlight(), mapping, Lifecycle.ALL);
        try {
            return sessions.write(joined ->
                    write.apply(new RecordWriter(sessions, session, lifecycle), Writes.take(mapping, record)));
        } catch (InvalidRecordException | MutationException refusal) {
            // One that must doom the transaction has marked it already.
            HarmlessRefusal.exempt(session, refusal);
            throw refusal;
        }
    }

    @Override
    public void onPersist(PersistEvent event, PersistContext context) {
        persists.forEach(listener -> listener.onPersist(event, context));
    }

    @Override
    public void onMerge(MergeEvent event, MergeContext context) {
        merges.forEach(listener -> listener.onMerge(event, context));
    }

    @Override
    public void onDelete(DeleteEvent event, DeleteContext context) {
        deletes.forEach(listener -> listener.onDelete(event, context));
    }
}
