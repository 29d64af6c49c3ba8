package dev.rubric.jpa.internal.entity;

import static java.util.Objects.requireNonNull;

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
import org.hibernate.id.IdentityGenerator;

/** Generators of keys that step aside when a record brings its own. */
public final class KeyGenerators {
    private KeyGenerators() {}

    /** A UUID or ULID key. */
    @IdGeneratorType(Timed.class)
    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.FIELD)
    public @interface InJava {}

    /** An identity or serial key. */
    @IdGeneratorType(Identity.class)
    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.FIELD)
    public @interface InDatabase {}

    /** The generator of {@link InJava}. */
    public static final class Timed implements BeforeExecutionGenerator {
        private static final long serialVersionUID = 1;

        @Override
        public Object generate(
                SharedSessionContractImplementor session, Object owner, Object current, EventType event) {
            GeneratedEntity entity = (GeneratedEntity) owner;
            Object given = entity.notes().givenKey();
            return given != null
                    ? given
                    : Keys.generate(
                            entity.mapping().key().get(0).model().value().stored());
        }

        @Override
        public EnumSet<EventType> getEventTypes() {
            return EventTypeSets.INSERT_ONLY;
        }
    }

    /** The generator of {@link InDatabase}. */
    public static final class Identity extends IdentityGenerator implements BeforeExecutionGenerator {
        private static final long serialVersionUID = 1;

        @Override
        public Object generate(
                SharedSessionContractImplementor session, Object owner, Object current, EventType event) {
            return requireNonNull(((GeneratedEntity) owner).notes().givenKey());
        }

        @Override
        public boolean generatedOnExecution() {
            return true;
        }

        @Override
        public boolean generatedOnExecution(Object owner, SharedSessionContractImplementor session) {
            return ((GeneratedEntity) owner).notes().givenKey() == null;
        }

        @Override
        public boolean generatedBeforeExecution(Object owner, SharedSessionContractImplementor session) {
            return !generatedOnExecution(owner, session);
        }
    }
}
