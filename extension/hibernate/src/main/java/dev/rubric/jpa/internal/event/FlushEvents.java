package dev.rubric.jpa.internal.event;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.bridge.FailureCauses;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.FieldModel.Role;
import dev.rubric.internal.table.Sql;
import dev.rubric.jpa.internal.catalog.ConstraintErrors;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.entity.CompositeKey;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.GeneratedEntity;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import dev.rubric.jpa.internal.jdbc.StandIns;
import dev.rubric.jpa.internal.query.StaleEntities;
import dev.rubric.jpa.internal.session.ManagedEntities;
import dev.rubric.jpa.internal.session.SessionSource;
import dev.rubric.jpa.internal.session.SessionSql;
import dev.rubric.jpa.internal.store.DeferredInserts;
import dev.rubric.jpa.internal.store.RecordWriter;
import dev.rubric.jpa.internal.store.WriteContext;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.hibernate.FlushMode;
import org.hibernate.JDBCException;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.event.spi.AutoFlushEvent;
import org.hibernate.event.spi.AutoFlushEventListener;
import org.hibernate.event.spi.EventSource;
import org.hibernate.event.spi.FlushEvent;
import org.hibernate.event.spi.FlushEventListener;
import org.jspecify.annotations.Nullable;

/**
 * Gives an entity that was changed directly the rules, hooks and stamps of an update, around the flush that writes
 * it. Deferred inserts go first.
 */
