package dev.rubric.files.internal.cell;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.Currency;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number as people write it, without its sign, its currency and its percent sign.
 *
 * @param digits with their separators
 * @param currency its sign or code, or {@code ""}
 */
record NumberText(boolean negative, String digits, String exponent, String currency, boolean percent) {
    private static final int LONGEST = 200;
    private static final String MONEY = "[A-Z]{0,3}[\\p{Sc}&&[^¢]]|[A-Z]{3}|kr\\.?|zł|Kč|Ft|Fr\\.";
    private static final Pattern PARTS = Pattern.compile("(?<lead>[-+]?) ?(?<before>%|" + MONEY + ")? ?(?<inner>[-+]?)"
            + "(?<digits>[.,]?\\d(?:[\\d.,' ]*\\d)?)(?<exponent>[eE][-+]?\\d{1,4})? ?(?<after>%|" + MONEY
            + ")?(?<trail>-?)");
    private static final Pattern BRACKETS = Pattern.compile("^([^()\\d]*)\\((.*)\\)([^()\\d]*)$");
    private static final Pattern CODE = Pattern.compile("[A-Z]{3}");
    private static final Pattern WITH_POINT = grouped(",", "\\.");
    private static final Pattern WITH_COMMA = grouped("\\.", ",");

    /** Thousands, or lakhs and crores, separated by one kind of separator. */
    private static Pattern grouped(String separator, String mark) {
        return Pattern.compile("(\\d*|[1-9]\\d{0,2}([" + separator + "' ])\\d{3}(?:\\2\\d{3})*|[1-9]\\d?(?:" + separator
                + "\\d\\d)+" + separator + "\\d{3})(?:" + mark + "(\\d+))?");
    }

    static @Nullable NumberText parse(String cell) {
        if (cell.length() > LONGEST) {
            return null;
        }
        String text = CellSpaces.withPlainSpaces(cell)
                .replace('\u2212', '-')
                .replace('\u2013', '-')
                .replace('\u2019', '\'');
        // Accountants put a loss in brackets, with the currency inside or outside them.
        String unbracketed =
                text.indexOf('(') < 0 ? text : BRACKETS.matcher(text).replaceFirst("$1$2$3");
        Matcher parts = PARTS.matcher(unbracketed);
        if (!parts.matches() || (parts.group("before") != null && parts.group("after") != null)) {
            return null;
        }
        String sign = parts.group("lead")
                + parts.group("inner")
                + parts.group("trail")
                + (unbracketed.equals(text) ? "" : "-");
        String currency = requireNonNullElse(parts.group("before"), requireNonNullElse(parts.group("after"), ""));
        if (sign.length() > 1 || (CODE.matcher(currency).matches() && !isCurrencyCode(currency))) {
            return null;
        }
        boolean percent = currency.equals("%");
        return new NumberText(
                sign.equals("-"),
                parts.group("digits"),
                requireNonNullElse(parts.group("exponent"), ""),
                percent ? "" : currency,
                percent);
    }

    private static boolean isCurrencyCode(String code) {
        try {
            return Currency.getInstance(code).getNumericCode() > 0;
        } catch (IllegalArgumentException unknown) {
            return false;
        }
    }

    /** Its value if this is the decimal mark, or null if it cannot be. */
    @Nullable
    BigDecimal value(char mark) {
        Matcher number = (mark == '.' ? WITH_POINT : WITH_COMMA).matcher(digits);
        if (!number.matches() || (number.group(2) != null && !exponent.isEmpty())) {
            return null;
        }
        StringBuilder plain = new StringBuilder(negative ? "-" : "");
        number.group(1).chars().filter(Character::isDigit).forEach(plain::appendCodePoint);
        BigDecimal value = new BigDecimal(plain + (number.group(3) == null ? "" : "." + number.group(3)) + exponent);
        return percent ? value.scaleByPowerOfTen(-2) : value;
    }
}
