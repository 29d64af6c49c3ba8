package dev.rubric.internal.syntax;

import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/** Cuts schema text into tokens, on demand. */
final class SchemaLexer {
    private static final int LONGEST_NAME = 200;
    private static final List<String> SIGNS =
            List.of("==", "!=", "<=", ">=", "{", "}", "(", ")", "[", "]", ",", ":", "|", ".", "=", "<", ">", "?");

    private final Source source;
    private final String text;
    private int offset;
    private int start;
    private boolean startsLine = true;

    SchemaLexer(Source source) {
        this.source = source;
        this.text = source.text();
    }

    SchemaToken next() {
        skipBlanks();
        start = offset;
        SchemaToken token = read();
        startsLine = false;
        return token;
    }

    private SchemaToken read() {
        if (offset >= text.length()) {
            return token(SchemaToken.Kind.END, "");
        }
        char c = text.charAt(offset);
        if (Literals.startsName(c)) {
            return word(SchemaToken.Kind.WORD);
        } else if (c == '@' && Literals.startsName(peek(1))) {
            offset++;
            return word(SchemaToken.Kind.DIRECTIVE);
        } else if (isDigit(c) || (c == '-' && isDigit(peek(1)))) {
            return number();
        } else if (c == '"') {
            return string();
        } else if (c == '/' && peek(1) == '*') {
            int close = text.indexOf("*/", offset + 2);
            offset = close < 0 ? text.length() : close + 2;
            return bad("there are no block comments", "start each line of a comment with //");
        } else if (c == '/') {
            return rawPattern();
        }
        for (String sign : SIGNS) {
            if (text.startsWith(sign, offset)) {
                offset += sign.length();
                return token(SchemaToken.Kind.SIGN, sign);
            }
        }
        int stray = text.codePointAt(offset);
        offset += Character.charCount(stray);
        String fix = switch (stray) {
            case '\'', '\u201c', '\u201d' -> "write strings in plain double quotes";
            case '#' -> "comments start with //";
            case ';' -> "part fields with commas or newlines";
            case '&', '!' -> "join conditions with `and`, `or` and `not`";
            default -> "remove it";
        };
        if (stray == '#') {
            skipLine();
        }
        return bad("unexpected character " + Literals.quote(Character.toString(stray)), fix);
    }

    private void skipBlanks() {
        while (offset < text.length()) {
            char c = text.charAt(offset);
            if (c == '/' && peek(1) == '/') {
                skipLine();
            } else if (Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF') {
                startsLine |= c == '\n' || c == '\r';
                offset++;
            } else {
                return;
            }
        }
    }

    private void skipLine() {
        while (!atLineEnd()) {
            offset++;
        }
    }

    private SchemaToken word(SchemaToken.Kind kind) {
        int first = offset;
        while (Literals.continuesName(peek(0))) {
            offset++;
        }
        return offset - first > LONGEST_NAME
                ? bad("this name is too long", "keep it within " + LONGEST_NAME + " characters")
                : token(kind, text.substring(first, offset));
    }

    private SchemaToken number() {
        offset++;
        skipDigits();
        if (peek(0) == '.' && isDigit(peek(1))) {
            offset++;
            skipDigits();
        }
        if ((peek(0) == 'e' || peek(0) == 'E')
                && (isDigit(peek(1)) || ("+-".indexOf(peek(1)) >= 0 && isDigit(peek(2))))) {
            offset += 2;
            skipDigits();
        }
        return token(SchemaToken.Kind.NUMBER, text.substring(start, offset));
    }

    private void skipDigits() {
        while (isDigit(peek(0))) {
            offset++;
        }
    }

    private SchemaToken string() {
        StringBuilder value = new StringBuilder();
        boolean badEscape = false;
        for (offset++; !atLineEnd() && peek(0) != '"'; offset++) {
            if (peek(0) != '\\') {
                value.append(peek(0));
            } else if ("\"\\/nrt".indexOf(peek(1)) >= 0) {
                value.append("\"\\/\n\r\t".charAt("\"\\/nrt".indexOf(peek(1))));
                offset++;
            } else if (peek(1) == 'u' && IntStream.range(2, 6).allMatch(i -> HexFormat.isHexDigit(peek(i)))) {
                value.append((char) HexFormat.fromHexDigits(text, offset + 2, offset + 6));
                offset += 5;
            } else {
                badEscape = true;
            }
        }
        if (atLineEnd()) {
            return bad("this string never ends", "close it with \" on the same line");
        }
        offset++;
        return badEscape
                ? bad("unknown escape in this string", "double the backslash, or write a pattern raw, as /\\d+/")
                : token(SchemaToken.Kind.STRING, value.toString());
    }

    private SchemaToken rawPattern() {
        boolean inClass = false;
        for (offset++; !atLineEnd() && (inClass || peek(0) != '/'); offset++) {
            if (peek(0) == '\\' && peek(1) != '\n' && peek(1) != '\r' && offset + 1 < text.length()) {
                offset++;
            } else {
                inClass = peek(0) == '[' || (inClass && peek(0) != ']');
            }
        }
        if (atLineEnd()) {
            return bad("this pattern never ends", "close it, and any [ in it, on the same line");
        }
        offset++;
        return token(SchemaToken.Kind.STRING, text.substring(start + 1, offset - 1));
    }

    private boolean atLineEnd() {
        return offset >= text.length() || peek(0) == '\n' || peek(0) == '\r';
    }

    private char peek(int ahead) {
        return offset + ahead < text.length() ? text.charAt(offset + ahead) : '\0';
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private SchemaToken bad(String problem, String fix) {
        return token(SchemaToken.Kind.BAD, problem + "\n" + fix);
    }

    private SchemaToken token(SchemaToken.Kind kind, String value) {
        return new SchemaToken(kind, value, source.at(start), startsLine);
    }
}
