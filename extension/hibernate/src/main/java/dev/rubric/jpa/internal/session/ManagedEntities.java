package dev.rubric.jpa.internal.session;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.GeneratedEntity;
import dev.rubric.jpa.internal.entity.RelationEnds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hibernate.FlushMode;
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
import org.hibernate.jpa.HibernateHints;
import org.hibernate.persister.entity.EntityPersister;
import org.hibernate.query.SelectionQuery;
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
        EntityKey key = session.generateEntityKey(mapping.identifierOf(values), persister);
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
        Object id = mapping.identifierOf(row);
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
        } else if (unit.hasTenants() && !isOwn(mapping, row)) {
            // The cache's keys hold the session's tenant, so other tenants' sessions have their own entries.
            evictCached(Set.of(mapping));
            return;
        }
        Object id = mapping.identifierOf(row);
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

    private boolean isOwn(EntityMapping mapping, @Nullable Object[] row) {
        CompiledField tenant = mapping.tenant();
        return tenant != null && String.valueOf(row[tenant.index()]).equals(session.getTenantIdentifier());
    }

    private boolean hasCaches() {
        var options = unit.factory().getSessionFactoryOptions();
        return options.isSecondLevelCacheEnabled() || options.isQueryCacheEnabled();
    }

    /** Points each {@code belongsTo} at what its fields say. Only one to a unique key takes a query. */
    public void relink(GeneratedEntity entity) {
        relink(entity, RelationEnds::isBelongsTo);
    }

    /** The row with a unique key may have been given it by the same flush. */
    public void relinkFlushed(GeneratedEntity entity) {
        relink(entity, ends -> ends.isBelongsTo() && !ends.holdsTargetKey());
    }

    private void relink(GeneratedEntity entity, Predicate<RelationEnds> which) {
        @Nullable Object[] values = entity.values();
        @Nullable Object[] related = entity.relations();
        int at = 0;
        for (RelationEnds ends : entity.mapping().relations()) {
            if (ends.isAssociation() && which.test(ends)) {
                related[at] = target(ends, values);
            }
            at++;
        }
        entity.assignRelations(related);
    }

    private @Nullable Object target(RelationEnds ends, @Nullable Object[] values) {
        RelationEnds.Step step = ends.first();
        List<@Nullable Object> link = new ArrayList<>(step.own().size());
        step.own().forEach(field -> link.add(values[field.index()]));
        if (link.contains(null)) {
            return null;
        }
        EntityMapping mapping = ends.target();
        List<@Nullable Object> key = ends.holdsTargetKey()
                ? mapping.identity().stream()
                        .<@Nullable Object>map(field -> link.get(step.link().indexOf(field)))
                        .toList()
                : findKey(step, link);
        if (key == null) {
            return null;
        }
        EntityPersister target = persister(mapping.associatedClass());
        Object id = mapping.identifier(key);
        return session.internalLoad(
                target.getEntityName(),
                key.size() == 1 ? target.getIdentifierMapping().getJavaType().wrap(id, session) : id,
                false,
                false);
    }

    /** The primary key of the row that has these values in a unique key. It may run inside a flush, so it starts none. */
    private @Nullable List<@Nullable Object> findKey(RelationEnds.Step step, List<@Nullable Object> link) {
        EntityMapping mapping = step.to();
        Function<CompiledField, String> path = field -> "it.`" + EntityMapping.attribute(field.name()) + "`";
        SelectionQuery<Object[]> query = session.createSelectionQuery(
                "select %s from `%s` it where %s"
                        .formatted(
                                mapping.identity().stream().map(path).collect(Collectors.joining(", ")),
                                mapping.jpqlName(false),
                                RelationEnds.equal(
                                        step.link().stream().map(path).toList(),
                                        IntStream.rangeClosed(1, link.size())
                                                .mapToObj(i -> "?" + i)
                                                .toList())),
                Object[].class);
        IntStream.range(0, link.size())
                .forEach(i -> query.setParameter(
                        i + 1, mapping.codec(step.link().get(i)).toAttribute(link.get(i))));
        List<Object[]> found =
                query.setHint(HibernateHints.HINT_FLUSH_MODE, FlushMode.MANUAL).getResultList();
        return found.isEmpty() ? null : Arrays.asList(found.get(0));
    }

    /**
     * Hibernate refuses to flush an association to a removed entity, where the foreign key should decide. Returns the
     * entities that had one.
     */
    public List<GeneratedEntity> unlink(Collection<GeneratedEntity> removed) {
        if (removed.isEmpty()) {
            return List.of();
        }
        Set<Object> gone = new HashSet<>(removed);
        List<GeneratedEntity> holders = new ArrayList<>();
        for (GeneratedEntity entity : all()) {
            @Nullable Object[] related = entity.relations();
            for (int i = 0; i < related.length; i++) {
                if (related[i] instanceof GeneratedEntity other
                        && Hibernate.isInitialized(other)
                        && gone.contains(Hibernate.unproxy(other))) {
                    related[i] = null;
                    holders.add(entity);
                }
            }
            entity.assignRelations(related);
        }
        return holders;
    }
}
