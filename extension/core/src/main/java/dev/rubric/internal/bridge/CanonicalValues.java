package dev.rubric.internal.bridge;

import dev.rubric.internal.syntax.Literals;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.Numbers;
import dev.rubric.internal.value.Values;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The one spelling and the one equality of values, so that every module writes what core reads. */
public final class CanonicalValues {
    private CanonicalValues() {}

    /** As in JSON, without quotes around a scalar. */
    public static String text(Object value) {
        return Values.text(value);
    }

    public static String json(@Nullable Object value) {
        return Json.write(value);
    }

    /** Text in quotes, as it is written in a schema file. */
    public static String quoted(String text) {
        return Literals.quote(text);
    }

    /** The number as it is written, so that 0.1 is 0.1; null for NaN and the infinities. */
    public static @Nullable BigDecimal exact(Number number) {
        return Numbers.exact(number);
    }

    /** Equality in which 1.0 is 1.00. */
    public static boolean same(Object left, Object right) {
        return Values.same(left, right);
    }
}
