package dev.rubric.jpa.internal.session;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.jpa.internal.entity.EntityLoader;
import dev.rubric.jpa.internal.entity.EntityMapping;
import java.util.Collection;
import java.util.function.Supplier;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/** What Rubric keeps for one session factory. */
public final class Unit {
    private final SessionFactoryImplementor factory;
    private final EntityLoader entities;
    private final Refusals refusals;

    @SuppressWarnings("ThreadLocalUsage") // One for each factory, and removed after each use.
    private final ThreadLocal<@Nullable Ambient> ambient = new ThreadLocal<>();

    /**
     * What this thread is in the middle of.
     *
     * @param session that of the write or transaction in progress, which calls with no session of their own join
     * @param afterOutcome whether a commit or rollback hook is running, when the application's session is unusable
     */
    record Ambient(@Nullable SessionImplementor session, boolean afterOutcome) {}

    public Unit(SessionFactoryImplementor factory, EntityLoader entities) {
        this.factory = factory;
        this.entities = entities;
        this.refusals = new Refusals(factory, entities);
    }

    public SessionFactoryImplementor factory() {
        return factory;
    }

    public CompiledSchemas schemas() {
        return entities.schemas();
    }

    public EntityMapping mapping(String schema) {
        return entities.mapping(schema);
    }

    public Collection<EntityMapping> mappings() {
        return entities.mappings();
    }

    public boolean isPostgres() {
        return entities.isPostgres();
    }

    public Refusals refusals() {
        return refusals;
    }

    Ambient ambient() {
        return requireNonNullElse(ambient.get(), new Ambient(null, false));
    }

    <T extends @Nullable Object> T within(Ambient inner, Supplier<T> work) {
        Ambient outer = ambient.get();
        ambient.set(inner);
        try {
            return work.get();
        } finally {
            if (outer == null) {
                ambient.remove();
            } else {
                ambient.set(outer);
            }
        }
    }
}
