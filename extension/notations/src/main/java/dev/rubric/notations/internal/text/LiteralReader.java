package dev.rubric.notations.internal.text;

import dev.rubric.internal.syntax.Limits;
import dev.rubric.internal.syntax.Literals;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Expression;
import dev.rubric.internal.syntax.Syntax.Literal;
import dev.rubric.internal.value.Numbers;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Reads strings in either quote, numbers, flags, null and lists of them. */
public final class LiteralReader {
    private static final String ESCAPED = "\"'\\nrt";
    private static final String UNESCAPED = "\"'\\\n\r\t";
    private static final int SIGNS_IN_A_NUMBER = 16;

    private final TextCursor in;

    public LiteralReader(TextCursor in) {
        this.in = in;
    }

    public boolean seesString() {
        return in.peek() == '"' || in.peek() == '\'';
    }

    public boolean seesNumber() {
        return isDigit(in.peek()) || (in.peek() == '-' && isDigit(in.raw(1)));
    }

    public Literal scalar(String fix) {
        Position at = in.at();
        if (seesString()) {
            return new Literal(string(fix), at);
        } else if (seesNumber()) {
            return new Literal(number(fix), at);
        } else if (in.acceptWords("true")) {
            return new Literal(true, at);
        } else if (in.acceptWords("false")) {
            return new Literal(false, at);
        } else if (in.acceptWords("null")) {
            return new Literal(null, at);
        }
        throw in.expected("a literal value", fix);
    }

    /** A scalar, or a list or dictionary, which may span lines. */
    public Expression value(String fix) {
        Position at = in.at();
        if (in.accept("[")) {
            return new Syntax.Sequence(items("]", () -> value(fix)), at);
        } else if (in.accept("{")) {
            return new Syntax.Dictionary(items("}", () -> entry(fix)), at);
        }
        return scalar(fix);
    }

    /** {@code key: value}. */
    public Syntax.Argument entry(String fix) {
        Position at = in.at();
        Syntax.Name key = seesString() ? new Syntax.Name(string(fix), at) : in.name("a key", fix);
        in.expect(":", "write `key: value`");
        return new Syntax.Argument(key, value(fix));
    }

    /** The items up to a closing sign, separated by commas or line breaks. */
    public <T> List<T> items(String close, Supplier<T> item) {
        return in.nested(() -> {
            List<T> items = new ArrayList<>();
            for (in.skipBlanks(); !in.accept(close); in.skipBlanks()) {
                if (in.atEnd()) {
                    throw in.expected("`" + close + "`", "close the bracket");
                }
                items.add(item.get());
                if (!in.accept(",") && !in.sees(close) && !in.atLineEnd()) {
                    throw in.expected(
                            "`,` or `" + close + "`", "separate the items with commas, and close the bracket");
                }
            }
            return List.copyOf(items);
        });
    }

    /** A name, bare or in quotes. */
    public Syntax.Name name(String what, String fix) {
        Position at = in.at();
        return seesString() ? in.asName(string(fix), at) : in.name(what, fix);
    }

    /** An unknown escape keeps its backslash, so that {@code "\d+"} is the pattern that it seems to be. */
    public String string(String fix) {
        if (!seesString()) {
            throw in.expected("text in quotes", fix);
        }
        Position at = in.at();
        char quote = in.raw(0);
        StringBuilder text = new StringBuilder();
        for (in.advance(1); in.raw(0) != quote; in.advance(1)) {
            if (TextCursor.isLineBreak(in.raw(0))) {
                throw in.fail(at, "this string never ends", "close it with " + quote + " on the same line");
            }
            text.append(in.raw(0) == '\\' ? escape() : in.raw(0));
        }
        in.advance(1);
        return text.toString();
    }

    private char escape() {
        int known = ESCAPED.indexOf(in.raw(1));
        if (known >= 0) {
            in.advance(1);
            return UNESCAPED.charAt(known);
        } else if (in.raw(1) == 'u' && IntStream.range(2, 6).allMatch(i -> HexFormat.isHexDigit(in.raw(i)))) {
            int code = IntStream.range(2, 6).reduce(0, (sum, i) -> sum * 16 + HexFormat.fromHexDigit(in.raw(i)));
            in.advance(5);
            return (char) code;
        }
        return '\\';
    }

    public BigDecimal number(String fix) {
        if (!seesNumber()) {
            throw in.expected("a number", fix);
        }
        Position at = in.at();
        skipDigitsAfter(1);
        if (in.raw(0) == '.' && isDigit(in.raw(1))) {
            skipDigitsAfter(1);
        }
        boolean signed = in.raw(1) == '+' || in.raw(1) == '-';
        if (Character.toLowerCase(in.raw(0)) == 'e' && isDigit(in.raw(signed ? 2 : 1))) {
            skipDigitsAfter(2);
        }
        String digits = in.textSince(at).replace("_", "");
        Limits limits = in.limits();
        BigDecimal number = digits.length() - SIGNS_IN_A_NUMBER > 2L * limits.digits() ? null : Numbers.parse(digits);
        if (number == null || !limits.allows(number)) {
            throw in.fail(
                    at, "this number is too long", "keep within " + limits.digits() + " digits, or raise maxDigits");
        } else if (Literals.continuesName(in.raw(0))) {
            throw in.fail(at, "this is not a number", "write it in decimal digits");
        }
        return number;
    }

    private void skipDigitsAfter(int characters) {
        in.advance(characters);
        while (isDigit(in.raw(0)) || (in.raw(0) == '_' && isDigit(in.raw(1)))) {
            in.advance(1);
        }
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }
}
