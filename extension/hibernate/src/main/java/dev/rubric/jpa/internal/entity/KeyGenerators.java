package dev.rubric.jpa.internal.entity;

import dev.rubric.internal.value.Keys;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.EnumSet;
import org.hibernate.annotations.IdGeneratorType;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.generator.BeforeExecutionGenerator;
import org.hibernate.generator.EventType;
import org.hibernate.generator.EventTypeSets;

/** The generators of keys for an entity that Hibernate inserts itself, as a {@code StatelessSession} does. */
public final class KeyGenerators {
    private KeyGenerators() {}

    /** A UUID or ULID key. */
    @IdGeneratorType(Timed.class)
    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.FIELD)
    public @interface InJava {}

    /** The generator of {@link InJava}. */
    public static final class Timed implements BeforeExecutionGenerator {
        private static final long serialVersionUID = 1;

        @Override
        public Object generate(
                SharedSessionContractImplementor session, Object owner, Object current, EventType event) {
            return Keys.generate(((GeneratedEntity) owner)
                    .mapping()
                    .key()
                    .get(0)
                    .model()
                    .value()
                    .stored());
        }

        @Override
        public EnumSet<EventType> getEventTypes() {
            return EventTypeSets.INSERT_ONLY;
        }
    }
}
