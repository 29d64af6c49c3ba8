package dev.rubric.internal.syntax;

/** A place in a source, as an offset in chars. */
public record Position(Source source, int offset) {
    /** The place of a node that was built, not read. */
    public static final Position NOWHERE = new Source("<java>", "").at(0);

    private static final int EXCERPT_REACH = 80;

    public int line() {
        String text = source.text();
        int line = 1;
        for (int i = 0; i < offset; i++) {
            if (text.charAt(i) == '\n' || (text.charAt(i) == '\r' && !text.startsWith("\n", i + 1))) {
                line++;
            }
        }
        return line;
    }

    public int column() {
        return source.text().codePointCount(lineStart(), offset) + 1;
    }

    /** The line, cut where it is long, and a caret under this place. */
    public String excerpt() {
        String text = source.text();
        int end = offset;
        while (end < text.length() && end < offset + EXCERPT_REACH && !isLineBreak(text.charAt(end))) {
            end++;
        }
        int start = Math.max(lineStart(), offset - EXCERPT_REACH);
        String shown = text.substring(start, end).replaceAll("\\p{Cntrl}", " ");
        return "    " + shown + "\n    " + " ".repeat(text.codePointCount(start, offset)) + "^";
    }

    private int lineStart() {
        int start = offset;
        while (start > 0 && !isLineBreak(source.text().charAt(start - 1))) {
            start--;
        }
        return start;
    }

    private static boolean isLineBreak(char c) {
        return c == '\n' || c == '\r';
    }

    @Override
    public String toString() {
        return source.file() + ":" + line() + ":" + column();
    }
}
