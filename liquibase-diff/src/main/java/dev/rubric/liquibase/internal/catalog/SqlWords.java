package dev.rubric.liquibase.internal.catalog;

import dev.rubric.internal.table.Sql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Finds the brackets, commas and names in a piece of SQL, passing over what is quoted. */
public final class SqlWords {
    static final String NAME = "(?:\"(?:[^\"]++|\"\")*+\"|[\\p{L}_][\\p{L}\\p{N}_$]*+)";

    private static final Pattern WORD = Pattern.compile(NAME);
    private static final String LITERAL =
            "[eE]'(?:[^'\\\\]++|\\\\.|'')*+'|'(?:[^']++|'')*+'|\\$(\\w*)\\$.*?\\$\\1\\$|\\d[\\w.]*";
    /** Words that belong together, so that none is taken for a column. */
    private static final String PHRASE = "(?i:\\w+ varying|double precision|(?:with|without|at) time zone"
            + "|nulls (?:first|last)|extract ?\\(\\w+ from)\\b|::|=>";

    private static final Pattern TOKEN = Pattern.compile(LITERAL + "|" + PHRASE + "|" + NAME + "|\\S", Pattern.DOTALL);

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
            default -> token.group().matches("(?i)extract ?\\(.*") ? 1 : 0;
        };
    }

    static boolean isName(String sql) {
        return WORD.matcher(sql).matches();
    }

    /** Without any brackets that enclose it all. */
    static String unbracketed(String sql) {
        return sql.startsWith("(") && bracketEnd(sql) == sql.length() && sql.endsWith(")")
                ? unbracketed(sql.substring(1, sql.length() - 1).strip())
                : sql;
    }

    /** The words that may be columns: not functions, types, collations or the parts of a qualified name. */
    private static List<MatchResult> operands(String sql) {
        List<MatchResult> tokens = tokens(sql);
        List<MatchResult> operands = new ArrayList<>();
        for (int i = 0; i < tokens.size(); i++) {
            String before = i == 0 ? "" : tokens.get(i - 1).group();
            String after = i + 1 == tokens.size() ? "" : tokens.get(i + 1).group();
            if (isName(tokens.get(i).group())
                    && !before.matches("(?i)::|\\.|collate|as")
                    && !after.matches("(?s)\\(|\\.|=>|'.*")) {
                operands.add(tokens.get(i));
            }
        }
        return operands;
    }

    /** Those of the columns that an expression names. */
    public static List<String> columnsIn(String sql, Collection<String> columns) {
        return operands(sql).stream()
                .map(word -> name(word.group()))
                .filter(columns::contains)
                .distinct()
                .toList();
    }

    /** With each of the columns quoted, under its new name. */
    static String renamed(String sql, Collection<String> columns, UnaryOperator<String> newName) {
        StringBuilder text = new StringBuilder();
        int end = 0;
        for (MatchResult word : operands(sql)) {
            String name = name(word.group());
            // PostgreSQL prints its keywords in capitals, and quotes a column that has any.
            boolean keyword = word.group().matches("[A-Z_]+");
            if (columns.contains(name) && !keyword) {
                text.append(sql, /* start= */ end, /* end= */ word.start()).append(Sql.name(newName.apply(name)));
                end = word.end();
            }
        }
        return text.append(sql, end, sql.length()).toString();
    }

    /** The name that a word stands for, quoted or not. */
    static String name(String word) {
        return word.startsWith("\"") && word.length() > 1
                ? word.substring(1, word.length() - 1).replace("\"\"", "\"")
                : word.toLowerCase(Locale.ROOT);
    }
}
