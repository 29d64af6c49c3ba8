package dev.rubric.liquibase.internal.sql;

import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Keeps users' text intact on its way through XML, Liquibase and dollar-quoted blocks, which would expand
 * <code>${…}</code>, drop carriage returns, refuse control characters or end at a tag.
 */
public final class TextEscapes {
    private static final Pattern QUOTED = Pattern.compile("(E?)'((?:[^']++|'')*+)'|(U&)?\"((?:[^\"]++|\"\")*+)\"");
    private static final String UNPRINTABLE = "[\\p{Cc}\\u2028\\u2029\\uFFFE\\uFFFF]";
    private static final Pattern UNPRINTABLE_CHARACTER = Pattern.compile(UNPRINTABLE);
    private static final Pattern HAZARD = Pattern.compile(UNPRINTABLE + "|\\\\|\\$(?=\\{|\\w*\\$)");
    /** In a literal that is already of the escaped kind. */
    private static final Pattern ESCAPED_HAZARD = Pattern.compile(UNPRINTABLE + "|\\\\\\\\|\\$(?=\\{|\\w*\\$)");

    /** Question marks, and what hides them from the driver: quotes and comments. */
    private static final Pattern MARKS = Pattern.compile(
            "(\\?+)|(?<![\\w$])[eE]'(?:[^'\\\\]++|\\\\.|'')*+'|'[^']*+'|\"[^\"]*+\"|(?<![\\w$])(\\$\\w*\\$).*?\\2|--[^\\n]*+|/\\*.*?\\*/",
            Pattern.DOTALL);

    private TextEscapes() {}

    /** Liquibase passes a statement through the driver, which takes an operator's question mark only when it is doubled. */
    public static String forDriver(String sql) {
        return withMarks(sql, "?", "??");
    }

    /** The statement that the server gets. */
    public static String fromDriver(String sql) {
        return withMarks(sql, "??", "?");
    }

    private static String withMarks(String sql, String from, String to) {
        return MARKS.matcher(sql)
                .replaceAll(found -> Matcher.quoteReplacement(
                        found.group(1) == null ? found.group() : found.group().replace(from, to)));
    }

    /** The same statement, with the hazards in its literals and quoted names spelled as escapes. */
    public static String sql(String sql) {
        return QUOTED.matcher(sql).replaceAll(quoted -> {
            String result = quoted.group();
            if (quoted.group(2) != null) {
                String text = escape(quoted.group(1).isEmpty() ? HAZARD : ESCAPED_HAZARD, quoted.group(2), "\\u");
                result = text.equals(quoted.group(2)) ? result : "E'" + text + "'";
            } else if (quoted.group(3) == null) {
                String name = escape(HAZARD, quoted.group(4), "\\");
                result = name.equals(quoted.group(4)) ? result : "U&\"" + name + "\"";
            }
            return Matcher.quoteReplacement(result);
        });
    }

    /** One line for people. */
    public static String line(String text) {
        return escape(UNPRINTABLE_CHARACTER, text, "\\u");
    }

    private static String escape(Pattern hazard, String text, String prefix) {
        return hazard.matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(
                        prefix + HexFormat.of().toHexDigits(found.group().charAt(0))));
    }
}
