package dev.rubric.internal.value;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** Reads dates, times and instants from their canonical text and their {@code java.time} kin. Null means no. */
public final class Temporals {
    /** The years that have a canonical spelling. */
    private static final LocalDate FIRST_DAY = LocalDate.of(1, 1, 1);

    private static final LocalDate LAST_DAY = LocalDate.of(9999, 12, 31);
    private static final Instant FIRST_INSTANT = FIRST_DAY.atStartOfDay().toInstant(ZoneOffset.UTC);
    private static final Instant LAST_INSTANT = LAST_DAY.atTime(LocalTime.MAX).toInstant(ZoneOffset.UTC);
    private static final BigDecimal MOST_MILLIS = BigDecimal.valueOf(LAST_INSTANT.toEpochMilli());
    private static final int MOST_DECIMALS = 1000;
    private static final int DATE_LENGTH = "2024-03-25".length();
    private static final int[] NANOS_PER_DIGIT = {
        1_000_000_000, 100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1_000, 100, 10, 1
    };
    static final int MICROS = 6;

    private Temporals() {}

    public static @Nullable LocalDate date(Object value) {
        LocalDate date = null;
        if (value instanceof LocalDate given) {
            date = given;
        } else if (value instanceof String text && text.length() == DATE_LENGTH) {
            date = leadingDate(text);
        }
        return date == null || date.isBefore(FIRST_DAY) || date.isAfter(LAST_DAY) ? null : date;
    }

    /** Cut to so many digits of a second. */
    public static @Nullable LocalTime time(Object value, int digits) {
        LocalTime time = null;
        if (value instanceof LocalTime given) {
            time = given;
        } else if (value instanceof String text) {
            time = timeIn(text, 0, text.length());
        }
        return time == null ? null : time.minusNanos(time.toNanoOfDay() % NANOS_PER_DIGIT[digits]);
    }

    /** Cut to so many digits of a second. Strict text has a {@code T} and an offset. */
    @SuppressWarnings("JavaInstantGetSecondsGetNano")
    public static @Nullable Instant instant(Object value, ZoneId zone, boolean strict, int digits) {
        Instant instant = null;
        if (value instanceof Instant given) {
            instant = given;
        } else if (value instanceof String text) {
            instant = parseInstant(text, zone, strict);
        } else if (value instanceof OffsetDateTime given) {
            instant = given.toInstant();
        } else if (value instanceof ZonedDateTime given) {
            instant = given.toInstant();
        } else if (value instanceof LocalDateTime given) {
            instant = given.atZone(zone).toInstant();
        } else if (value instanceof java.util.Date legacy) {
            instant = instantOf(legacy);
        }
        return instant == null || instant.isBefore(FIRST_INSTANT) || instant.isAfter(LAST_INSTANT)
                ? null
                : instant.minusNanos(instant.getNano() % NANOS_PER_DIGIT[digits]);
    }

    /** A date, or the day in the zone on which an instant falls. */
    static @Nullable LocalDate lenientDate(Object value, ZoneId zone) {
        LocalDate date = date(value);
        Instant instant = date == null ? lenientInstant(value, zone, MICROS) : null;
        return instant == null ? date : date(LocalDate.ofInstant(instant, zone));
    }

    /** An instant, a number of epoch milliseconds, or the start of a day in the zone. */
    static @Nullable Instant lenientInstant(Object value, ZoneId zone, int digits) {
        LocalDate day = date(value);
        Object moment =
                day != null ? day.atStartOfDay(zone) : value instanceof Number millis ? sinceEpoch(millis) : value;
        return moment == null ? null : instant(moment, zone, false, digits);
    }

    private static @Nullable Instant sinceEpoch(Number given) {
        BigDecimal millis = Numbers.exact(given);
        // Checked first, since rounding a number with a vast exponent would take for ever.
        if (millis == null || millis.abs().compareTo(MOST_MILLIS) > 0 || millis.scale() > MOST_DECIMALS) {
            return null;
        }
        long micros = millis.movePointRight(3).setScale(0, RoundingMode.FLOOR).longValueExact();
        return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
    }

    private static @Nullable Instant instantOf(java.util.Date legacy) {
        try {
            return legacy.toInstant();
        } catch (UnsupportedOperationException onlyADayOrATime) {
            return null;
        }
    }

    private static @Nullable Instant parseInstant(String text, ZoneId zone, boolean strict) {
        char between = text.length() > DATE_LENGTH ? text.charAt(DATE_LENGTH) : '?';
        if (between != 'T' && (strict || between != ' ')) {
            return null;
        }
        int end = DATE_LENGTH + 1;
        while (end < text.length() && "Z+-".indexOf(text.charAt(end)) < 0) {
            end++;
        }
        LocalDate date = leadingDate(text);
        LocalTime time = timeIn(text, DATE_LENGTH + 1, end);
        if (date == null || time == null) {
            return null;
        } else if (end == text.length()) {
            return strict ? null : date.atTime(time).atZone(zone).toInstant();
        }
        try {
            return date.atTime(time).toInstant(ZoneOffset.of(text.substring(end)));
        } catch (DateTimeException badOffset) {
            return null;
        }
    }

    private static @Nullable LocalDate leadingDate(String text) {
        int year = digits(text, 0, 4);
        if (year < 0 || text.charAt(4) != '-' || text.charAt(7) != '-') {
            return null;
        }
        try {
            return LocalDate.of(year, digits(text, 5, 7), digits(text, 8, 10));
        } catch (DateTimeException noSuchDay) {
            return null;
        }
    }

    /** {@code HH:MM}, {@code HH:MM:SS} or that with a fraction. */
    private static @Nullable LocalTime timeIn(String text, int from, int to) {
        int length = to - from;
        boolean seconds = length >= 8 && text.charAt(from + 5) == ':';
        boolean fraction = seconds && length > 9 && length <= 18 && text.charAt(from + 8) == '.';
        if (!(length == 5 || (seconds && length == 8) || fraction) || text.charAt(from + 2) != ':') {
            return null;
        }
        try {
            return LocalTime.of(
                    digits(text, from, from + 2),
                    digits(text, from + 3, from + 5),
                    seconds ? digits(text, from + 6, from + 8) : 0,
                    fraction ? digits(text, from + 9, to) * NANOS_PER_DIGIT[length - 9] : 0);
        } catch (DateTimeException noSuchTime) {
            return null;
        }
    }

    /** Negative where a character is no ASCII digit. */
    private static int digits(String text, int from, int to) {
        int value = 0;
        for (int i = from; i < to; i++) {
            int digit = text.charAt(i) - '0';
            if (digit < 0 || digit > 9) {
                return -1;
            }
            value = value * 10 + digit;
        }
        return value;
    }
}
