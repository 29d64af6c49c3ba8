package dev.rubric.files.internal.cell;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.bridge.UncastValues;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells {@code 4.00638E+12}, which a spreadsheet made of a longer number, from an exact {@code 1E+3}. */
public final class CutDigits {
    /** A cell with no format turns to an exponent from here on. */
    private static final int FIRST_AUTOMATIC = 11;

    private static final Pattern SCIENTIFIC =
            Pattern.compile("[-+]?[1-9](?:[.,](?<fraction>\\d{1,30}))?(?<mark>[eE]\\+?)(?<exponent>\\d{1,3})");

    private CutDigits() {}

    /** For text, where only a spreadsheet's own form counts, since {@code 1.25E12} may be a code. */
    public static boolean inText(String cell) {
        String text = CellSpaces.trim(cell);
        return text.length() > 4 && text.charAt(text.length() - 3) == '+' && inNumber(text);
    }

    static boolean inNumber(String text) {
        Matcher number = SCIENTIFIC.matcher(text);
        if (!number.matches()) {
            return false;
        }
        String fraction = number.group("fraction") == null ? "" : number.group("fraction");
        int exponent = Integer.parseInt(number.group("exponent"));
        if (fraction.length() >= exponent) {
            return false;
        }
        boolean round = fraction.matches("\\d?0*");
        boolean sheetForm =
                number.group("mark").equals("E+") && number.group("exponent").length() > 1;
        return exponent >= FIRST_AUTOMATIC ? sheetForm || !round : sheetForm && !round;
    }

    static Object refuse(String cell) {
        return UncastValues.worded(
                cell,
                ErrorCodes.PRECISION,
                "A spreadsheet truncated the digits of this number; write it in full, from a column formatted as text");
    }

    /** Whether this is a cell that was refused for its cut digits. */
    public static boolean isRefusal(Object value) {
        return UncastValues.isUncast(value)
                && UncastValues.given(value) instanceof String cell
                && inNumber(CellSpaces.trim(cell));
    }
}
