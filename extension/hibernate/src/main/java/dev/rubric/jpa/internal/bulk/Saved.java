package dev.rubric.jpa.internal.bulk;

import org.jspecify.annotations.Nullable;

/**
 * What saving one record did. Values are in the order of the fields.
 *
 * @param values the row as it is now stored
 * @param before the row as it was, or null if it was inserted
 * @param changed false when the row was already as given
 */
@SuppressWarnings("ArrayRecordComponent")
public record Saved(@Nullable Object[] values, @Nullable Object @Nullable [] before, boolean changed) {}