record FlushEvents(WriteContext context, List<FlushEventListener> flushes, List<AutoFlushEventListener> autoFlushes)
        implements FlushEventListener, AutoFlushEventListener {
    private static final int MOST_ROUNDS = 32;

    @Override
    public void onFlush(FlushEvent event) {
        // What an after-hook changes in the session needs another flush, and at a commit none would come.
        for (int round = 1;
                around(event.getSession(), () -> flushes.forEach(listener -> listener.onFlush(event)));
                round++) {
            if (round == MOST_ROUNDS) {
                throw new IllegalStateException(
                        "After-hooks keep changing entities whose own hooks change more; make such a change in a before-hook");
            }
        }
    }

    @Override
    public void onAutoFlush(AutoFlushEvent event) {
        EventSource session = event.getSession();
        Runnable flush = () -> autoFlushes.forEach(listener -> listener.onAutoFlush(event));
        if (context.unit().authors().isAsking()) {
            // The query is to find the actor, without whom nothing can be written.
            return;
        } else if (session.getHibernateFlushMode().lessThan(FlushMode.AUTO)) {
            flush.run();
        } else {
            around(session, flush);
        }
    }

    /** Returns whether any after-hook ran. */
    private boolean around(EventSource session, Runnable flush) {
        DeferredInserts deferred = new DeferredInserts(context, session);
        deferred.flush();
        if (session.getPersistenceContextInternal().getNumberOfManagedEntities() == 0) {
            flush.run();
            return false;
        }
        ManagedEntities managed = new ManagedEntities(context.unit(), session);
        List<GeneratedEntity> entities = managed.all();
        entities.forEach(entity -> prepare(managed, entity));
        deferred.flush();
        context.unit().settings().sign(session);
        try (ForcedStamps stamps = new ForcedStamps()) {
            for (GeneratedEntity entity : entities) {
                if (ForcedStamps.concern(entity) && isChanged(managed, entity)) {
                    stamps.force(entity, session.getPersistenceContextInternal().getEntry(entity));
                }
            }
            flush.run();
        } catch (RuntimeException failure) {
            throw new SessionSql(context.unit(), session).translate(failure, attemptOf(failure, entities));
        }
        List<GeneratedEntity> written =
                entities.stream().filter(entity -> wasWritten(managed, entity)).toList();
        written.forEach(entity -> readGenerated(managed, entity));
        boolean hooked = false;
        for (GeneratedEntity entity : written) {
            hooked |= conclude(managed, entity);
        }
        return hooked;
    }

    private void prepare(ManagedEntities managed, GeneratedEntity entity) {
        @Nullable Object[] stored = entity.notes().isApproved() ? null : flushedValues(managed, entity);
        if (stored == null) {
            return;
        }
        EntityMapping mapping = entity.mapping();
        @Nullable Object[] values = entity.values();
        if (mapping.layout().changes(stored, values).isEmpty()) {
            entity.notes().approve();
            return;
        }
        // A hook's own query flushes, and until the rules have passed must find nothing of this entity to write.
        entity.assign(stored);
        entity.notes().approve();
        RowChange change;
        try {
            change = inSession(managed, mapping, writer -> writer.changeAtFlush(stored, values));
        } finally {
            entity.assign(values);
        }
        entity.assign(change.writes() ? leavingVersion(mapping, change.after(), stored) : stored);
        if (change.writes()) {
            entity.notes().awaitFlush(stored);
            managed.relink(entity);
            new SessionSql(context.unit(), managed.session()).prepare(mapping);
        }
        entity.notes().approve();
    }

    private static boolean isChanged(ManagedEntities managed, GeneratedEntity entity) {
        @Nullable Object[] stored = flushedValues(managed, entity);
        return stored != null
                && !entity.mapping().layout().changes(stored, entity.values()).isEmpty();
    }

    /** Hibernate counts the version up itself. */
    private static @Nullable Object[] leavingVersion(
            EntityMapping mapping, @Nullable Object[] after, @Nullable Object[] stored) {
        CompiledField version = mapping.field(Role.VERSION);
        return mapping.values(field -> version != null && field == version.index() ? stored[field] : after[field]);
    }

    /** An automatic flush may find that it need not write, and then the hooks wait for the next. */
    private static boolean wasWritten(ManagedEntities managed, GeneratedEntity entity) {
        @Nullable Object[] before = entity.notes().awaitingFlush();
        @Nullable Object[] flushed = before == null ? null : flushedValues(managed, entity);
        return flushed != null
                && !entity.mapping().layout().changes(before, flushed).isEmpty();
    }

    /** Hibernate does not read a row back, so the entity is given what its generated columns have become. */
    private void readGenerated(ManagedEntities managed, GeneratedEntity entity) {
        EntityMapping mapping = entity.mapping();
        BitSet generated = mapping.layout().filled().generated();
        if (generated.isEmpty()) {
            return;
        }
        @Nullable Object[] values = entity.values();
        @Nullable Object[] row = inSession(managed, mapping, writer -> writer.reread(values));
        EntityEntry entry = managed.session().getPersistenceContextInternal().getEntry(entity);
        for (CompiledField field : mapping.schema().compiledFields()) {
            if (generated.get(field.index()) && !mapping.key().contains(field)) {
                values[field.index()] = row[field.index()];
                requireNonNull(entry.getLoadedState())[ForcedStamps.placeOf(field, entry)] =
                        mapping.codec(field).toAttribute(row[field.index()]);
            }
        }
        entity.assign(values);
        entity.notes().approve();
        managed.evictCached(mapping, values);
    }

    /** The flush of an earlier hook's query may have run this entity's hooks already. */
    private boolean conclude(ManagedEntities managed, GeneratedEntity entity) {
        @Nullable Object[] before = entity.notes().awaitingFlush();
        if (before == null || !wasWritten(managed, entity)) {
            return false;
        }
        entity.notes().awaitFlush(null);
        StaleEntities.afterFlush(managed, entity, before);
        return inSession(managed, entity.mapping(), writer -> writer.afterFlush(before, entity.values()));
    }

    /**
     * The entity whose update failed, as far as the statement tells. Of several of one table it is the largest, since
     * only a value that is too long is found by its size and not by a constraint.
     */
    private static ConstraintErrors.@Nullable Attempt attemptOf(
            RuntimeException failure, List<GeneratedEntity> entities) {
        String sql = FailureCauses.of(failure)
                .filter(JDBCException.class::isInstance)
                .map(cause -> String.valueOf(((JDBCException) cause).getSQL()))
                .findFirst()
                .orElse("");
        List<GeneratedEntity> suspects = entities.stream()
                .filter(entity -> entity.notes().awaitingFlush() != null
                        && sql.contains(Sql.name(entity.mapping().table().name().table()) + " set "))
                .toList();
        return suspects.stream()
                .max(Comparator.comparingLong(entity -> ColumnCodec.weight(entity.values())))
                .map(entity -> new ConstraintErrors.Attempt(
                        entity.mapping().layout(), false, entity.values(), suspects.size() == 1))
                .orElse(null);
    }

    private <T> T inSession(ManagedEntities managed, EntityMapping mapping, Function<RecordWriter, T> work) {
        return SessionSource.of(context.unit(), managed.session())
                .write(session -> work.apply(RecordWriter.of(context, session, mapping)));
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
            if (!mapping.identity().contains(field)) {
                values[field.index()] = entry.getLoadedValue(EntityMapping.attribute(field.name()));
            } else if (!mapping.key().contains(field)) {
                values[field.index()] = ((CompositeKey) entry.getId()).values()[0];
            }
        }
        return StandIns.toSlots(mapping.layout().codecs(), values);
    }
}
