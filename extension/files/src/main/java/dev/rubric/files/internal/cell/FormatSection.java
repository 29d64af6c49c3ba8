package dev.rubric.files.internal.cell;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** One section of a number format: how the sheet shows the numbers that the section applies to. */
final class FormatSection {
    static final char GENERAL = '@';
    static final char EXPONENT = '^';
    static final char ELAPSED = '[';

    private static final Pattern DIGIT = Pattern.compile("[0#@]");
    private static final Pattern SCALE = Pattern.compile("[0#?],++(?![0#?])");

    final boolean date;
    final boolean time;
    final boolean elapsed;
    final boolean scientific;
    final boolean scaled;
    final boolean zerosOnly;
    /** The currency, or any other word beside the digits. */
    final String unit;
    /** The {@link #unit} if it is a currency, else empty. */
    final String currency;
    /** Whether the cell looks empty. */
    final boolean blank;

    private final String codes;
    private final List<String> literals;
    private final String words;
    private final boolean hasDigits;

    /**
     * Starts from a section's parts.
     *
     * @param codes a character for each part that is not literal text
     * @param literals the text before each code, and after the last
     */
    FormatSection(String codes, List<String> literals) {
        this.codes = codes;
        this.literals = literals;
        words = String.join("", literals).strip();
        String letters = codes.toLowerCase(Locale.ROOT).replaceAll("(?<=[s\\[])[.,]0+", "");
        // An offset such as +00:00 does not make a date a number.
        hasDigits = DIGIT.matcher(letters).find() && !letters.contains("yy") && !letters.contains("hh");
        elapsed = !hasDigits && codes.indexOf(ELAPSED) >= 0;
        time = elapsed || (!hasDigits && (letters.contains("h") || letters.contains("s")));
        date = !hasDigits && (letters.contains("y") || letters.contains("d") || (letters.contains("m") && !time));
        scientific = codes.indexOf(EXPONENT) >= 0;
        scaled = SCALE.matcher(codes).find();
        zerosOnly = words.isEmpty() && codes.matches("0+");
        unit = hasDigits ? words.replaceAll("[^\\p{L}\\p{Sc}]", "") : "";
        NumberText amount = unit.isEmpty() ? null : NumberText.parse("1" + (unit.equals("Fr") ? "Fr." : unit));
        currency = amount == null ? "" : amount.currency();
        blank = codes.isEmpty() && words.isEmpty();
    }

    /** With the section's zeros, percent sign and literal text, but never rounded, scaled or grouped. */
    String show(BigDecimal value, boolean forNegatives) {
        if (codes.isEmpty() && words.chars().anyMatch(Character::isLetter)) {
            return words;
        } else if (!hasDigits || scientific || scaled || codes.contains("/")) {
            return value.stripTrailingZeros().toPlainString();
        }
        BigDecimal size = value.abs().movePointRight(codes.contains("%") ? 2 : 0);
        String[] digits = digits(size.stripTrailingZeros().toPlainString());
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < digits.length; i++) {
            text.append(literals.get(i)).append(digits[i]);
        }
        boolean signed = forNegatives && (words.contains("-") || words.contains("("));
        return (value.signum() < 0 && !signed ? "-" : "")
                + text.append(literals.get(digits.length)).toString().strip();
    }

    /** What stands for each code. Digits that the section has no place for join those at its ends. */
    private String[] digits(String number) {
        String[] shown = new String[codes.length()];
        int mark = number.indexOf('.');
        String whole = mark < 0 ? number : number.substring(0, mark);
        String fraction = mark < 0 ? "" : number.substring(mark + 1);
        int point = codes.indexOf('.') < 0 ? shown.length : codes.indexOf('.');
        int first = point;
        int last = -1;
        for (int i = point - 1; i >= 0; i--) {
            shown[i] = filler(i);
            if (isPlace(i)) {
                first = i;
                last = Math.max(last, i);
                if (!whole.isEmpty()) {
                    shown[i] = whole.substring(whole.length() - 1);
                    whole = whole.substring(0, whole.length() - 1);
                }
            }
        }
        if (point < shown.length) {
            shown[point] = fraction.isEmpty() && codes.indexOf('0', point) < 0 ? "" : ".";
            last = point;
        } else if (!fraction.isEmpty()) {
            fraction = "." + fraction;
        }
        for (int i = point + 1; i < shown.length; i++) {
            shown[i] = filler(i);
            if (isPlace(i) && !fraction.isEmpty()) {
                last = i;
                shown[i] = fraction.substring(0, 1);
                fraction = fraction.substring(1);
            }
        }
        shown[first] = whole + shown[first];
        shown[last] += fraction;
        return shown;
    }

    private boolean isPlace(int index) {
        return "0#?@".indexOf(codes.charAt(index)) >= 0;
    }

    private String filler(int index) {
        return "#?@,".indexOf(codes.charAt(index)) >= 0 ? "" : codes.substring(index, index + 1);
    }
}
