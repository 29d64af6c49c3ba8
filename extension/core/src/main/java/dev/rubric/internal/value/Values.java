package dev.rubric.internal.value;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.syntax.Limits;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The order and the canonical text of cast values. */
public final class Values {
    private Values() {}

    /** As in JSON, without quotes around a scalar. */
    public static String text(Object value) {
        if (value instanceof BigDecimal number) {
            return ScalarText.of(number);
        } else if (value instanceof Instant instant) {
            return ScalarText.of(instant);
        } else if (value instanceof LocalTime time) {
            return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
        }
        return value.toString();
    }

    /**
     * Whether it is of a scalar's Java type, bytes aside. Code that runs for each value asks this before it tests for
     * an interface such as {@code Map}, since such a test is many times slower when it fails.
     */
    public static boolean isPlainScalar(@Nullable Object value) {
        return value instanceof String
                || value instanceof Long
                || value instanceof BigDecimal
                || value instanceof Boolean
                || value instanceof Instant
                || value instanceof Double
                || value instanceof LocalDate
                || value instanceof UUID
                || value instanceof LocalTime;
    }

    /** Orders as PostgreSQL does: text by code point, and numbers as doubles where either is one. */
    @SuppressWarnings("unchecked")
    public static int compare(Object left, Object right) {
        if (left instanceof Long a && right instanceof Long b) {
            return Long.compare(a, b);
        } else if (left instanceof Number a && right instanceof Number b) {
            return (a instanceof Double || b instanceof Double)
                    ? Double.compare(a.doubleValue() + 0.0, b.doubleValue() + 0.0)
                    : requireNonNull(Numbers.exact(a)).compareTo(requireNonNull(Numbers.exact(b)));
        } else if (left instanceof String a && right instanceof String b) {
            return Arrays.compare(a.codePoints().toArray(), b.codePoints().toArray());
        }
        return ((Comparable<Object>) left).compareTo(right);
    }

    /** Equality in which 1.0 is 1.00. */
    public static boolean same(Object left, Object right) {
        return (left instanceof Number && right instanceof Number) ? compare(left, right) == 0 : left.equals(right);
    }

    public static boolean isAmong(Object value, List<Object> allowed) {
        for (Object candidate : allowed) {
            if (same(value, candidate)) {
                return true;
            }
        }
        return false;
    }

    /** Text that is equal for values that are the {@link #same}, in depth. Being text, it hashes safely. */
    public static String fingerprint(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> fingerprint(entry.getKey()) + ":" + fingerprint(entry.getValue()))
                    .sorted()
                    .collect(Collectors.joining(",", "{", "}"));
        } else if (value instanceof List<?> list) {
            return list.stream().map(Values::fingerprint).collect(Collectors.joining(",", "[", "]"));
        } else if (value instanceof BigDecimal number) {
            return number.stripTrailingZeros().toPlainString();
        }
        if (value instanceof SpecialValue special) {
            return "!" + special.text();
        }
        return value instanceof String text ? "\"" + text.length() + "\"" + text : String.valueOf(value);
    }

    /** Why text cannot be stored and read back, if it cannot: a NUL, a lone surrogate, or its size. */
    public static @Nullable BrokenRule unstorable(String text, Limits limits) {
        long bytes = text.length();
        for (int i = 0; i < text.length() && bytes <= limits.bytes(); i++) {
            char c = text.charAt(i);
            if (c == 0) {
                return BrokenRule.BAD_CHARACTERS;
            } else if (c < 0x80) {
                continue;
            } else if (Character.isSurrogate(c) && !Character.isSupplementaryCodePoint(text.codePointAt(i++))) {
                return BrokenRule.BAD_CHARACTERS;
            }
            bytes += c < 0x800 ? 1 : 2;
        }
        return bytes > limits.bytes() ? ValueBudget.tooLarge(limits) : null;
    }
}
