package dev.rubric.tests.persistence;

import dev.rubric.SchemaRecord;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The schema that a {@link WritePath} writes. It has the key {@code id} and the unique field {@code code}.
 *
 * @param open the EntityManager whose transaction the write joins, or null for a transaction of its own
 */
record WriteTarget(EntityManagerFactory factory, @Nullable EntityManager open, String schema) {
    static WriteTarget of(Database database, String schema) {
        return new WriteTarget(database.factory, null, schema);
    }

    static WriteTarget of(EntityManager open, String schema) {
        return new WriteTarget(open.getEntityManagerFactory(), open, schema);
    }

    RecordStore store() {
        return (open == null ? Records.of(factory) : Records.of(open)).store(schema);
    }

    SchemaRecord record(Map<String, ?> input) {
        return input instanceof SchemaRecord record ? record : store().schema().record(input);
    }

    Class<?> entityClass() {
        return factory.getMetamodel().entity(schema).getJavaType();
    }

    /** Runs the work and flushes it, so that a refusal is not wrapped by the commit. */
    <T> T flushed(Function<EntityManager, T> work) {
        Function<EntityManager, T> flushing = em -> {
            T result = work.apply(em);
            em.flush();
            return result;
        };
        return open == null ? factory.callInTransaction(flushing) : flushing.apply(open);
    }
}
