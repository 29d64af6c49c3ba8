package dev.rubric.jpa.internal.store;

import dev.rubric.jpa.internal.entity.BootModel;
import dev.rubric.jpa.internal.entity.EntityLoader;
import dev.rubric.jpa.internal.session.Unit;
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
    public void integrate(Metadata metadata, BootstrapContext context, SessionFactoryImplementor factory) {
        EntityLoader.of(metadata).ifPresent(entities -> {
            BootModel.adjust(metadata, entities);
            Writes writes = new Writes(new Unit(factory, entities), new InFlight(), new PersistedKeys());
            EventListenerRegistry registry = factory.getEventListenerRegistry();
            RecordEvents records = new RecordEvents(
                    writes,
                    take(registry, EventType.PERSIST),
                    take(registry, EventType.MERGE),
                    take(registry, EventType.DELETE));
            registry.appendListeners(EventType.PERSIST, records);
            registry.appendListeners(EventType.MERGE, records);
            registry.appendListeners(EventType.DELETE, records);
            FlushEvents flushes =
                    new FlushEvents(writes, take(registry, EventType.FLUSH), take(registry, EventType.AUTO_FLUSH));
            registry.appendListeners(EventType.FLUSH, flushes);
            registry.appendListeners(EventType.AUTO_FLUSH, flushes);
            Misuse misuse = new Misuse(factory);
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
