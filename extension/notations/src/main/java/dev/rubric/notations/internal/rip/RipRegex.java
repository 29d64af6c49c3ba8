package dev.rubric.notations.internal.rip;

import dev.rubric.internal.syntax.Literals;
import dev.rubric.internal.syntax.Position;
import dev.rubric.notations.internal.text.TextCursor;
import java.util.HexFormat;
import java.util.stream.IntStream;

/** Turns a JavaScript regex literal, which searches, into an RE2 pattern that must match the whole value. */
final class RipRegex {
    private static final String ANYTHING = "[\\s\\S]*";

    private final TextCursor in;
    private final StringBuilder body = new StringBuilder();
    private boolean inClass;
    private int groups;
    private boolean alternatives;
    private boolean endsAnchored;

    private RipRegex(TextCursor in) {
        this.in = in;
    }

    static String read(TextCursor in) {
        return new RipRegex(in).pattern();
    }

    private String pattern() {
        Position at = in.at();
        for (in.advance(1); inClass || in.raw(0) != '/'; in.advance(1)) {
            if (TextCursor.isLineBreak(in.raw(0)) || (in.raw(0) == '\\' && TextCursor.isLineBreak(in.raw(1)))) {
                throw in.fail(at, "this regex never ends", "close it, and any [ in it, on the same line");
            }
            take(at, in.raw(0));
        }
        in.advance(1);
        String flags = flags();
        if (groups > 0) {
            throw unbalanced(at);
        }
        boolean anchorsHold = !alternatives && !flags.contains("m");
        boolean startsAnchored = anchorsHold && body.indexOf("^") == 0;
        return (flags.isEmpty() ? "" : "(?" + flags + ")")
                + (startsAnchored ? "" : ANYTHING)
                + (alternatives || !startsAnchored ? "(?:" + body + ")" : body)
                + (anchorsHold && endsAnchored ? "" : ANYTHING);
    }

    private void take(Position at, char c) {
        endsAnchored = c == '$' && !inClass;
        if (c == '\\') {
            escape();
        } else if (inClass) {
            inClass = c != ']';
            body.append(c == '[' ? "\\[" : String.valueOf(c));
        } else if (c == '[' && in.raw(1) == '^' && in.raw(2) == ']') {
            in.advance(2);
            body.append("[\\s\\S]");
        } else {
            inClass = c == '[';
            groups += c == '(' ? 1 : c == ')' ? -1 : 0;
            alternatives |= c == '|' && groups == 0;
            body.append(c);
            if (groups < 0) {
                throw unbalanced(at);
            }
        }
    }

    /** RE2 writes a code point with an x where JavaScript has a u. */
    private void escape() {
        in.advance(1);
        if (in.raw(0) == 'u' && in.raw(1) == '{') {
            body.append("\\x");
        } else if (in.raw(0) == 'u' && IntStream.rangeClosed(1, 4).allMatch(i -> HexFormat.isHexDigit(in.raw(i)))) {
            body.append("\\x{");
            IntStream.rangeClosed(1, 4).forEach(i -> body.append(in.raw(i)));
            body.append('}');
            in.advance(4);
        } else {
            body.append(in.raw(0) == '/' ? "" : "\\").append(in.raw(0));
        }
    }

    /** Those that RE2 shares. The others change nothing in a test of one value. */
    private String flags() {
        StringBuilder flags = new StringBuilder();
        for (; Literals.continuesName(in.raw(0)); in.advance(1)) {
            if ("ims".indexOf(in.raw(0)) >= 0) {
                flags.append(in.raw(0));
            } else if ("gud".indexOf(in.raw(0)) < 0) {
                throw in.fail(in.at(), "unknown regex flag `" + in.raw(0) + "`", "use i, m, s or u");
            }
        }
        return flags.toString();
    }

    private TextCursor.Abandoned unbalanced(Position at) {
        return in.fail(at, "this pattern's brackets do not match", "pair each ( with a ), or escape it");
    }
}
