package dev.rubric.jpa;

import dev.rubric.SchemaRecord;
import org.jspecify.annotations.Nullable;

/**
 * An instance of the entity class that stands for a schema, as JPQL, Criteria and {@code em.find} return it.
 *
 * <pre>{@code
 * RecordEntity order = em.createQuery("from Order", RecordEntity.class).getSingleResult();
 * order.set("total", "12.50");   // validated and written at the next flush
 * }</pre>
 *
 * Unlike a record it is mutable and belongs to its EntityManager. Its class also has a getter and a setter for each
 * field, for libraries that read beans.
 */
public interface RecordEntity {
    /** A field's value, or a relation: a lazy {@code RecordEntity}, or a lazy list of them. */
    @Nullable
    Object get(String name);

    /**
     * Casts a value and sets a field to it.
     *
     * @throws InvalidRecordException if the value is not of the field's type
     */
    void set(String field, @Nullable Object value);

    /** A snapshot of the fields as they are now. */
    SchemaRecord toRecord();
}
