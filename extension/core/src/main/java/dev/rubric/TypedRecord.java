package dev.rubric;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.rubric.internal.constraint.SchemaRules;
import dev.rubric.internal.xml.XmlElements;
import jakarta.xml.bind.annotation.XmlAnyElement;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/**
 * The base of the generated typed views. A view wraps a record and has no rules of its own.
 *
 * @param <T> the generated class
 */
@SchemaRules
public abstract class TypedRecord<T extends TypedRecord<T>> implements Serializable {
    private static final long serialVersionUID = 1;

    private final SchemaRecord record;

    protected TypedRecord(SchemaRecord record) {
        // Spring's data binder calls the private constructor with null.
        this.record = requireNonNull(
                record, "A typed class needs a record. To bind a web request, use @Input in place of @ModelAttribute");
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

    /** JAXB finds no other property, since the generated getters are not a bean's. */
    @XmlAnyElement
    @SuppressWarnings("UnusedMethod")
    private List<Element> getXmlElements() {
        return XmlElements.of(record.toJson());
    }

    /** No constructor has run, so the generated one is asked whether the record is of its schema. */
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        in.registerValidation(
                () -> {
                    try {
                        withRecord(requireNonNull(record, "It has no record"));
                    } catch (RuntimeException refused) {
                        throw new InvalidObjectException(
                                "A serialized " + getClass().getName() + " cannot be read: " + refused.getMessage());
                    }
                },
                0);
    }
}
