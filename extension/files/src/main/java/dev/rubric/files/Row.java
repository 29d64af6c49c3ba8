package dev.rubric.files;

import dev.rubric.internal.bridge.UncastValues;

/**
 * A row of a text file or a sheet.
 *
 * @param line where it starts, from 1
 * @param cells text; in a sheet also a {@code Boolean}, a {@link SheetNumber} or one of {@link UncastValues}
 */
@SuppressWarnings("ArrayRecordComponent")
record Row(long line, Object[] cells) {
    /** The cell, which past the end of the row is empty. */
    Object cell(int index) {
        return index < cells.length ? cells[index] : "";
    }

    String text(int index) {
        return String.valueOf(UncastValues.given(cell(index)));
    }

    /** The number of cells up to the last one that holds something. */
    int filledWidth() {
        int width = cells.length;
        while (width > 0 && isBlank(cells[width - 1])) {
            width--;
        }
        return width;
    }

    static boolean isBlank(Object cell) {
        if (!(cell instanceof String text)) {
            return false;
        }
        for (int i = 0; i < text.length(); i++) {
            if (!isSpace(text.charAt(i))) {
                return false;
            }
        }
        return true;
    }

    /** Without the spaces at its ends, those that do not break included. */
    static String trim(String text) {
        int from = 0;
        int to = text.length();
        while (from < to && isSpace(text.charAt(from))) {
            from++;
        }
        while (to > from && isSpace(text.charAt(to - 1))) {
            to--;
        }
        return text.substring(from, to);
    }

    /** With one ordinary space for each run of spaces of any kind. */
    static String withPlainSpaces(String text) {
        StringBuilder plain = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            if (!isSpace(text.charAt(i))) {
                plain.append(text.charAt(i));
            } else if (i == 0 || !isSpace(text.charAt(i - 1))) {
                plain.append(' ');
            }
        }
        return plain.toString();
    }

    private static boolean isSpace(char c) {
        return (c <= ' ' || c >= 0xA0) && (Character.isWhitespace(c) || Character.isSpaceChar(c));
    }
}
