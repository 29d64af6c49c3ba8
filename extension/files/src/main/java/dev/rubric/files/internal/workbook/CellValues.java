package dev.rubric.files.internal.workbook;

import dev.rubric.ErrorCodes;
import dev.rubric.files.internal.cell.DateSystem;
import dev.rubric.files.internal.cell.SheetFormat;
import dev.rubric.files.internal.cell.SheetNumber;
import dev.rubric.files.internal.cell.SheetText;
import dev.rubric.internal.bridge.UncastValues;
import java.math.BigDecimal;
import java.util.List;

/** Turns what a cell has stored into its value, by the workbook's shared strings, formats and count of days. */
record CellValues(List<String> strings, List<SheetFormat> formats, DateSystem dates) {
    private static final int LARGEST_EXPONENT = 400;
    private static final int LONGEST_NUMBER = 1000;

    Object value(String type, String stored, int style) {
        if (type.equals("str") || type.equals("inlineStr")) {
            return SheetText.unescape(stored);
        }
        String text = stored.strip();
        if (text.isEmpty() && !type.equals("e")) {
            return "";
        }
        SheetFormat format = style >= 0 && style < formats.size() ? formats.get(style) : SheetFormat.GENERAL;
        return switch (type) {
            case "n" -> number(text, format);
            case "s" -> strings.get(Integer.parseInt(text));
            case "b" ->
                switch (text) {
                    case "1", "true" -> true;
                    case "0", "false" -> false;
                    default -> error(text);
                };
            case "d" -> IsoDates.read(text, format);
            default -> error(text);
        };
    }

    private Object number(String text, SheetFormat format) {
        if (text.length() > LONGEST_NUMBER) {
            return error(text);
        }
        try {
            BigDecimal number = new BigDecimal(text);
            return Math.abs((long) number.scale()) > LARGEST_EXPONENT ? text : new SheetNumber(number, format, dates);
        } catch (NumberFormatException notANumber) {
            return error(text);
        }
    }

    static Object error(String text) {
        return UncastValues.worded(text, ErrorCodes.TYPE, "The cell holds a spreadsheet error, not a value");
    }
}
