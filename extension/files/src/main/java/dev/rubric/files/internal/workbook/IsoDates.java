package dev.rubric.files.internal.workbook;

import dev.rubric.files.internal.cell.DateSystem;
import dev.rubric.files.internal.cell.SheetFormat;
import dev.rubric.files.internal.cell.SheetNumber;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cells that spell a date, a time or a duration by ISO 8601, as those of a Strict workbook do. */
final class IsoDates {
    /** A sheet has no time zones, and shows a time that ends in Z as it stands. */
    private static final Pattern MOMENT = Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)?T?(\\d\\d:[\\d:.]+)?Z?");

    private static final Pattern PAST_NANOS = Pattern.compile("(?<=\\.\\d{9})\\d+");
    private static final BigDecimal NANOS_PER_DAY =
            BigDecimal.valueOf(Duration.ofDays(1).toNanos());
    private static final SheetFormat DATE = new SheetFormat("y-m-d");
    private static final SheetFormat DATE_TIME = new SheetFormat("y-m-d h:mm");
    private static final SheetFormat DURATION = new SheetFormat("[h]:mm");

    private IsoDates() {}

    /** The number that any other date cell would hold. What is not understood stays text, for its field to judge. */
    static Object read(String stored, SheetFormat format) {
        String text = PAST_NANOS.matcher(stored).replaceFirst("");
        Matcher moment = MOMENT.matcher(text);
        try {
            if (!moment.matches()) {
                return number(0, Duration.parse(text).toNanos(), format.isTemporal() ? format : DURATION);
            }
            String date = moment.group(1);
            String time = moment.group(2);
            if (date == null && time == null) {
                return stored;
            }
            long days = date == null ? 0 : ChronoUnit.DAYS.between(DateSystem.DAY_ZERO, LocalDate.parse(date));
            long nanos = time == null ? 0 : LocalTime.parse(time).toNanoOfDay();
            if (!format.isTemporal()) {
                return number(days, nanos, date == null ? DURATION : time == null ? DATE : DATE_TIME);
            }
            // Some programs put a time of day on 31 December 1899, which is Excel's day zero.
            return number(days == 1 && !format.showsDate() && !format.isElapsed() ? 0 : days, nanos, format);
        } catch (DateTimeException | ArithmeticException unknown) {
            return stored;
        }
    }

    private static SheetNumber number(long days, long nanos, SheetFormat format) {
        BigDecimal fraction = BigDecimal.valueOf(nanos).divide(NANOS_PER_DAY, MathContext.DECIMAL64);
        return new SheetNumber(fraction.add(BigDecimal.valueOf(days)), format, DateSystem.ISO);
    }
}
