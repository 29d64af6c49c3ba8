package dev.rubric.notations.internal.text;

import dev.rubric.internal.syntax.Limits;
import dev.rubric.internal.syntax.Literals;
import dev.rubric.internal.syntax.Mistakes;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Source;
import dev.rubric.internal.syntax.Syntax.Name;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/**
 * A place in a file that moves forward. All three notations have {@code #} comments and give line ends a meaning, so
 * only {@link #skipBlanks} and the methods on blocks leave the current line.
 */
public final class TextCursor {
    /** The indent of what encloses a file's top level. */
    public static final int OUTSIDE = -1;

    private static final int LONGEST_NAME = 200;
    private static final int TAB_WIDTH = 8;

    private final Source source;
    private final String text;
    private final Limits limits;
    private final Mistakes mistakes;
    private int offset;
    private int depth;

    /** Leaves a construct whose mistake has been reported. */
    public static final class Abandoned extends RuntimeException {
        private static final long serialVersionUID = 1;

        private Abandoned() {
            super(null, null, false, false);
        }
    }

    public TextCursor(Source source, Limits limits, Mistakes mistakes) {
        this.source = source;
        this.text = source.text();
        this.limits = limits;
        this.mistakes = mistakes;
    }

    public Limits limits() {
        return limits;
    }

    public Mistakes mistakes() {
        return mistakes;
    }

    /** The place of the next word or sign on this line. */
    public Position at() {
        skipSpaces();
        return source.at(offset);
    }

    public void returnTo(Position place) {
        offset = place.offset();
    }

    public String textSince(Position place) {
        return text.substring(place.offset(), offset);
    }

    /** A character ahead, with nothing skipped. The end of the file reads as a line break. */
    public char raw(int ahead) {
        return offset + ahead < text.length() ? text.charAt(offset + ahead) : '\n';
    }

    public void advance(int characters) {
        offset = Math.min(text.length(), offset + characters);
    }

    /** The first character of the next word or sign on this line, or a line break. */
    public char peek() {
        skipSpaces();
        return raw(0);
    }

    public boolean atLineEnd() {
        return isLineBreak(peek());
    }

    public boolean atEnd() {
        return atLineEnd() && offset >= text.length();
    }

    public static boolean isLineBreak(char c) {
        return c == '\n' || c == '\r';
    }

    public boolean sees(String sign) {
        skipSpaces();
        return text.startsWith(sign, offset);
    }

    public boolean accept(String sign) {
        boolean seen = sees(sign);
        advance(seen ? sign.length() : 0);
        return seen;
    }

    public void expect(String sign, String fix) {
        if (!accept(sign)) {
            throw expected("`" + sign + "`", fix);
        }
    }

    /** Takes all of these words, separated by spaces, or none. */
    public boolean acceptWords(String... words) {
        int start = offset;
        for (String word : words) {
            if (!accept(word) || Literals.continuesName(raw(0))) {
                offset = start;
                return false;
            }
        }
        return true;
    }

    public boolean seesName() {
        return Literals.startsName(peek());
    }

    public Name name(String what, String fix) {
        if (!seesName()) {
            throw expected(what, fix);
        }
        Position start = at();
        while (Literals.continuesName(raw(0))) {
            offset++;
        }
        return asName(textSince(start), start);
    }

    /** Text that must serve as a name, such as one written in quotes. */
    public Name asName(String name, Position at) {
        if (name.length() > LONGEST_NAME) {
            throw fail(at, "this name is too long", "keep it within " + LONGEST_NAME + " characters");
        } else if (!Literals.isName(name)) {
            throw fail(at, Literals.quote(name) + " is not a name", "use letters, digits and underscores");
        }
        return new Name(name, at);
    }

    public void expectLineEnd(String fix) {
        if (!atLineEnd()) {
            throw expected("the end of the line", fix);
        }
    }

    public Abandoned expected(String what, String fix) {
        Position place = at();
        int end = offset;
        while (end < text.length() && end - offset < LONGEST_NAME && Literals.continuesName(text.charAt(end))) {
            end++;
        }
        String found = atLineEnd()
                ? "the end of the " + (atEnd() ? "file" : "line")
                : Literals.quote(
                        end > offset ? text.substring(offset, end) : Character.toString(text.codePointAt(offset)));
        return fail(place, "expected " + what + " but found " + found, fix);
    }

    public Abandoned fail(Position at, String problem, String fix) {
        mistakes.add(at, problem, fix);
        return new Abandoned();
    }

    /** Reads something that may hold its like, within the limit on depth. */
    public <T> T nested(Supplier<T> part) {
        if (depth >= limits.depth()) {
            throw tooDeep();
        }
        depth++;
        try {
            return part.get();
        } finally {
            depth--;
        }
    }

    public Abandoned tooDeep() {
        return fail(at(), "this is nested too deeply", "keep within " + limits.depth() + " levels, or raise maxDepth");
    }

    /**
     * Calls the reader at the start of each entry that is indented more than its parent, with the entry's own indent.
     * After a mistake it goes on at the next entry.
     */
    public void eachEntry(int parentIndent, IntConsumer reader) {
        for (int indent = enterLine(parentIndent); indent >= 0; indent = enterLine(parentIndent)) {
            try {
                reader.accept(indent);
            } catch (Abandoned reported) {
                skipBlock(indent);
            }
        }
    }

    /**
     * From a line's end, moves to the next line that has content, provided it is indented more than the parent.
     *
     * @return that line's indent; or negative, and the cursor has not moved
     */
    public int enterLine(int parentIndent) {
        int start = offset;
        if (start > 0 && !atLineEnd()) {
            return -1;
        }
        skipBlanks();
        int indent = offset >= text.length() ? -1 : indent();
        if (indent > parentIndent) {
            return indent;
        }
        offset = start;
        return -1;
    }

    /** Moves past this line and those under it. A line that starts by closing a bracket belongs to them. */
    public void skipBlock(int indent) {
        while (true) {
            skipLine();
            int end = offset;
            int next = end == 0 ? -1 : enterLine(indent - 1);
            if (next < 0 || (next == indent && "])}".indexOf(raw(0)) < 0)) {
                offset = end;
                return;
            }
        }
    }

    public void skipLine() {
        while (!isLineBreak(raw(0))) {
            offset++;
        }
    }

    /** Skips spaces, comments and line breaks. */
    public void skipBlanks() {
        while (atLineEnd() && offset < text.length()) {
            offset++;
        }
    }

    private void skipSpaces() {
        while (!isLineBreak(raw(0)) && (Character.isWhitespace(raw(0)) || Character.isSpaceChar(raw(0)))) {
            offset++;
        }
        if (raw(0) == '#') {
            skipLine();
        }
    }

    private int indent() {
        int width = 0;
        for (int i = offset - 1; i >= 0 && !isLineBreak(text.charAt(i)); i--) {
            width += text.charAt(i) == '\t' ? TAB_WIDTH : 1;
        }
        return width;
    }
}
