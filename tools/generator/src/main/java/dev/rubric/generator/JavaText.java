package dev.rubric.generator;

import com.palantir.javapoet.CodeBlock;
import java.math.BigDecimal;
import java.util.HexFormat;

/** Keeps a schema's text from being read as Java or Javadoc. */
final class JavaText {
    private static final String HARMLESS = " .,;:!?'\"()[]-_+=%#$";

    /** A class file holds a string in 65,535 bytes, and a character takes up to three. */
    private static final int LONGEST_LITERAL = 65_535 / 3;

    private JavaText() {}

    static boolean hasLiteral(Object value) {
        return value instanceof String text
                ? text.length() < LONGEST_LITERAL
                : value instanceof Long || value instanceof Boolean || value instanceof BigDecimal;
    }

    /** The expression of a value that {@link #hasLiteral}. */
    static CodeBlock literal(Object value) {
        if (value instanceof BigDecimal number) {
            return CodeBlock.of("new $T($S)", BigDecimal.class, number);
        }
        return CodeBlock.of(value instanceof String ? "$S" : value instanceof Long ? "$LL" : "$L", value);
    }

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
