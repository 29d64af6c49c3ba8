package dev.rubric.jpa.internal.event;

import dev.rubric.jpa.internal.entity.BootModel;
import dev.rubric.jpa.internal.entity.EntityLoader;
import dev.rubric.jpa.internal.entity.ReadModel;
import dev.rubric.jpa.internal.entity.SharedTables;
import dev.rubric.jpa.internal.session.RubricUnit;
import dev.rubric.jpa.internal.store.WriteContext;
import java.util.ArrayList;
import java.util.List;
import org.hibernate.boot.Metadata;
import org.hibernate.boot.spi.BootstrapContext;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.service.spi.EventListenerGroup;
import org.hibernate.event.service.spi.EventListenerRegistry;
import org.hibernate.event.spi.EventType;
import org.hibernate.integrator.spi.Integrator;

/** Teaches a session factory that has generated entities to take records. */
public final class RecordsIntegrator implements Integrator {
    @Override
    public void integrate(Metadata metadata, BootstrapContext bootstrap, SessionFactoryImplementor factory) {
        EntityLoader.of(metadata).ifPresent(entities -> {
            BootModel.adjust(metadata, entities);
            SharedTables.rejoin(metadata, entities, factory.getProperties());
            new ReadModel(metadata, factory.getSqlStringGenerationContext()).adjust(entities);
            WriteContext context = new WriteContext(new RubricUnit(factory, entities));
            context.unit().settings().watchSessions();
            EventListenerRegistry registry = factory.getEventListenerRegistry();
            RecordEvents records = new RecordEvents(
                    context,
                    take(registry, EventType.PERSIST),
                    take(registry, EventType.MERGE),
                    take(registry, EventType.DELETE));
            registry.appendListeners(EventType.PERSIST, records);
            registry.appendListeners(EventType.MERGE, records);
            registry.appendListeners(EventType.DELETE, records);
            FlushEvents flushes =
                    new FlushEvents(context, take(registry, EventType.FLUSH), take(registry, EventType.AUTO_FLUSH));
            registry.appendListeners(EventType.FLUSH, flushes);
            registry.appendListeners(EventType.AUTO_FLUSH, flushes);
            if (context.unit().defersPersist()) {
                DeferredInsertEvents deferred = new DeferredInsertEvents(context);
                registry.prependListeners(EventType.LOAD, deferred);
                registry.appendListeners(EventType.CLEAR, deferred);
                registry.appendListeners(EventType.DIRTY_CHECK, deferred);
            }
            if (entities.hasTenants()) {
                TenantLoads loads = new TenantLoads(context.unit());
                registry.prependListeners(EventType.LOAD, loads);
                factory.addObserver(loads);
            }
            MisuseAdvice misuse = new MisuseAdvice(factory);
            registry.prependListeners(EventType.REFRESH, misuse);
            registry.prependListeners(EventType.LOCK, misuse);
            factory.addObserver(misuse);
        });
    }

    /** Removes an event's listeners, for one that stands before them and passes on what is not its own. */
    private static <T> List<T> take(EventListenerRegistry registry, EventType<T> type) {
        EventListenerGroup<T> group = registry.getEventListenerGroup(type);
        List<T> listeners = new ArrayList<>();
        group.fireEventOnEachListener(listeners, (listener, taken) -> taken.add(listener));
        group.clearListeners();
        return List.copyOf(listeners);
    }
}
