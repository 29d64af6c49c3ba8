package dev.rubric.jpa.internal.store;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.TenantPolicy;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.GeneratedEntity;
import dev.rubric.jpa.internal.session.ManagedEntities;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.hibernate.engine.spi.SessionImplementor;
import org.hibernate.event.service.spi.EventListenerGroup;
import org.hibernate.event.service.spi.EventListenerGroups;
import org.hibernate.event.spi.PostCommitDeleteEventListener;
import org.hibernate.event.spi.PostCommitInsertEventListener;
import org.hibernate.event.spi.PostCommitUpdateEventListener;
import org.hibernate.event.spi.PostDeleteEvent;
import org.hibernate.event.spi.PostInsertEvent;
import org.hibernate.event.spi.PostUpdateEvent;
import org.hibernate.event.spi.PreDeleteEvent;
import org.hibernate.event.spi.PreInsertEvent;
import org.hibernate.event.spi.PreUpdateEvent;
import org.hibernate.jpa.event.spi.CallbackRegistry;
import org.hibernate.jpa.event.spi.CallbackType;
import org.hibernate.persister.entity.EntityPersister;
import org.hibernate.stat.spi.StatisticsImplementor;
import org.jspecify.annotations.Nullable;

/**
 * Shows the write of one record to the application's Hibernate listeners, interceptor and JPA callbacks, as the write
 * of an entity. Hibernate's own listeners are left out: its Bean Validation would only repeat the schema's rules.
 */
final class EntityEvents {
    private final SessionImplementor session;
    private final EntityMapping mapping;
    private final EntityPersister persister;
    private final EventListenerGroups groups;
    private final CallbackRegistry callbacks;
    private final boolean heard;
    private @Nullable GeneratedEntity entity;

    /** The entity is the application's own, where it gave one. */
    EntityEvents(ManagedEntities managed, EntityMapping mapping, @Nullable GeneratedEntity entity) {
        this.session = managed.session();
        this.mapping = mapping;
        this.persister = managed.persister(mapping.entityName(false));
        this.groups = session.getFactory().getEventListenerGroups();
        this.callbacks = session.getFactory().getEventEngine().getCallbackRegistry();
        this.entity = entity;
        this.heard = isHeard();
    }

    private boolean isHeard() {
        for (CallbackType type : CallbackType.values()) {
            if (type != CallbackType.POST_LOAD && callbacks.hasRegisteredCallbacks(persister.getMappedClass(), type)) {
                return true;
            }
        }
        return !isHibernates(session.getInterceptor())
                || Stream.<EventListenerGroup<?>>of(
                                groups.eventListenerGroup_PRE_INSERT,
                                groups.eventListenerGroup_PRE_UPDATE,
                                groups.eventListenerGroup_PRE_DELETE,
                                groups.eventListenerGroup_POST_INSERT,
                                groups.eventListenerGroup_POST_UPDATE,
                                groups.eventListenerGroup_POST_DELETE,
                                groups.eventListenerGroup_POST_COMMIT_INSERT,
                                groups.eventListenerGroup_POST_COMMIT_UPDATE,
                                groups.eventListenerGroup_POST_COMMIT_DELETE)
                        .anyMatch(group -> !applications(group).isEmpty());
    }

    /** Null if nobody listens, so that the row need not be read first. */
    @Nullable
    UnaryOperator<RowChange> listener() {
        return heard ? this::before : null;
    }

    private RowChange before(RowChange change) {
        Object[] old = state(requireNonNullElse(change.before(), change.after()));
        GeneratedEntity shown = show(change.after());
        Object id = mapping.keyOf(change.after()).contains(null) ? null : id(change);
        String[] names = persister.getPropertyNames();
        Object[] state;
        boolean vetoed;
        if (change.effect() == RowChange.Effect.DELETE) {
            callbacks.preRemove(shown);
            session.getInterceptor().onRemove(shown, id, old, names, persister.getPropertyTypes());
            PreDeleteEvent event = new PreDeleteEvent(shown, id, old, persister, session);
            return vetoes(groups.eventListenerGroup_PRE_DELETE, listener -> listener.onPreDelete(event))
                    ? change.storedAs(null)
                    : change;
        } else if (change.before() == null) {
            callbacks.preCreate(shown);
            state = persister.getValues(shown);
            session.getInterceptor().onPersist(shown, id, state, names, persister.getPropertyTypes());
            PreInsertEvent event = new PreInsertEvent(shown, id, state, persister, session);
            vetoed = vetoes(groups.eventListenerGroup_PRE_INSERT, listener -> listener.onPreInsert(event));
        } else {
            callbacks.preUpdate(shown);
            state = persister.getValues(shown);
            session.getInterceptor().onFlushDirty(shown, id, state, old, names, persister.getPropertyTypes());
            PreUpdateEvent event = new PreUpdateEvent(shown, id, state, old, persister, session);
            vetoed = vetoes(groups.eventListenerGroup_PRE_UPDATE, listener -> listener.onPreUpdate(event));
        }
        persister.setValues(shown, state);
        return vetoed ? change.storedAs(null) : altered(change, shown.values());
    }

