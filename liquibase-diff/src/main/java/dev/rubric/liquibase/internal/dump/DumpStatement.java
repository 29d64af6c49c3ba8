package dev.rubric.liquibase.internal.dump;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** One statement without its semicolon, or one of psql's commands, and the line on which it begins. */
public final class DumpStatement {
    private final int line;
    private final List<SqlToken> tokens;

    DumpStatement(int line, List<SqlToken> tokens) {
        this.line = line;
        this.tokens = List.copyOf(tokens);
    }

    public int line() {
        return line;
    }

    public String sql() {
        return tokens.stream()
                .map(SqlToken::portable)
                .collect(Collectors.joining())
                .strip();
    }

    List<SqlToken> tokens() {
        return tokens;
    }

    List<SqlToken> words() {
        return tokens.stream()
                .filter(token -> token.kind() != SqlToken.Kind.BLANK)
                .toList();
    }

    /** Whether its start matches, in upper case, with single spaces, a quoted name as {@code "} and a string as {@code '}. */
    boolean begins(String pattern) {
        String outline = words().stream()
                .map(token -> switch (token.kind()) {
                    case WORD, SYMBOL -> token.text().toUpperCase(Locale.ROOT);
                    case QUOTED_NAME -> "\"";
                    default -> "'";
                })
                .collect(Collectors.joining(" ", "", " "));
        return Pattern.compile("(?:" + pattern + ") ").matcher(outline).lookingAt();
    }

    boolean names(String name) {
        return tokens.stream().anyMatch(token -> token.isName() && token.value().equals(name));
    }
}
