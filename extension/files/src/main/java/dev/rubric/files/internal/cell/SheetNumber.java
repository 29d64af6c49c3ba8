package dev.rubric.files.internal.cell;

import dev.rubric.internal.bridge.CanonicalValues;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A numeric cell, which is also how a sheet holds dates and times. */
public record SheetNumber(BigDecimal value, SheetFormat format, DateSystem dates) {
    /** What a spreadsheet shows and keeps of a number. The digits past them are noise from binary arithmetic. */
    public static final int DIGITS = 15;

    /** From this many digits, a cell with no format shows an exponent, as in {@code 4.00638E+12}. */
    public static final int EXPONENT_FROM = 12;

    private static final long MILLIS_PER_DAY = 86_400_000;

    private static final int DIGITS_BEFORE_EXPONENT = 6;
    private static final int DIGITS_OF_DAYS = 7;

    BigDecimal shown() {
        boolean exact = value.precision() <= DIGITS || value.scale() == 0;
        return exact ? value : value.round(new MathContext(DIGITS)).stripTrailingZeros();
    }

    private int wholeDigits() {
        return value.precision() - value.scale();
    }

    private int significantDigits() {
        return value.stripTrailingZeros().precision();
    }

    /** Whether it is a whole number too long for the sheet to have kept all that was typed. A program may write more. */
    boolean lostDigits() {
        return wholeDigits() > DIGITS && (value.scale() != 0 || significantDigits() <= DIGITS);
    }

    /** Whether it is shown with an exponent and holds no more digits, as after a trip through a CSV file. */
    boolean wasCut() {
        return wholeDigits() >= EXPONENT_FROM
                && format.first().scientific
                && significantDigits() <= DIGITS_BEFORE_EXPONENT;
    }

    /** Whether it has the digits of a cut number, in a cell with no format to tell it from a round one. */
    boolean looksCut() {
        return wholeDigits() >= EXPONENT_FROM
                && format.equals(SheetFormat.GENERAL)
                && significantDigits() >= DIGITS_BEFORE_EXPONENT - 1
                && significantDigits() <= DIGITS_BEFORE_EXPONENT;
    }

    boolean showsDate() {
        return format.first().date;
    }

    boolean showsTime() {
        return format.first().time;
    }

    /** Whether it is a length of time that no clock shows, such as {@code 25:30:00}. */
    boolean isDuration() {
        return format.first().elapsed && (millis() < 0 || millis() >= MILLIS_PER_DAY);
    }

    /** Whether it is more than a time of day. */
    boolean hasDay() {
        return value.signum() < 0 || value.compareTo(BigDecimal.ONE) >= 0;
    }

    private long millis() {
        return Math.round(value.doubleValue() * MILLIS_PER_DAY);
    }

    @Nullable
    LocalDateTime dateTime() {
        if (wholeDigits() > DIGITS_OF_DAYS || isDuration() || (value.signum() < 0 && !showsDate())) {
            return null;
        }
        LocalDate day = dates.day(Math.floorDiv(millis(), MILLIS_PER_DAY));
        return day == null ? null : day.atStartOfDay().plus(Math.floorMod(millis(), MILLIS_PER_DAY), ChronoUnit.MILLIS);
    }

    /** Without the format's literal text and decimal places, for a field that does not hold text. */
    SheetNumber plain() {
        return format.isTemporal() || format.first().zerosOnly
                ? this
                : new SheetNumber(value, SheetFormat.GENERAL, dates);
    }

    /** As text: a date or time in its canonical spelling, a number as its format shows it but with all its digits. */
    @Override
    public String toString() {
        if (isDuration() && wholeDigits() <= DIGITS_OF_DAYS) {
            Duration length = Duration.ofMillis(millis()).abs();
            return String.format(
                            Locale.ROOT,
                            "%s%02d:%02d:%02d.%03d",
                            value.signum() < 0 ? "-" : "",
                            length.toHours(),
                            length.toMinutesPart(),
                            length.toSecondsPart(),
                            length.toMillisPart())
                    .replace(".000", "");
        }
        LocalDateTime moment = format.isTemporal() ? dateTime() : null;
        if (moment != null) {
            return CanonicalValues.text(
                    !showsTime() ? moment.toLocalDate() : showsDate() ? moment : moment.toLocalTime());
        }
        // The exponent keeps a number that lost digits from looking whole in a file of rejects.
        return lostDigits() || wasCut() ? shown().stripTrailingZeros().toString() : format.show(shown());
    }
}
