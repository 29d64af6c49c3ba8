package dev.rubric.jpa.internal.store;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.GeneratedEntity;
import dev.rubric.jpa.internal.session.ManagedEntities;
import dev.rubric.jpa.internal.session.Sessions;
import java.util.List;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.event.spi.AutoFlushEvent;
import org.hibernate.event.spi.AutoFlushEventListener;
import org.hibernate.event.spi.EventSource;
import org.hibernate.event.spi.FlushEvent;
import org.hibernate.event.spi.FlushEventListener;
import org.jspecify.annotations.Nullable;

/** Gives an entity that was changed directly the rules, hooks and timestamp of an update, around the flush that writes it. */
record FlushEvents(Writes writes, List<FlushEventListener> flushes, List<AutoFlushEventListener> autoFlushes)
        implements FlushEventListener, AutoFlushEventListener {

    @Override
    public void onFlush(FlushEvent event) {
        around(event.getSession(), () -> flushes.forEach(listener -> listener.onFlush(event)));
    }

    @Override
    public void onAutoFlush(AutoFlushEvent event) {
        EventSource session = event.getSession();
        Runnable flush = () -> autoFlushes.forEach(listener -> listener.onAutoFlush(event));
        if (session.getHibernateFlushMode().lessThan(org.hibernate.FlushMode.AUTO)) {
            flush.run();
        } else {
            around(session, flush);
        }
    }

    private void around(EventSource session, Runnable flush) {
        if (session.getPersistenceContextInternal().getNumberOfManagedEntities() == 0) {
            flush.run();
            return;
        }
        ManagedEntities managed = new ManagedEntities(writes.unit(), session);
        List<GeneratedEntity> entities = managed.all();
        entities.forEach(entity -> prepare(managed, entity));
        try {
            flush.run();
        } catch (RuntimeException failure) {
            throw writes.unit().refusals().translate(failure, null);
        }
        entities.forEach(entity -> conclude(managed, entity));
    }

    private void prepare(ManagedEntities managed, GeneratedEntity entity) {
        @Nullable Object[] stored = entity.notes().isApproved() ? null : flushedValues(managed, entity);
        EntityMapping mapping = entity.mapping();
        if (stored == null) {
            return;
        }
        // A hook's own query flushes, and must not start on this entity again.
        entity.notes().approve();
        @Nullable Object[] values = entity.values();
        if (mapping.changes(stored, values).isEmpty()) {
            return;
        }
        RecordWriter writer = writer(managed, mapping);
        ArrayRecord changed = writer.snapshot(stored);
        for (CompiledField field : mapping.schema().compiledFields()) {
            if (!mapping.codec(field).same(stored[field.index()], values[field.index()])) {
                changed = changed.withValue(field.index(), field.cast(values[field.index()]));
            }
        }
        // Until the rules have passed, such a flush finds nothing of it to write.
        entity.assign(stored);
        entity.notes().approve();
        try {
            ArrayRecord pending = changed;
            ArrayRecord valid =
                    writer.later().write(session -> writer.lifecycle().before(pending, false));
            values = writer.overlay(stored, changed, valid);
        } finally {
            entity.assign(values);
        }
        if (!mapping.changes(stored, values).isEmpty()) {
            entity.assign(mapping.touched(values));
            entity.notes().awaitFlush(stored);
            managed.relink(entity);
            writes.unit().refusals().prepare(managed.session());
        }
        entity.notes().approve();
    }

    /** An automatic flush may find that it need not write, and then the hooks wait for the next. */
    private void conclude(ManagedEntities managed, GeneratedEntity entity) {
        @Nullable Object[] before = entity.notes().awaitingFlush();
        @Nullable Object[] flushed = before == null ? null : flushedValues(managed, entity);
        if (before != null
                && flushed != null
                && !entity.mapping().changes(before, flushed).isEmpty()) {
            entity.notes().awaitFlush(null);
            RecordWriter writer = writer(managed, entity.mapping());
            writer.later().write(session -> writer.finish(before, entity.values()));
        }
    }

    private RecordWriter writer(ManagedEntities managed, EntityMapping mapping) {
        Sessions sessions = new Sessions(writes.unit(), managed.session(), null);
        return new RecordWriter(sessions, managed.session(), new Lifecycle(writes.inFlight(), mapping, Lifecycle.ALL));
    }

    /** The values that the database was last given or gave; null for an entity that Hibernate will not write. */
    private static @Nullable Object @Nullable [] flushedValues(ManagedEntities managed, GeneratedEntity entity) {
        EntityEntry entry = managed.session().getPersistenceContextInternal().getEntry(entity);
        if (entry == null
                || entry.getLoadedState() == null
                || !managed.session().isTransactionInProgress()) {
            return null;
        }
        EntityMapping mapping = entity.mapping();
        @Nullable Object[] values = entity.values();
        for (CompiledField field : mapping.schema().compiledFields()) {
            if (!mapping.key().contains(field)) {
                values[field.index()] = entry.getLoadedValue(EntityMapping.attribute(field.name()));
            }
        }
        return values;
    }
}
