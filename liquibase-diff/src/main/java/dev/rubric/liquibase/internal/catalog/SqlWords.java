package dev.rubric.liquibase.internal.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Finds the brackets, commas and names in a piece of SQL, passing over what is quoted. */
public final class SqlWords {
    static final String NAME = "(?:\"(?:[^\"]++|\"\")*+\"|[\\p{L}_][\\p{L}\\p{N}_$]*+)";

    private static final Pattern TOKEN = Pattern.compile(
            "[eE]'(?:[^'\\\\]++|\\\\.|'')*+'|'(?:[^']++|'')*+'|\\$(\\w*)\\$.*?\\$\\1\\$|" + NAME + "|\\d[\\w.]*|::|\\S",
            Pattern.DOTALL);

    private SqlWords() {}

    static List<MatchResult> tokens(String sql) {
        return TOKEN.matcher(sql).results().toList();
    }

    /** The place just after the bracket that closes the first one. */
    static int bracketEnd(String sql) {
        int depth = 0;
        for (MatchResult token : tokens(sql)) {
            depth += nesting(token);
            if (depth == 0 && nesting(token) < 0) {
                return token.end();
            }
        }
        return sql.length();
    }

    /** At the commas outside any bracket. */
    public static List<String> split(String list) {
        List<String> items = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (MatchResult token : tokens(list)) {
            depth += nesting(token);
            if (depth == 0 && token.group().equals(",")) {
                items.add(list.substring(start, token.start()).strip());
                start = token.end();
            }
        }
        items.add(list.substring(start).strip());
        return items;
    }

    private static int nesting(MatchResult token) {
        return switch (token.group()) {
            case "(", "[" -> 1;
            case ")", "]" -> -1;
            default -> 0;
        };
    }

    /** The name that a word stands for, quoted or not. */
    static String name(String word) {
        return word.startsWith("\"") && word.length() > 1
                ? word.substring(1, word.length() - 1).replace("\"\"", "\"")
                : word.toLowerCase(Locale.ROOT);
    }
}
