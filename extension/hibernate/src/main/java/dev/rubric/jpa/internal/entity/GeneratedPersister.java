package dev.rubric.jpa.internal.entity;

import java.util.function.Supplier;
import org.hibernate.LockOptions;
import org.hibernate.cache.spi.access.EntityDataAccess;
import org.hibernate.cache.spi.access.NaturalIdDataAccess;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.loader.ast.spi.SingleIdEntityLoader;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.metamodel.mapping.EntityMappingType;
import org.hibernate.metamodel.spi.RuntimeModelCreationContext;
import org.hibernate.persister.entity.SingleTableEntityPersister;
import org.jspecify.annotations.Nullable;

/**
 * The persister of a generated entity. Most schemas are only ever read as records, so it leaves the entity's proxy class
 * and its batch loader until they are first used.
 */
@SuppressWarnings({"serial", "removal"})
public class GeneratedPersister extends SingleTableEntityPersister {
    public GeneratedPersister(
            PersistentClass binding,
            EntityDataAccess cache,
            NaturalIdDataAccess naturalIds,
            RuntimeModelCreationContext context) {
        super(binding, cache, naturalIds, DeferredProxies.in(context));
    }

    @Override
    protected SingleIdEntityLoader<?> buildSingleIdEntityLoader() {
        return new DeferredLoader(this, super::buildSingleIdEntityLoader);
    }

    private static final class DeferredLoader implements SingleIdEntityLoader<Object> {
        private final EntityMappingType entity;
        private final Supplier<SingleIdEntityLoader<?>> builder;
        private volatile @Nullable SingleIdEntityLoader<?> built;

        DeferredLoader(EntityMappingType entity, Supplier<SingleIdEntityLoader<?>> builder) {
            this.entity = entity;
            this.builder = builder;
        }

        /** Two threads may each build one, which does no harm. */
        private SingleIdEntityLoader<?> loader() {
            SingleIdEntityLoader<?> loader = built;
            if (loader == null) {
                loader = builder.get();
                built = loader;
            }
            return loader;
        }

        @Override
        public EntityMappingType getLoadable() {
            return entity;
        }

        @Override
        public Object load(Object id, LockOptions lock, Boolean readOnly, SharedSessionContractImplementor session) {
            return loader().load(id, lock, readOnly, session);
        }

        @Override
        public Object load(
                Object id, Object into, LockOptions lock, Boolean readOnly, SharedSessionContractImplementor session) {
            return loader().load(id, into, lock, readOnly, session);
        }

        @Override
        public Object[] loadDatabaseSnapshot(Object id, SharedSessionContractImplementor session) {
            return loader().loadDatabaseSnapshot(id, session);
        }
    }
}
