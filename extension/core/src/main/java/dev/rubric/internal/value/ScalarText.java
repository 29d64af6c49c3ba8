package dev.rubric.internal.value;

import static dev.rubric.internal.value.Numbers.DIGITS_OF_ANY_LONG;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;

/** The JDK's own text for instants and decimals, made by hand, since there it costs more than the rest of a row. */
final class ScalarText {
    private static final int SECONDS_OF_DAY = 86_400;
    private static final long FIRST_SECOND = LocalDate.of(1, 1, 1).toEpochDay() * SECONDS_OF_DAY;
    private static final long END_SECOND = LocalDate.of(10_000, 1, 1).toEpochDay() * SECONDS_OF_DAY;
    private static final byte[] PATTERN = "0000-00-00T00:00:00.000000000Z".getBytes(StandardCharsets.US_ASCII);

    private ScalarText() {}

    /** As {@link BigDecimal#toPlainString}. */
    static String of(BigDecimal number) {
        int scale = number.scale();
        if (scale <= 0 || scale > DIGITS_OF_ANY_LONG || number.precision() > DIGITS_OF_ANY_LONG) {
            return number.toPlainString();
        }
        long rest = Math.abs(number.scaleByPowerOfTen(scale).longValue());
        byte[] text = new byte[DIGITS_OF_ANY_LONG + "-0.".length()];
        int start = text.length;
        for (int place = 0; place <= scale || rest > 0; place++, rest /= 10) {
            if (place == scale) {
                text[--start] = '.';
            }
            text[--start] = (byte) ('0' + rest % 10);
        }
        if (number.signum() < 0) {
            text[--start] = '-';
        }
        return new String(text, start, text.length - start, StandardCharsets.ISO_8859_1);
    }

    /** As {@link Instant#toString}. */
    @SuppressWarnings("JavaInstantGetSecondsGetNano")
    static String of(Instant instant) {
        long seconds = instant.getEpochSecond();
        if (seconds < FIRST_SECOND || seconds >= END_SECOND) {
            return instant.toString();
        }
        LocalDate day = LocalDate.ofEpochDay(Math.floorDiv(seconds, SECONDS_OF_DAY));
        int second = Math.floorMod(seconds, SECONDS_OF_DAY);
        int nanos = instant.getNano();
        byte[] text = PATTERN.clone();
        digits(text, 4, day.getYear());
        digits(text, 7, day.getMonthValue());
        digits(text, 10, day.getDayOfMonth());
        digits(text, 13, second / 3600);
        digits(text, 16, second / 60 % 60);
        digits(text, 19, second % 60);
        digits(text, 29, nanos);
        int end = nanos == 0 ? 19 : nanos % 1_000_000 == 0 ? 23 : nanos % 1000 == 0 ? 26 : 29;
        text[end] = 'Z';
        return new String(text, 0, end + 1, StandardCharsets.ISO_8859_1);
    }

    /** Over the zeros that come before this index. */
    private static void digits(byte[] text, int end, int number) {
        for (int rest = number, at = end - 1; rest > 0; rest /= 10, at--) {
            text[at] = (byte) ('0' + rest % 10);
        }
    }
}
