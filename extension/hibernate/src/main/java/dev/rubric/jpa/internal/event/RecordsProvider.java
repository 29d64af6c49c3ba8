package dev.rubric.jpa.internal.event;

import dev.rubric.jpa.Records;
import dev.rubric.jpa.internal.session.SessionSource;
import dev.rubric.jpa.internal.store.UnitRecords;
import dev.rubric.jpa.internal.store.WriteContext;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.ArrayList;
import java.util.List;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.spi.EventType;
import org.hibernate.event.spi.MergeEventListener;
import org.jspecify.annotations.Nullable;

/** Finds a factory's unit among its listeners, where the integrator left it. */
public final class RecordsProvider implements Records.Provider {
    @Override
    public Records on(EntityManager entityManager, Records.@Nullable Transactions transactions) {
        WriteContext context = context(entityManager.getEntityManagerFactory());
        return new UnitRecords(context, new SessionSource(context.unit(), entityManager, transactions, null));
    }

    @Override
    public Records on(EntityManagerFactory factory) {
        WriteContext context = context(factory);
        return new UnitRecords(context, new SessionSource(context.unit(), null, null, null));
    }

    private static WriteContext context(EntityManagerFactory factory) {
        List<MergeEventListener> listeners = new ArrayList<>();
        factory.unwrap(SessionFactoryImplementor.class)
                .getEventListenerRegistry()
                .getEventListenerGroup(EventType.MERGE)
                .fireEventOnEachListener(listeners, (listener, found) -> found.add(listener));
        for (MergeEventListener listener : listeners) {
            if (listener instanceof RecordEvents events) {
                return events.context();
            }
        }
        throw new IllegalStateException(
                "This persistence unit has no schema with a key. Put .schema files under schemas/"
                        + " on the class path, or set the unit's property " + Records.SCHEMAS);
    }
}
