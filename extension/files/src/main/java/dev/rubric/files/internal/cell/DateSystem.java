package dev.rubric.files.internal.cell;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** How a workbook counts days. */
public enum DateSystem {
    /** Excel's, in which day 60 is a 29 February 1900 that never was. */
    FROM_1900,
    FROM_1904,
    /** LibreOffice's, which agrees with Excel's from March 1900 and goes back before it, as far as the Julian calendar. */
    FROM_1899,
    /** As {@link #FROM_1899}, for a cell that spelled its date out. */
    ISO;

    public static final LocalDate DAY_ZERO = LocalDate.of(1899, 12, 30);

    private static final int PHANTOM_DAY = 60;

    private static final LocalDate FIRST_GREGORIAN = LocalDate.of(1582, 10, 15);
    private static final int LAST_YEAR = 9999;

    @Nullable
    LocalDate day(long serial) {
        LocalDate day = DAY_ZERO.plusDays(serial);
        LocalDate counted = switch (this) {
            case FROM_1900 -> serial < 0 || serial == PHANTOM_DAY ? null : day.plusDays(serial < PHANTOM_DAY ? 1 : 0);
            case FROM_1904 -> serial < 0 ? null : LocalDate.of(1904, 1, 1).plusDays(serial);
            case FROM_1899 -> day.isBefore(FIRST_GREGORIAN) ? null : day;
            case ISO -> day;
        };
        return counted == null || counted.getYear() > LAST_YEAR ? null : counted;
    }
}
