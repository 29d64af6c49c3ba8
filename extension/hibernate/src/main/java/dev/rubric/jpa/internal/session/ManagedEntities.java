package dev.rubric.jpa.internal.session;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.GeneratedEntity;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.hibernate.Hibernate;
import org.hibernate.LockMode;
import org.hibernate.action.internal.BulkOperationCleanupAction;
import org.hibernate.cache.spi.TimestampsCache;
import org.hibernate.cache.spi.access.EntityDataAccess;
import org.hibernate.cache.spi.access.SoftLock;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.engine.spi.EntityKey;
import org.hibernate.engine.spi.PersistenceContext;
import org.hibernate.engine.spi.SessionImplementor;
import org.hibernate.engine.spi.Status;
import org.hibernate.persister.entity.EntityPersister;
import org.jspecify.annotations.Nullable;

/** The generated entities that one session manages, and what keeps them true when rows change behind their back. */
public record ManagedEntities(RubricUnit unit, SessionImplementor session) {
    /** Sends the session's pending changes, so that the next statement comes after them. */
    public void flush() {
        if (session.getPersistenceContextInternal().getNumberOfManagedEntities() > 0
                || !unit.transactions().deferred(session).isEmpty()) {
            session.flush();
        }
    }

    /** Makes a new entity the managed one of a row that has just been inserted with these values. */
    public void adopt(GeneratedEntity entity, @Nullable Object[] values) {
        EntityMapping mapping = entity.mapping();
        EntityPersister persister = persister(mapping.entityName(false));
        entity.assign(values);
        entity.notes().approve();
        relink(entity);
        EntityKey key = session.generateEntityKey(mapping.identifier(mapping.keyOf(values)), persister);
        session.getPersistenceContextInternal()
                .addEntity(
                        entity,
                        Status.MANAGED,
                        persister.getValues(entity),
                        key,
                        persister.getVersion(entity),
                        LockMode.WRITE,
                        true,
                        persister,
                        false);
    }

    /** The entities that the session holds for a row: of the live rows, and of all. */
    public List<GeneratedEntity> holding(EntityMapping mapping, @Nullable Object[] row) {
        PersistenceContext context = session.getPersistenceContextInternal();
        if (context.getNumberOfManagedEntities() == 0) {
            return List.of();
        }
        Object id = mapping.identifier(mapping.keyOf(row));
        return persisters(mapping)
                .map(persister -> context.getEntity(session.generateEntityKey(id, persister)))
                .filter(GeneratedEntity.class::isInstance)
                .map(GeneratedEntity.class::cast)
                .toList();
    }

    private Stream<EntityPersister> persisters(EntityMapping mapping) {
        return Stream.of(mapping.entityName(false), mapping.entityName(true))
                .distinct()
                .map(this::persister);
    }

    public List<GeneratedEntity> all() {
        List<GeneratedEntity> managed = new ArrayList<>();
        for (Map.Entry<Object, EntityEntry> entry :
                session.getPersistenceContextInternal().reentrantSafeEntityEntries()) {
            Status status = entry.getValue().getStatus();
            if (entry.getKey() instanceof GeneratedEntity entity
                    && (status == Status.MANAGED || status == Status.READ_ONLY)) {
                managed.add(entity);
            }
        }
        return managed;
    }

    public EntityPersister persister(String entityName) {
        return unit.factory().getMappingMetamodel().getEntityDescriptor(entityName);
    }

    /** The schema, and when its rows are removed, each one that a foreign key's rule may change in turn. */
    public Set<EntityMapping> reach(EntityMapping mapping, boolean removing) {
        Set<EntityMapping> reached = new LinkedHashSet<>(List.of(mapping));
        for (boolean grew = removing; grew; ) {
            grew = reached.addAll(unit.mappings().stream()
                    .filter(other -> other.entity().references().stream()
                            .anyMatch(reference -> reference.onDelete() != EntityModel.OnDelete.RESTRICT
                                    && reached.contains(unit.mapping(reference.target()))))
                    .toList());
        }
        return reached;
    }

    /** Evicts the second-level and query caches of these schemas, now and when the transaction ends. */
    public void evictCached(Set<EntityMapping> changed) {
        if (hasCaches()) {
            BulkOperationCleanupAction.schedule(
                    session, changed.stream().flatMap(this::persisters).toArray(EntityPersister[]::new));
        }
    }

    /** As {@link #evictCached(Set)}, for one row. The other rows of its table stay in the second-level cache. */
    public void evictCached(EntityMapping mapping, @Nullable Object[] row) {
        if (!hasCaches()) {
            return;
        }
        Object id = mapping.identifier(mapping.keyOf(row));
        persisters(mapping).filter(EntityPersister::canWriteToCache).forEach(persister -> {
            EntityDataAccess cache = persister.getCacheAccessStrategy();
            Object key = cache.generateCacheKey(id, persister, unit.factory(), session.getTenantIdentifier());
            SoftLock lock = cache.lockItem(session, key, null);
            cache.remove(session, key);
            session.getTransactionCompletionCallbacks()
                    .registerCallback((success, ended) -> cache.unlockItem(ended, key, lock));
        });
        if (unit.factory().getSessionFactoryOptions().isQueryCacheEnabled()) {
            String[] tables = persister(mapping.entityName(false)).getPropertySpaces();
            TimestampsCache timestamps = unit.factory().getCache().getTimestampsCache();
            timestamps.preInvalidate(tables, session);
            session.getTransactionCompletionCallbacks()
                    .registerCallback((success, ended) -> timestamps.invalidate(tables, ended));
        }
    }

    private boolean hasCaches() {
        var options = unit.factory().getSessionFactoryOptions();
        return options.isSecondLevelCacheEnabled() || options.isQueryCacheEnabled();
    }

    /** Points each {@code belongsTo} at what its key says, with no query. */
    public void relink(GeneratedEntity entity) {
        EntityMapping mapping = entity.mapping();
        @Nullable Object[] values = entity.values();
        @Nullable Object[] related = entity.relations();
        for (int i = 0; i < related.length; i++) {
            Relation relation = mapping.entity().relations().get(i);
            if (relation.kind() == Relation.Kind.BELONGS_TO) {
                Object key = values[mapping.schema().field(relation.by()).index()];
                EntityPersister target =
                        persister(mapping.other(relation.target()).associatedClass());
                related[i] = key == null
                        ? null
                        : session.internalLoad(
                                target.getEntityName(),
                                target.getIdentifierMapping().getJavaType().wrap(key, session),
                                false,
                                false);
            }
        }
        entity.assignRelations(related);
    }

    /** Hibernate refuses to flush an association to a removed entity, where the foreign key should decide. */
    public void unlink(GeneratedEntity removed) {
        for (GeneratedEntity entity : all()) {
            @Nullable Object[] related = entity.relations();
            for (int i = 0; i < related.length; i++) {
                if (related[i] instanceof GeneratedEntity other
                        && Hibernate.isInitialized(other)
                        && Hibernate.unproxy(other) == removed) {
                    related[i] = null;
                }
            }
            entity.assignRelations(related);
        }
    }
}
