package dev.rubric.jpa.internal.event;

import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.store.DeferredInserts;
import dev.rubric.jpa.internal.store.WriteContext;
import org.hibernate.event.spi.ClearEvent;
import org.hibernate.event.spi.ClearEventListener;
import org.hibernate.event.spi.DirtyCheckEvent;
import org.hibernate.event.spi.DirtyCheckEventListener;
import org.hibernate.event.spi.LoadEvent;
import org.hibernate.event.spi.LoadEventListener;

/** Makes a session treat its deferred inserts as it does its own pending ones. */
record DeferredInsertEvents(WriteContext context)
        implements LoadEventListener, ClearEventListener, DirtyCheckEventListener {
    /** Hibernate would find a pending entity in the session, so {@code em.find} must find a pending record. */
    @Override
    public void onLoad(LoadEvent event, LoadType type) {
        if ((type == LoadEventListener.GET || type == LoadEventListener.IMMEDIATE_LOAD)
                && String.valueOf(event.getEntityClassName()).startsWith(EntityMapping.PACKAGE)) {
            new DeferredInserts(context, event.getSession()).flush();
        }
    }

    @Override
    public void onClear(ClearEvent event) {
        new DeferredInserts(context, event.getSession()).drop();
    }

    @Override
    public void onDirtyCheck(DirtyCheckEvent event) {
        event.setDirty(event.isDirty() || new DeferredInserts(context, event.getSession()).areWaiting());
    }
}
