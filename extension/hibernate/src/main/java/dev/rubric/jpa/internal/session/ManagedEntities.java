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
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.hibernate.Hibernate;
import org.hibernate.action.internal.BulkOperationCleanupAction;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.engine.spi.SessionImplementor;
import org.hibernate.engine.spi.Status;
import org.hibernate.persister.entity.EntityPersister;
import org.jspecify.annotations.Nullable;

/** The generated entities that one session manages, and what keeps them true when rows change behind their back. */
public record ManagedEntities(Unit unit, SessionImplementor session) {
    /** Sends the session's pending changes, so that the next statement comes after them. */
    public void flush() {
        if (session.getPersistenceContextInternal().getNumberOfManagedEntities() > 0) {
            session.flush();
        }
    }

    /** Runs statements. Any failure dooms the transaction, and a violated constraint becomes a field error. */
    public <T extends @Nullable Object> T attempt(Refusals.@Nullable Attempt attempt, Supplier<T> statements) {
        try {
            unit.refusals().prepare(session);
            return statements.get();
        } catch (RuntimeException failure) {
            session.markForRollbackOnly();
            throw unit.refusals().translate(failure, attempt);
        }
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
        var options = unit.factory().getSessionFactoryOptions();
        if (options.isSecondLevelCacheEnabled() || options.isQueryCacheEnabled()) {
            EntityPersister[] persisters = changed.stream()
                    .flatMap(mapping -> Stream.of(mapping.entityName(false), mapping.entityName(true)))
                    .map(this::persister)
                    .toArray(EntityPersister[]::new);
            BulkOperationCleanupAction.schedule(session, persisters);
        }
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
