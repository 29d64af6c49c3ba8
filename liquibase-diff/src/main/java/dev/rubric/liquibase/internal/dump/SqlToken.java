package dev.rubric.liquibase.internal.dump;

import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A piece of a script, as it was written. */
record SqlToken(Kind kind, String text) {
    /** What Liquibase would expand, or XML would change or refuse. */
    private static final Pattern HAZARD =
            Pattern.compile("\\$(?=\\{)|[\\p{Cc}\\u2028\\u2029\\uFFFE\\uFFFF&&[^\\n\\t]]");

    enum Kind {
        BLANK,
        WORD,
        QUOTED_NAME,
        STRING,
        ESCAPED_STRING,
        DOLLAR_STRING,
        SYMBOL
    }

    boolean is(String word) {
        return (kind == Kind.WORD || kind == Kind.SYMBOL) && text.equalsIgnoreCase(word);
    }

    boolean isName() {
        return kind == Kind.WORD || kind == Kind.QUOTED_NAME;
    }

    /** The name or the text that it stands for. */
    String value() {
        return switch (kind) {
            case WORD -> text.toLowerCase(Locale.ROOT);
            case QUOTED_NAME -> inside(1).replace("\"\"", "\"");
            case STRING -> inside(1).replace("''", "'");
            case DOLLAR_STRING -> inside(text.indexOf('$', 1) + 1);
            default -> text;
        };
    }

    private String inside(int quote) {
        return text.substring(quote, text.length() - quote);
    }

    /** With the same meaning, in a spelling that passes through a changelog unchanged. */
    String portable() {
        if (!HAZARD.matcher(text).find()) {
            return text;
        }
        return switch (kind) {
            case STRING, DOLLAR_STRING ->
                "E'" + escape(value().replace("\\", "\\\\").replace("'", "''"), "\\u") + "'";
            case ESCAPED_STRING -> escape(text, "\\u");
            case QUOTED_NAME -> "U&" + escape(text.replace("\\", "\\\\"), "\\");
            default -> " ";
        };
    }

    private static String escape(String text, String prefix) {
        return HAZARD.matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(
                        prefix + HexFormat.of().toHexDigits(found.group().charAt(0))));
    }
}
