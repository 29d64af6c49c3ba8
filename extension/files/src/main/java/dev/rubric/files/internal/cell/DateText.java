package dev.rubric.files.internal.cell;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.files.internal.input.PartOrder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A date as people write it, perhaps with a time.
 *
 * @param parts three, as written: numbers, or one of them a month's English name
 * @param dotted whether dots separate them
 */
record DateText(
        List<String> parts,
        boolean dotted,
        @Nullable LocalTime time,
        @Nullable ZoneOffset offset) {
    private static final int LONGEST = 80;
    private static final String PART = "(\\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?";
    private static final Pattern DATE = Pattern.compile("(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? )?"
            + "(?:" + PART + "( of |\\. ?|,? |[-/])" + PART
            + "(?:\\. ?|,? |[-/])(\\d{1,4})\\.?|((?:19|20)\\d\\d)(\\d\\d)(\\d\\d))"
            + "(?:(?:t|,? (?:at )?)(\\d.*?) ?(z|utc|gmt)?([-+]\\d\\d(?::?\\d\\d)?)?)?");
    private static final Pattern TIME =
            Pattern.compile("(\\d\\d?)(?::(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?)?(?: ?([ap])\\.?m\\.?)?");

    static @Nullable DateText parse(String cell) {
        Matcher date = DATE.matcher(plain(cell));
        if (!date.matches()) {
            return null;
        }
        List<String> parts = date.group(1) == null
                ? List.of(date.group(5), date.group(6), date.group(7))
                : List.of(date.group(1), date.group(3), date.group(4));
        boolean dotted = date.group(2) != null && date.group(2).startsWith(".");
        if (date.group(8) == null) {
            return new DateText(parts, dotted, null, null);
        }
        LocalTime time = time(date.group(8));
        try {
            ZoneOffset offset = date.group(10) != null
                    ? ZoneOffset.of(date.group(10))
                    : date.group(9) != null ? ZoneOffset.UTC : null;
            return time == null ? null : new DateText(parts, dotted, time, offset);
        } catch (DateTimeException noSuchOffset) {
            return null;
        }
    }

    private static String plain(String cell) {
        return cell.length() > LONGEST ? "" : CellSpaces.withPlainSpaces(cell).toLowerCase(Locale.ROOT);
    }

    /** From {@code 9:05}, {@code 14:30:00} or {@code 2:30 PM}. */
    static @Nullable LocalTime time(String cell) {
        Matcher time = TIME.matcher(plain(cell));
        if (!time.matches() || (time.group(2) == null && time.group(5) == null)) {
            return null;
        }
        int hour = number(time.group(1));
        if (time.group(5) != null) {
            hour = hour < 1 || hour > 12 ? -1 : hour % 12 + (time.group(5).equals("p") ? 12 : 0);
        }
        String nanos = (requireNonNullElse(time.group(4), "") + "000000000").substring(0, 9);
        try {
            return LocalTime.of(hour, number(time.group(2)), number(time.group(3)), number(nanos));
        } catch (DateTimeException noSuchTime) {
            return null;
        }
    }

    /** The order that the text itself shows, by a leading year or a month's name. */
    @Nullable
    PartOrder evidentOrder() {
        if (isName(parts.get(0))) {
            return PartOrder.MDY;
        } else if (parts.get(0).length() == 4) {
            return PartOrder.YMD;
        }
        return isName(parts.get(1)) ? PartOrder.DMY : null;
    }

    boolean hasShortYear() {
        return parts.stream().noneMatch(part -> !isName(part) && part.length() > 2);
    }

    /** The day that it is in this order, or null if there is none. */
    @Nullable
    LocalDate date(PartOrder order, @Nullable Integer firstYear) {
        String year = parts.get(order.name().indexOf('Y'));
        String day = parts.get(order.name().indexOf('D'));
        if (isName(year) || isName(day) || day.length() > 2) {
            return null;
        }
        int fullYear = number(year);
        if (year.length() == 2 && firstYear != null) {
            fullYear = firstYear + Math.floorMod(fullYear - firstYear, 100);
        } else if (year.length() != 4) {
            return null;
        }
        try {
            return LocalDate.of(fullYear, month(parts.get(order.name().indexOf('M'))), number(day));
        } catch (DateTimeException noSuchDay) {
            return null;
        }
    }

    private static int month(String part) {
        if (!isName(part)) {
            return number(part);
        }
        String name = part.toUpperCase(Locale.ROOT);
        return Stream.of(Month.values())
                .filter(month -> month.name().startsWith(name))
                .mapToInt(Month::getValue)
                .findFirst()
                .orElse(0);
    }

    private static boolean isName(String part) {
        return part.charAt(0) > '9';
    }

    private static int number(@Nullable String digits) {
        return digits == null ? 0 : Integer.parseInt(digits);
    }
}
