package dev.rubric.files.internal.cell;

import dev.rubric.internal.bridge.CanonicalValues;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * A numeric cell, which is also how a sheet holds dates and times.
 *
 * @param format the cell's number format, without its literal text
 */
public record SheetNumber(BigDecimal value, String format, boolean from1904) {
    /** What a spreadsheet shows and keeps of a number. The digits past them are noise from binary arithmetic. */
    public static final int DIGITS = 15;

    private static final long MILLIS_PER_DAY = 86_400_000;
    private static final BigDecimal LAST_DAY = BigDecimal.valueOf(2_958_466);

    /** The sheet counts a 29 February 1900, which never was. */
    private static final int PHANTOM_DAY = 60;

    BigDecimal shown() {
        boolean exact = value.precision() <= DIGITS || value.scale() == 0;
        return exact ? value : value.round(new MathContext(DIGITS)).stripTrailingZeros();
    }

    /** Whether it is a whole number too long for the sheet to have kept all that was typed. */
    boolean lostDigits() {
        return value.scale() != 0 && value.precision() - value.scale() > DIGITS;
    }

    boolean showsDate() {
        return format.contains("y") || format.contains("d") || (format.contains("m") && !showsTime());
    }

    boolean showsTime() {
        return format.contains("h") || format.contains("s");
    }

    @Nullable
    LocalDateTime dateTime() {
        if (value.signum() < 0 || value.compareTo(LAST_DAY) >= 0) {
            return null;
        }
        long millis = Math.round(value.doubleValue() * MILLIS_PER_DAY);
        LocalDate origin = from1904
                ? LocalDate.of(1904, 1, 1)
                : LocalDate.of(1899, 12, millis / MILLIS_PER_DAY < PHANTOM_DAY ? 31 : 30);
        return origin.atStartOfDay().plus(millis, ChronoUnit.MILLIS);
    }

    /** As text: a date or time in its canonical spelling, a number with the leading zeros that its format shows. */
    @Override
    public String toString() {
        LocalDateTime moment = showsDate() || showsTime() ? dateTime() : null;
        if (moment != null) {
            return CanonicalValues.text(
                    !showsTime() ? moment.toLocalDate() : showsDate() ? moment : moment.toLocalTime());
        }
        BigDecimal shown = shown().stripTrailingZeros();
        String digits = shown.toPlainString();
        boolean padded = format.matches("0+") && shown.signum() >= 0 && shown.scale() <= 0;
        return padded ? "0".repeat(Math.max(0, format.length() - digits.length())) + digits : digits;
    }
}
