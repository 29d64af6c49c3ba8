package dev.rubric.jpa.internal.event;

import dev.rubric.RecordTable;
import dev.rubric.jpa.internal.store.WriteContext;
import org.hibernate.SessionFactory;
import org.hibernate.SessionFactoryObserver;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.spi.LockEvent;
import org.hibernate.event.spi.LockEventListener;
import org.hibernate.event.spi.RefreshContext;
import org.hibernate.event.spi.RefreshEvent;
import org.hibernate.event.spi.RefreshEventListener;

/** Says what to call when a record is given to an EntityManager method that needs a managed entity. */
record MisuseAdvice(SessionFactoryImplementor factory)
        implements SessionFactoryObserver, RefreshEventListener, LockEventListener {
    /** The methods that fire no event all ask for the object's entity name. */
    @Override
    public void sessionFactoryCreated(SessionFactory created) {
        factory.getMappingMetamodel().getEntityNameResolvers().add(object -> {
            refuse(object);
            return null;
        });
    }

    @Override
    public void onRefresh(RefreshEvent event) {
        refuse(event.getObject());
    }

    @Override
    public void onRefresh(RefreshEvent event, RefreshContext context) {
        refuse(event.getObject());
    }

    @Override
    public void onLock(LockEvent event) {
        refuse(event.getObject());
    }

    private static void refuse(Object object) {
        if (WriteContext.recordIn(object) != null) {
            throw new IllegalArgumentException(
                    "A record is an immutable snapshot and is never managed. The EntityManager"
                            + " takes one in persist, merge and remove. In place of contains or refresh call Records.of(em).find(record);"
                            + " in place of lock, store.lock(mode).find(record); there is nothing to detach");
        } else if (object instanceof RecordTable) {
            throw new IllegalArgumentException(
                    "The EntityManager takes one record at a time; give a table to Records.of(em).store(...)");
        }
    }
}
