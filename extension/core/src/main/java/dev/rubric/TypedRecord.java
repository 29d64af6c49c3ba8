package dev.rubric;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.rubric.internal.constraint.SchemaRules;
import org.jspecify.annotations.Nullable;

/**
 * The base of the generated typed views. A view wraps a record and has no rules of its own.
 *
 * @param <T> the generated class
 */
@SchemaRules
public abstract class TypedRecord<T extends TypedRecord<T>> {
    private final SchemaRecord record;

    protected TypedRecord(SchemaRecord record) {
        this.record = record;
    }

    /** The record behind this view. */
    @JsonValue
    public final SchemaRecord record() {
        return record;
    }

    /** A view of the same kind on another record. */
    public abstract T withRecord(SchemaRecord record);

    /** This view with a relation's records, for a test with no database. See {@link SchemaRecord#withRelation}. */
    public T withRelation(String relation, @Nullable Object related) {
        return withRecord(record.withRelation(relation, related));
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof TypedRecord<?> that
                && record.schema().name().equals(that.record.schema().name())
                && record.equals(that.record);
    }

    @Override
    public final int hashCode() {
        return record.hashCode();
    }

    @Override
    public final String toString() {
        return record.toString();
    }
}
