package dev.rubric.internal.value;

import dev.rubric.internal.syntax.Limits;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** Exact readings of numbers. */
public final class Numbers {
    static final int DIGITS_OF_ANY_LONG = 18;

    private Numbers() {}

    /** The number as it is written, so that 0.1 is 0.1; null for NaN and the infinities. */
    public static @Nullable BigDecimal exact(Number number) {
        if (number instanceof BigDecimal decimal) {
            return decimal;
        } else if (number instanceof Long || number instanceof Integer) {
            return BigDecimal.valueOf(number.longValue());
        } else if (number instanceof BigInteger whole) {
            return new BigDecimal(whole);
        }
        return parse(number.toString());
    }

    /** ASCII digits with an optional sign, point and exponent; else null. The caller bounds the length. */
    public static @Nullable BigDecimal parse(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if ((c < '0' || c > '9') && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E') {
                return null;
            }
        }
        try {
            return new BigDecimal(text);
        } catch (NumberFormatException notANumber) {
            return null;
        }
    }

    /** Whether text is too long to be a number within the limit. Parsing takes quadratic time, so ask first. */
    public static boolean isTooLong(int length, Limits limits) {
        return length > 2L * limits.digits() + DIGITS_OF_ANY_LONG;
    }

    /** The value if it is whole and fits; else null. */
    public static @Nullable Long whole(BigDecimal number) {
        try {
            return number.longValueExact();
        } catch (ArithmeticException notWhole) {
            return null;
        }
    }

    /** Plain digits that surely fit, without the detour through a decimal; else null. */
    static @Nullable Long plainLong(String text) {
        int first = text.startsWith("-") ? 1 : 0;
        if (text.length() == first || text.length() - first > DIGITS_OF_ANY_LONG) {
            return null;
        }
        long value = 0;
        for (int i = first; i < text.length(); i++) {
            int digit = text.charAt(i) - '0';
            if (digit < 0 || digit > 9) {
                return null;
            }
            value = value * 10 + digit;
        }
        return first == 1 ? -value : value;
    }

    /** As PostgreSQL gives it back: with no exponent. */
    static BigDecimal plain(BigDecimal number) {
        return number.scale() < 0 ? number.setScale(0, RoundingMode.UNNECESSARY) : number;
    }

    /** A number inside JSON: a {@code Long} where it is written as one. */
    public static Object canonical(BigDecimal number) {
        BigDecimal plain = plain(number);
        Long whole = plain.scale() == 0 ? whole(plain) : null;
        return whole == null ? plain : whole;
    }
}
