package dev.rubric.internal.value;

import dev.rubric.internal.model.Scalar;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A type that the application registered. Rubric holds its values as their base type, and converts at the edge. */
public record ApplicationType(
        String name,
        Scalar base,
        Class<?> javaType,
        Function<Object, @Nullable Object> fromBase,
        Function<Object, @Nullable Object> toBase) {

    /** For a tool that runs without the application, and so takes each value as its base type. */
    public static ApplicationType assumed(String name, Scalar base) {
        return new ApplicationType(name, base, base.javaType(), value -> value, value -> value);
    }

    /** Whether a value is of the application's class, and not of the base type. */
    public boolean isOwn(Object value) {
        return javaType.isInstance(value) && !javaType.isAssignableFrom(base.javaType());
    }

    /** The application's value; null if it refuses this one. */
    public @Nullable Object read(Object baseValue) {
        return attempt(fromBase, baseValue);
    }

    /** The base value, not yet cast; null if the application refuses. */
    public @Nullable Object write(Object value) {
        return attempt(toBase, value);
    }

    private static @Nullable Object attempt(Function<Object, @Nullable Object> conversion, Object value) {
        try {
            return conversion.apply(value);
        } catch (RuntimeException refused) {
            return null;
        }
    }
}
