package dev.rubric.jpa.internal.session;

import dev.rubric.jpa.internal.entity.EntityLoader;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.GeneratedPersister;
import java.util.Map;
import org.hibernate.boot.registry.StandardServiceInitiator;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.mapping.Collection;
import org.hibernate.mapping.OneToMany;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.persister.collection.CollectionPersister;
import org.hibernate.persister.entity.EntityPersister;
import org.hibernate.persister.entity.SingleTableEntityPersister;
import org.hibernate.persister.internal.PersisterClassResolverInitiator;
import org.hibernate.persister.spi.PersisterClassResolver;
import org.hibernate.service.spi.ServiceContributor;
import org.hibernate.service.spi.ServiceRegistryImplementor;
import org.jspecify.annotations.Nullable;

/**
 * Has Hibernate use {@link TenantPersister} for the schemas with {@code @tenant}, and {@link GeneratedPersister} for the
 * others, unless the application chooses their persister.
 */
public final class TenantPersisters implements ServiceContributor, StandardServiceInitiator<PersisterClassResolver> {
    @Override
    public void contribute(StandardServiceRegistryBuilder registry) {
        registry.addInitiator(this);
    }

    @Override
    public Class<PersisterClassResolver> getServiceInitiated() {
        return PersisterClassResolver.class;
    }

    @Override
    public PersisterClassResolver initiateService(Map<String, Object> settings, ServiceRegistryImplementor registry) {
        return new Choice(PersisterClassResolverInitiator.INSTANCE.initiateService(settings, registry));
    }

    private record Choice(PersisterClassResolver usual) implements PersisterClassResolver {
        @Override
        public Class<? extends EntityPersister> getEntityPersisterClass(PersistentClass binding) {
            if (hasTenant(binding)) {
                return TenantPersister.class;
            }
            Class<? extends EntityPersister> chosen = usual.getEntityPersisterClass(binding);
            return chosen == SingleTableEntityPersister.class && mappingOf(binding) != null
                    ? GeneratedPersister.class
                    : chosen;
        }

        @Override
        public Class<? extends CollectionPersister> getCollectionPersisterClass(Collection binding) {
            return binding.getElement() instanceof OneToMany element && hasTenant(element.getAssociatedClass())
                    ? TenantPersister.OfList.class
                    : usual.getCollectionPersisterClass(binding);
        }

        private static boolean hasTenant(PersistentClass binding) {
            EntityMapping mapping = mappingOf(binding);
            return mapping != null && mapping.tenant() != null;
        }

        private static @Nullable EntityMapping mappingOf(PersistentClass binding) {
            return binding.getEntityName().startsWith(EntityMapping.PACKAGE)
                    ? EntityLoader.mappingOf(binding.getMappedClass())
                    : null;
        }
    }
}
