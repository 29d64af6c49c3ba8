package dev.rubric.internal.model;

import org.jspecify.annotations.Nullable;

/**
 * What a field says of its column beside the type.
 *
 * @param notNull whether it is {@code required} or part of the key, though the database may fill it
 * @param sqlDefault an expression; {@code NULL} for a column that has no default and is filled by a trigger
 * @param sqlGenerated the expression of a stored generated column
 * @param sequence whether it is an identity or a serial column other than a generated key
 * @param collation null where the field does not say
 */
public record ColumnTraits(
        boolean notNull,
        @Nullable String sqlDefault,
        @Nullable String sqlGenerated,
        boolean sequence,
        @Nullable String collation,
        boolean ignoreCase) {

    public static final ColumnTraits NONE = new ColumnTraits(false, null, null, false, null, false);
}