    /** What the listeners set is written too, if it passes the schema's rules. */
    private RowChange altered(RowChange change, @Nullable Object[] values) {
        BitSet changed = (BitSet) change.changed().clone();
        ArrayRecord record = mapping.schema().stored(change.after().clone(), null);
        for (int field = 0; field < values.length; field++) {
            if (!Objects.equals(values[field], change.after()[field])) {
                changed.set(field);
                record = record.withValue(field, values[field]);
            }
        }
        if (!Arrays.equals(values, change.after())) {
            new TenantPolicy(mapping.layout(), null)
                    .admit(record)
                    .validateChanges()
                    .orThrow();
        }
        return new RowChange(change.effect(), change.before(), values, changed, List.of());
    }

    /** After a change that was carried out. */
    void after(RowChange change) {
        count(change);
        if (!heard) {
            return;
        }
        GeneratedEntity shown = show(change.after());
        Object[] state = persister.getValues(shown);
        @Nullable Object[] before = change.before();
        if (change.effect() == RowChange.Effect.DELETE) {
            PostDeleteEvent event = new PostDeleteEvent(shown, id(change), state, persister, session);
            callbacks.postRemove(shown);
            tell(
                    groups.eventListenerGroup_POST_DELETE,
                    groups.eventListenerGroup_POST_COMMIT_DELETE,
                    listener -> listener.onPostDelete(event),
                    PostCommitDeleteEventListener.class,
                    listener -> listener.onPostDeleteCommitFailed(event));
        } else if (before == null) {
            PostInsertEvent event = new PostInsertEvent(shown, id(change), state, persister, session);
            callbacks.postCreate(shown);
            tell(
                    groups.eventListenerGroup_POST_INSERT,
                    groups.eventListenerGroup_POST_COMMIT_INSERT,
                    listener -> listener.onPostInsert(event),
                    PostCommitInsertEventListener.class,
                    listener -> listener.onPostInsertCommitFailed(event));
        } else {
            Object[] old = state(before);
            PostUpdateEvent event = new PostUpdateEvent(
                    shown, id(change), state, old, persister.findDirty(state, old, shown, session), persister, session);
            callbacks.postUpdate(shown);
            tell(
                    groups.eventListenerGroup_POST_UPDATE,
                    groups.eventListenerGroup_POST_COMMIT_UPDATE,
                    listener -> listener.onPostUpdate(event),
                    PostCommitUpdateEventListener.class,
                    listener -> listener.onPostUpdateCommitFailed(event));
        }
    }

    private void count(RowChange change) {
        StatisticsImplementor statistics = session.getFactory().getStatistics();
        if (!statistics.isStatisticsEnabled()) {
            return;
        }
        switch (change.effect()) {
            case INSERT -> statistics.insertEntity(persister.getEntityName());
            case DELETE -> statistics.deleteEntity(persister.getEntityName());
            default -> statistics.updateEntity(persister.getEntityName());
        }
    }

    private <L, C> void tell(
            EventListenerGroup<L> now,
            EventListenerGroup<L> atCommit,
            Consumer<L> written,
            Class<C> minding,
            Consumer<C> failed) {
        applications(now).forEach(written);
        for (L listener : applications(atCommit)) {
            session.getTransactionCompletionCallbacks().registerCallback((success, ended) -> {
                if (success || !minding.isInstance(listener)) {
                    written.accept(listener);
                } else {
                    failed.accept(minding.cast(listener));
                }
            });
        }
    }

    /** Each is asked, even after one has said no. */
    private static <L> boolean vetoes(EventListenerGroup<L> group, Predicate<L> asks) {
        return !applications(group).stream().filter(asks).toList().isEmpty();
    }

    private static <L> List<L> applications(EventListenerGroup<L> group) {
        List<L> found = new ArrayList<>(0);
        group.fireEventOnEachListener(found, (listener, list) -> {
            if (!isHibernates(listener)) {
                list.add(listener);
            }
        });
        return found;
    }

    private static boolean isHibernates(Object listener) {
        return listener.getClass().getName().startsWith("org.hibernate.");
    }

    private GeneratedEntity show(@Nullable Object[] values) {
        entity = entity != null ? entity : mapping.newEntity();
        entity.assign(values);
        return entity;
    }

    private Object[] state(@Nullable Object[] values) {
        GeneratedEntity holder = mapping.newEntity();
        holder.assign(values);
        return persister.getValues(holder);
    }

    private Object id(RowChange change) {
        return mapping.identifierOf(change.after());
    }
}
