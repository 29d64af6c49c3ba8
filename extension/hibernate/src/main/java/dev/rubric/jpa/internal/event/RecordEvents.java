package dev.rubric.jpa.internal.event;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.jpa.MutationException;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.GeneratedEntity;
import dev.rubric.jpa.internal.session.ManagedEntities;
import dev.rubric.jpa.internal.session.SessionSource;
import dev.rubric.jpa.internal.store.DeferredInserts;
import dev.rubric.jpa.internal.store.RecordWriter;
import dev.rubric.jpa.internal.store.WriteContext;
import jakarta.persistence.TransactionRequiredException;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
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
import org.hibernate.persister.entity.EntityPersister;

/**
 * Makes {@code em.persist}, {@code em.merge} and {@code em.remove} write records and generated entities as a store does, and
 * passes everything else to the listeners that were there before.
 */
record RecordEvents(
        WriteContext context,
        List<PersistEventListener> persists,
        List<MergeEventListener> merges,
        List<DeleteEventListener> deletes)
        implements PersistEventListener, MergeEventListener, DeleteEventListener {
    @Override
    public void onPersist(PersistEvent event) {
        EventSource session = event.getSession();
        SchemaRecord record = WriteContext.recordIn(event.getObject());
        if (record != null) {
            write(session, "persist", record, (writer, taken) -> persist(session, writer, record, taken));
        } else if (event.getObject() instanceof GeneratedEntity entity && !session.contains(entity)) {
            write(
                    session,
                    "persist",
                    entity.toRecord(),
                    (writer, taken) -> writer.insert(taken.schema().record(taken), entity));
        } else {
            beforeEntity(session, event.getObject());
            persists.forEach(listener -> listener.onPersist(event));
        }
    }

    /** Returns whether it inserted a row now. */
    private boolean persist(EventSource session, RecordWriter writer, SchemaRecord given, ArrayRecord record) {
        DeferredInserts deferred = new DeferredInserts(context, session);
        EntityMapping mapping = context.mappingOf(record);
        if (context.persisted().hasFromThisTransaction(given, session)
                && context.persisted()
                        .keyOf(given, session.getTenantIdentifierValue())
                        .map(key -> writer.exists(mapping.withKey(record, key)))
                        .orElse(true)) {
            // It stands for its row, as a managed entity does.
            return false;
        } else if (deferred.areOn(mapping) && !writer.isTree(WriteKind.INSERT, record)) {
            deferred.add(given, record);
            return false;
        }
        context.persisted().remember(given, mapping.keyOf(writer.insert(record)), session);
        return true;
    }

    /** Hibernate inserts an entity with an identity key at once, and it may refer to a record that is still waiting. */
    private void beforeEntity(EventSource session, Object entity) {
        DeferredInserts deferred = new DeferredInserts(context, session);
        if (deferred.areWaiting()) {
            EntityPersister persister =
                    session.getFactory().getMappingMetamodel().findEntityDescriptor(entity.getClass());
            if (persister != null && persister.getGenerator().generatedOnExecution()) {
                deferred.flush();
            }
        }
    }

    @Override
    public void onMerge(MergeEvent event) {
        EventSource session = event.getSession();
        Object given = event.getOriginal();
        SchemaRecord record = WriteContext.recordIn(given);
        if (record != null) {
            ArrayRecord saved = write(
                    session,
                    "merge",
                    record,
                    (writer, taken) -> writer.merge(
                            context.persisted().hasFromThisTransaction(record, session)
                                    ? keyed(session, record, taken)
                                    : taken,
                            false));
            event.setResult(given instanceof TypedRecord<?> view ? view.withRecord(saved) : saved);
        } else if (given instanceof GeneratedEntity entity
                && Hibernate.isInitialized(entity)
                && !session.contains(entity)) {
            ArrayRecord saved =
                    write(session, "merge", entity.toRecord(), (writer, taken) -> writer.merge(taken, true));
            EntityMapping mapping = entity.mapping();
            event.setResult(session.find(mapping.entityName(false), mapping.identifierOf(saved)));
        } else {
            beforeEntity(session, given);
            merges.forEach(listener -> listener.onMerge(event));
        }
    }

    @Override
    public void onDelete(DeleteEvent event) {
        EventSource session = event.getSession();
        Object given = event.getObject();
        SchemaRecord record = WriteContext.recordIn(given);
        if (record != null) {
            write(
                    session,
                    "remove",
                    record,
                    (writer, taken) -> writer.delete(keyed(session, record, taken), WriteKind.DELETE, true));
            context.persisted().forget(record);
        } else if (given instanceof GeneratedEntity entity) {
            write(session, "remove", entity.toRecord(), (writer, taken) -> {
                // A pending change bumps the version when it is flushed.
                new ManagedEntities(context.unit(), session).flush();
                return writer.delete(entity.toRecord(), WriteKind.DELETE, true);
            });
        } else {
            deletes.forEach(listener -> listener.onDelete(event));
        }
    }

    /** The record with the key that it was persisted under, if it was. */
    private ArrayRecord keyed(EventSource session, SchemaRecord given, ArrayRecord record) {
        Object tenant = session.getTenantIdentifierValue();
        if (!context.persisted().has(given, tenant)) {
            return record;
        }
        new DeferredInserts(context, session).flush();
        return context.persisted()
                .keyOf(given, tenant)
                .map(key -> context.mappingOf(record).withKey(record, key))
                .orElse(record);
    }

    /** @param write answers false if it wrote no row */
    private <T> T write(
            EventSource session,
            String operation,
            SchemaRecord record,
            BiFunction<RecordWriter, ArrayRecord, T> write) {
        if (!SessionSource.isActive(session)) {
            throw new TransactionRequiredException("The EntityManager needs a transaction to write a record;"
                    + " begin one, or call Records.of(em).store(...), which begins its own");
        }
        EntityMapping mapping = context.mappingOf(record);
        try {
            SessionSource sessions = SessionSource.of(context.unit(), session);
            Supplier<T> work = () -> sessions.write(joined -> write.apply(
                    RecordWriter.of(context, session, mapping), WriteContext.admit(mapping, sessions, record)));
            return context.unit()
                    .calls()
                    .observe(mapping.schema().name(), operation, work, result -> result.equals(false) ? 0 : 1);
        } catch (InvalidRecordException | MutationException refusal) {
            // One that must doom the transaction has marked it already.
            HarmlessRefusal.exempt(session, refusal);
            throw refusal;
        }
    }

    @Override
    public void onPersist(PersistEvent event, PersistContext cascade) {
        persists.forEach(listener -> listener.onPersist(event, cascade));
    }

    @Override
    public void onMerge(MergeEvent event, MergeContext cascade) {
        merges.forEach(listener -> listener.onMerge(event, cascade));
    }

    @Override
    public void onDelete(DeleteEvent event, DeleteContext cascade) {
        deletes.forEach(listener -> listener.onDelete(event, cascade));
    }
}
