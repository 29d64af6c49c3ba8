package dev.rubric.internal.column;

import dev.rubric.internal.value.SpecialValue;
import dev.rubric.internal.value.Temporals;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates and timestamps as PostgreSQL spells them in the ISO date style, which its driver insists on. */
final class TemporalText {
    static final String END_OF_DAY = "24:00:00";

    private static final String INFINITY = "infinity";
    private static final String MINUS_INFINITY = "-infinity";
    private static final int LAST_YEAR = 9999;
    private static final Pattern SPELLING = Pattern.compile(
            "(\\d{4,7})-(\\d\\d)-(\\d\\d)(?: (\\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,6})?)(Z|[-+][\\d:]{2,8})?)?( BC)?");

    private TemporalText() {}

    static boolean isServerSpelling(String text, boolean withTime) {
        Matcher parts = SPELLING.matcher(text);
        return text.equals(INFINITY)
                || text.equals(MINUS_INFINITY)
                || (parts.matches() && withTime == (parts.group(4) != null));
    }

    static LocalDate date(String text) {
        return text.endsWith(INFINITY) ? (text.equals(INFINITY) ? LocalDate.MAX : LocalDate.MIN) : day(parts(text));
    }

    /** A {@link LocalDateTime}, or an {@link OffsetDateTime} where the text has an offset. */
    static Temporal timestamp(String text) {
        if (text.endsWith(INFINITY)) {
            return text.equals(INFINITY) ? OffsetDateTime.MAX : OffsetDateTime.MIN;
        }
        Matcher parts = parts(text);
        LocalDateTime local = day(parts).atTime(LocalTime.parse(parts.group(4)));
        return parts.group(5) == null ? local : local.atOffset(ZoneOffset.of(parts.group(5)));
    }

    private static Matcher parts(String text) {
        Matcher parts = SPELLING.matcher(text);
        if (!parts.matches()) {
            throw new DateTimeException("The server printed a date in a style other than ISO");
        }
        return parts;
    }

    private static LocalDate day(Matcher parts) {
        int year = Integer.parseInt(parts.group(1));
        return LocalDate.of(
                parts.group(6) == null ? year : 1 - year,
                Integer.parseInt(parts.group(2)),
                Integer.parseInt(parts.group(3)));
    }

    /** The value as its field's Java type, or as a special one where writing that back would not give the same. */
    static Object slotOf(Temporal read, ZoneId zone) {
        if (read instanceof OffsetDateTime at) {
            return at.getYear() > 1 && at.getYear() < LAST_YEAR ? at.toInstant() : nearTheEnds(at);
        } else if (read instanceof LocalDate day) {
            return isOrdinary(day.getYear()) ? day : new SpecialValue(special(day.atStartOfDay(), false, ""), day);
        } else if (read instanceof LocalDateTime local) {
            return inZone(local, zone);
        }
        return read.equals(LocalTime.MAX) ? new SpecialValue(END_OF_DAY, read) : read;
    }

    private static Object nearTheEnds(OffsetDateTime at) {
        if (isInfinite(at.getYear())) {
            return infinity(at.getYear());
        }
        LocalDateTime utc = at.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime();
        return isOrdinary(utc.getYear()) ? at.toInstant() : new SpecialValue(special(utc, true, "Z"), at.toInstant());
    }

    /** A time that the zone's clocks skipped is special too. */
    private static Object inZone(LocalDateTime local, ZoneId zone) {
        if (isInfinite(local.getYear())) {
            return infinity(local.getYear());
        }
        ZonedDateTime zoned = local.atZone(zone);
        Instant instant = zoned.toInstant();
        boolean ordinary = isOrdinary(local.getYear())
                && zoned.toLocalDateTime().equals(local)
                && Temporals.instant(instant, zone, true, 6) != null;
        return ordinary ? instant : new SpecialValue(special(local, true, ""), instant);
    }

    private static SpecialValue infinity(int year) {
        return year > 0 ? new SpecialValue(INFINITY, Instant.MAX) : new SpecialValue(MINUS_INFINITY, Instant.MIN);
    }

    private static boolean isOrdinary(int year) {
        return year >= 1 && year <= LAST_YEAR;
    }

    private static boolean isInfinite(int year) {
        return year == Year.MAX_VALUE || year == Year.MIN_VALUE;
    }

    private static String special(LocalDateTime at, boolean withTime, String offset) {
        int year = at.getYear();
        if (isInfinite(year)) {
            return year > 0 ? INFINITY : MINUS_INFINITY;
        }
        StringBuilder text = day(at, year > 0 ? year : 1 - year);
        return (withTime ? time(text, at) : text) + offset + (year > 0 ? "" : " BC");
    }

    /** A column with no zone ignores the offset, and so gets the time in this zone. */
    static String withOffset(Instant instant, ZoneId zone) {
        ZoneOffset offset =
                zone instanceof ZoneOffset fixed ? fixed : zone.getRules().getOffset(instant);
        return spell(instant, offset).append(offset.getId()).toString();
    }

    static String local(Instant instant, ZoneId zone) {
        return spell(instant, zone).toString();
    }

    /** By hand, since a formatter would cost more than the rest of the row. */
    @SuppressWarnings("JavaInstantGetSecondsGetNano")
    private static StringBuilder spell(Instant instant, ZoneId zone) {
        LocalDateTime at = zone instanceof ZoneOffset offset
                ? LocalDateTime.ofEpochSecond(instant.getEpochSecond(), instant.getNano(), offset)
                : LocalDateTime.ofInstant(instant, zone);
        return time(day(at, at.getYear()), at);
    }

    private static StringBuilder day(LocalDateTime at, int year) {
        StringBuilder text = new StringBuilder(32);
        digits(text, year, 1000).append('-');
        digits(text, at.getMonthValue(), 10).append('-');
        return digits(text, at.getDayOfMonth(), 10);
    }

    private static StringBuilder time(StringBuilder text, LocalDateTime at) {
        digits(text.append(' '), at.getHour(), 10).append(':');
        digits(text, at.getMinute(), 10).append(':');
        digits(text, at.getSecond(), 10);
        return at.getNano() == 0 ? text : digits(text.append('.'), at.getNano() / 1000, 100_000);
    }

    private static StringBuilder digits(StringBuilder text, int number, int leastUnpadded) {
        for (int place = leastUnpadded; place > 1 && number < place; place /= 10) {
            text.append('0');
        }
        return text.append(number);
    }
}
