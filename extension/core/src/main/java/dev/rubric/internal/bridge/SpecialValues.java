package dev.rubric.internal.bridge;

import dev.rubric.internal.value.SpecialValue;
import org.jspecify.annotations.Nullable;

/** Tells the stored values that their field's type cannot say, such as {@code infinity} and JSON's null. */
public final class SpecialValues {
    private SpecialValues() {}

    /** As input for a field that is stored as JSON, the value that is not SQL's null. */
    public static Object jsonNull() {
        return SpecialValue.JSON_NULL;
    }

    public static boolean isJsonNull(@Nullable Object held) {
        return SpecialValue.JSON_NULL.equals(held);
    }

    public static boolean isSpecial(@Nullable Object held) {
        return held instanceof SpecialValue;
    }
}
