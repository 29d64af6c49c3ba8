package dev.rubric.files.internal.cell;

/** The spaces in a cell, those that do not break included. */
public final class CellSpaces {
    private CellSpaces() {}

    public static boolean isBlank(Object cell) {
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

    /** Without the spaces at its ends. */
    public static String trim(String text) {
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
