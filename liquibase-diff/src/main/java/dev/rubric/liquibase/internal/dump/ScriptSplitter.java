package dev.rubric.liquibase.internal.dump;

import dev.rubric.liquibase.internal.dump.SqlToken.Kind;
import dev.rubric.liquibase.internal.run.MigrationStop;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts a script into statements where psql would. Liquibase's own splitter misreads function bodies and rules. */
final class ScriptSplitter {
    private static final Pattern PIECE = Pattern.compile("""
            (?<BLANK>\\s++|--[^\\n]*+)
            |(?<ESCAPED>[eE]'(?:[^'\\\\]++|''|\\\\.)*+')
            |(?<STRING>'(?:[^']++|'')*+')
            |(?<NAME>"(?:[^"]++|"")*+")
            |(?<TAG>\\$(?:[A-Za-z_[^\\p{ASCII}]][\\w[^\\p{ASCII}]]*+)?\\$)
            |(?<WORD>[\\w[^\\p{ASCII}]][\\w$[^\\p{ASCII}]]*+)
            |\\\\[^\\n]*+|/\\*|.""", Pattern.COMMENTS | Pattern.DOTALL);

    private final String file;
    private final String script;
    private final Matcher piece;
    private int position;
    private int line = 1;

    ScriptSplitter(String file, String script) {
        this.file = file;
        this.script = script;
        this.piece = PIECE.matcher(script);
    }

    /** Nothing at the end. It reads no further than it must, so that a dump's rows are never taken for SQL. */
    Optional<DumpStatement> next() {
        List<SqlToken> tokens = new ArrayList<>();
        int start = line;
        int parentheses = 0;
        int blocks = 0;
        boolean afterBegin = false;
        while (position < script.length()) {
            start = tokens.isEmpty() ? line : start;
            SqlToken token = token();
            if (token.kind() == Kind.BLANK || (token.is(";") && tokens.isEmpty())) {
                if (!tokens.isEmpty()) {
                    tokens.add(token.text().isBlank() ? token : new SqlToken(Kind.BLANK, " "));
                }
                continue;
            } else if (token.text().startsWith("\\") && tokens.isEmpty()) {
                String command = token.text().strip().replaceFirst("\\s.*", "");
                return Optional.of(new DumpStatement(start, List.of(new SqlToken(Kind.SYMBOL, command))));
            } else if (token.is(";") && parentheses == 0 && blocks == 0) {
                return Optional.of(new DumpStatement(start, tokens));
            } else if (token.is("(") || token.is(")")) {
                parentheses += token.is("(") ? 1 : -1;
            } else if ((afterBegin && token.is("atomic")) || (blocks > 0 && token.is("case"))) {
                blocks++;
            } else if (blocks > 0 && token.is("end")) {
                blocks--;
            }
            afterBegin = token.is("begin");
            tokens.add(token);
        }
        if (!tokens.isEmpty()) {
            throw cutShort(start);
        }
        return Optional.empty();
    }

    /** All that is left, with no regard to statements. */
    List<SqlToken> tokens() {
        List<SqlToken> tokens = new ArrayList<>();
        while (position < script.length()) {
            tokens.add(token());
        }
        return tokens;
    }

    private SqlToken token() {
        if (!piece.region(position, script.length()).lookingAt()
                || piece.group().matches("['\"]")) {
            throw cutShort(line);
        }
        int end = piece.end();
        Kind kind = kindOfPiece();
        if (kind == Kind.DOLLAR_STRING) {
            end = past(piece.group(), end);
        } else if (piece.group().equals("/*")) {
            kind = Kind.BLANK;
            end = past("*/", end);
        }
        String text = script.substring(position, end);
        position = end;
        line += (int) text.chars().filter(character -> character == '\n').count();
        return new SqlToken(kind, text);
    }

    private Kind kindOfPiece() {
        if (piece.group("BLANK") != null) {
            return Kind.BLANK;
        } else if (piece.group("WORD") != null) {
            return Kind.WORD;
        } else if (piece.group("NAME") != null) {
            return Kind.QUOTED_NAME;
        } else if (piece.group("STRING") != null) {
            return Kind.STRING;
        } else if (piece.group("ESCAPED") != null) {
            return Kind.ESCAPED_STRING;
        }
        return piece.group("TAG") != null ? Kind.DOLLAR_STRING : Kind.SYMBOL;
    }

    private int past(String closing, int from) {
        int found = script.indexOf(closing, from);
        if (found < 0) {
            throw cutShort(line);
        }
        return found + closing.length();
    }

    private MigrationStop cutShort(int start) {
        return MigrationStop.invalid(file + ":" + start
                + ": the text that begins here is not terminated. The dump may be truncated; " + SchemaDump.ADVICE);
    }
}
