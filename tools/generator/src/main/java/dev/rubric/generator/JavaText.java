package dev.rubric.generator;

import java.util.HexFormat;

/** Keeps a schema's text from being read as Java or Javadoc. */
final class JavaText {
    private static final String HARMLESS = " .,;:!?'\"()[]-_+=%#$";

    private JavaText() {}

    /** All that could end a comment, start a tag or be an escape becomes an HTML entity. */
    static String javadoc(String text) {
        StringBuilder safe = new StringBuilder();
        text.codePoints().forEach(c -> {
            if (Character.isLetterOrDigit(c) || HARMLESS.indexOf(c) >= 0) {
                safe.appendCodePoint(c);
            } else if (Character.isISOControl(c)
                    || !Character.isDefined(c)
                    || Character.getType(c) == Character.SURROGATE) {
                safe.append(' ');
            } else {
                safe.append("&#").append(c).append(';');
            }
        });
        return safe.toString();
    }

    static String ascii(String source) {
        StringBuilder ascii = new StringBuilder();
        source.chars()
                .forEach(c -> ascii.append(
                        c < 0x7f
                                ? String.valueOf((char) c)
                                : "\\u" + HexFormat.of().toHexDigits((char) c)));
        return ascii.toString();
    }
}
