package dev.rubric.internal.syntax;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Spells Java values as schema text, so that any text stays text. */
public final class Literals {
    private Literals() {}

    public static boolean startsName(char c) {
        return Character.isLetter(c) || c == '_';
    }

    public static boolean continuesName(char c) {
        return Character.isLetterOrDigit(c) || c == '_';
    }

    public static boolean isName(String text) {
        return !text.isEmpty() && startsName(text.charAt(0)) && text.chars().allMatch(c -> continuesName((char) c));
    }

    /** The text itself, once it is known to be a name. */
    public static String name(String text) {
        if (!isName(text)) {
            throw new IllegalArgumentException(quote(text) + " is not a name; use letters, digits and underscores");
        }
        return text;
    }

    /** The text itself, once it is known to be a name, or several separated by dots. */
    public static String path(String text) {
        Stream.of(text.split("\\.", -1)).forEach(Literals::name);
        return text;
    }

    /** The key of a dictionary entry or an enum member: bare where it can be. */
    public static String key(String text) {
        return isName(text) ? text : quote(text);
    }

    /** The arguments in brackets, or nothing if there are none. */
    public static String arguments(Stream<String> arguments) {
        String joined = arguments.collect(Collectors.joining(", "));
        return joined.isEmpty() ? "" : "(" + joined + ")";
    }

    /** Null, a number, a flag, a list or a map as such; anything else as its text in quotes. */
    public static String of(@Nullable Object value) {
        if (value instanceof BigDecimal number) {
            return number.scale() < 0 ? number.toString() : number.toPlainString();
        } else if (value == null || value instanceof Number || value instanceof Boolean) {
            return String.valueOf(value);
        } else if (value instanceof Collection<?> items) {
            return items.stream().map(Literals::of).collect(Collectors.joining(", ", "[", "]"));
        } else if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> key(String.valueOf(entry.getKey())) + ": " + of(entry.getValue()))
                    .collect(Collectors.joining(", ", "{", "}"));
        }
        return quote(value.toString());
    }

    public static String quote(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        text.codePoints().forEach(c -> {
            switch (c) {
                case '"' -> quoted.append("\\\"");
                case '\\' -> quoted.append("\\\\");
                case '\n' -> quoted.append("\\n");
                case '\r' -> quoted.append("\\r");
                case '\t' -> quoted.append("\\t");
                default -> {
                    if (Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE) {
                        quoted.append("\\u").append(HexFormat.of().toHexDigits((char) c));
                    } else {
                        quoted.appendCodePoint(c);
                    }
                }
            }
        });
        return quoted.append('"').toString();
    }
}
