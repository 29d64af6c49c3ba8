package dev.rubric.internal.model;

import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A type with its constraints.
 *
 * @param min of the value, as its Java type; for text, bytes and lists, of the size, as an inclusive {@code Long}
 * @param pattern RE2 syntax; the whole value must match
 * @param oneOf the allowed values, from {@code oneOf} or {@code const}; empty when any is allowed
 * @param precision with {@code scale}, of a decimal: declared, or from {@code money} or the {@code sqlType}
 * @param sqlType the column's type in an existing database
 * @param lenient whether a date or a datetime also takes the other of the two, and epoch milliseconds
 * @param applicationType the name of a type that the application registered, of which {@code type} is the base
 */
public record ValueModel(
        Type type,
        @Nullable Bound min,
        @Nullable Bound max,
        @Nullable String pattern,
        @Nullable String format,
        List<Object> oneOf,
        List<String> coercers,
        boolean strict,
        @Nullable Integer precision,
        @Nullable Integer scale,
        @Nullable SqlType sqlType,
        boolean lenient,
        @Nullable String applicationType) {

    /** A value of a built-in type that is not {@code lenient}. */
    public ValueModel(
            Type type,
            @Nullable Bound min,
            @Nullable Bound max,
            @Nullable String pattern,
            @Nullable String format,
            List<Object> oneOf,
            List<String> coercers,
            boolean strict,
            @Nullable Integer precision,
            @Nullable Integer scale,
            @Nullable SqlType sqlType) {
        this(type, min, max, pattern, format, oneOf, coercers, strict, precision, scale, sqlType, false, null);
    }

    public record Bound(Object value, boolean exclusive) {}

    /** A type with no constraints. */
    public static ValueModel of(Type type) {
        return new ValueModel(type, null, null, null, null, List.of(), List.of(), false, null, null, null);
    }

    /** The type that it is stored as: an enum's base, and {@link Scalar#JSON} for a list or a nested value. */
    public Scalar stored() {
        if (type instanceof Type.Enumeration enumeration) {
            return enumeration.base();
        }
        return type instanceof Scalar scalar ? scalar : Scalar.JSON;
    }

    /** Whether it is a list that is stored as a PostgreSQL array, and not as JSON. */
    public boolean isArray() {
        return sqlType != null && sqlType.isArray();
    }

    /** Whether it is an enum that is stored as a PostgreSQL enum, and not as text with a CHECK. */
    public boolean isDatabaseEnum() {
        return type instanceof Type.Enumeration && hasTextForm();
    }

    /** Whether it is text that stands for a value of a type that is not text, or of a domain. */
    public boolean hasTextForm() {
        return sqlType != null && stored().isText() && sqlType.scalar().isEmpty();
    }

    /** Whether {@code min} and {@code max} bound its size and not its value. */
    public boolean isSized() {
        return type instanceof Type.ListOf || stored().isText() || type == Scalar.BYTES;
    }

    /** The values that it is limited to, by its enum, {@code oneOf} or {@code const}; empty when any is allowed. */
    public List<Object> allowed() {
        return oneOf.isEmpty() && type instanceof Type.Enumeration enumeration
                ? List.copyOf(new LinkedHashSet<>(enumeration.members().values()))
                : oneOf;
    }

    /** The type's name in messages. */
    public String typeName() {
        if (type instanceof Type.Nested nested) {
            return nested.schema();
        }
        return type instanceof Type.ListOf ? "list" : stored().keyword();
    }
}
