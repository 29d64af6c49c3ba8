package dev.rubric.internal.value;

import org.jspecify.annotations.Nullable;

/**
 * Stands in a record's slot for a value that could not be cast. A reader of files or forms may pass one as input.
 *
 * @param given what was typed, as an immutable value, so that a form can show it again
 */
public record UncastValue(@Nullable Object given, BrokenRule brokenRule) {
    /** A slot's value as users see it. */
    public static @Nullable Object unwrap(@Nullable Object slot) {
        return slot instanceof UncastValue uncast ? uncast.given : slot;
    }
}
