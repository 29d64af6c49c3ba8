package dev.rubric.jpa.internal.event;

import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.session.RubricUnit;
import dev.rubric.jpa.internal.session.TenantPersister;
import org.hibernate.MappingException;
import org.hibernate.SessionFactory;
import org.hibernate.SessionFactoryObserver;
import org.hibernate.event.spi.LoadEvent;
import org.hibernate.event.spi.LoadEventListener;
import org.hibernate.persister.entity.EntityPersister;

/** Lets {@code em.find} and {@code em.getReference} name a row by its key alone, though the entity's id has the tenant. */
@SuppressWarnings("serial")
record TenantLoads(RubricUnit unit) implements LoadEventListener, SessionFactoryObserver {
    @Override
    public void onLoad(LoadEvent event, LoadType type) {
        String entity = event.getEntityClassName();
        if (entity != null
                && entity.startsWith(EntityMapping.PACKAGE)
                && unit.factory().getMappingMetamodel().findEntityDescriptor(entity)
                        instanceof TenantPersister persister) {
            event.setEntityId(persister.inTenant(event.getEntityId(), event.getSession()));
        }
    }

    /** With any other persister, every tenant would see every row. */
    @Override
    public void sessionFactoryCreated(SessionFactory created) {
        for (EntityMapping mapping : unit.mappings()) {
            EntityPersister persister =
                    unit.factory().getMappingMetamodel().getEntityDescriptor(mapping.entityName(false));
            if (mapping.tenant() != null && !(persister instanceof TenantPersister)) {
                throw new MappingException(
                        mapping.schema().name() + " has @tenant, and this unit replaces the service that"
                                + " chooses its persister; give your own by the property hibernate.persister.resolver");
            }
        }
    }
}
