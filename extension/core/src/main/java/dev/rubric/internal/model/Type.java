package dev.rubric.internal.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a field or a list's item holds. */
public sealed interface Type permits Scalar, Type.Enumeration, Type.ListOf, Type.Nested {
    /**
     * A fixed set of values.
     *
     * @param name that of the {@code @enum}, or null for an inline one
     * @param base the type of its values
     * @param members values by name, in order
     * @param formerValues for each value that says {@code was}, what is stored before the rename
     */
    record Enumeration(
            @Nullable String name, Scalar base, Map<String, Object> members, Map<Object, Object> formerValues)
            implements Type {}

    record ListOf(ValueModel item, boolean distinct, boolean nullableItems) implements Type {}

    /** A schema, shape or union, by name, since it may hold itself. */
    record Nested(String schema) implements Type {}
}
