package dev.rubric;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** The type and constraints of a field, or of a list's items. What does not apply to its type is empty or false. */
public interface ValueDescriptor {
    /**
     * One end of a range.
     *
     * @param value of the value's Java type; for text, bytes and lists it bounds the size, and is a {@code Long}
     */
    record Bound(Object value, boolean exclusive) {}

    ValueType type();

    /** For an enum, the type of its values; for a list or a nested value, {@code JSON}; else {@link #type}. */
    ValueType baseType();

    /** The class of the value in a valid record, such as {@code Long}, {@code List} or {@link SchemaRecord}. */
    Class<?> javaType();

    /** The name of the application's own type, of which {@link #type} is the base. */
    Optional<String> applicationType();

    Optional<Bound> min();

    Optional<Bound> max();

    /** The most digits of a decimal, where they are limited. */
    OptionalInt precision();

    /** The most digits after a decimal's point, where they are limited. */
    OptionalInt scale();

    /** In RE2 syntax. The whole value must match. */
    Optional<String> pattern();

    /** The name in {@code format: "name"}. */
    Optional<String> format();

    /** The values that an enum, {@code oneOf} or {@code const} limits it to; empty when any is allowed. */
    List<Object> allowedValues();

    /** The names of its coercers, in the order in which they run. */
    List<String> coercers();

    /** Whether it is declared {@code strict}, and so refuses input of another type. */
    boolean isStrict();

    /** Whether it is declared {@code lenient}, and so takes a date, an instant or epoch milliseconds alike. */
    boolean isLenient();

    /** An enum's values by their names, in order. */
    Map<String, Object> members();

    /** The name of its {@code @enum}. An inline enum has none. */
    Optional<String> enumName();

    /** What a list holds. */
    Optional<ValueDescriptor> item();

    boolean allowsNullItems();

    boolean requiresDistinctItems();

    /** The schema, shape or union of a nested value. It may lead back to the schema that holds it. */
    Optional<SchemaDescriptor> nested();
}
