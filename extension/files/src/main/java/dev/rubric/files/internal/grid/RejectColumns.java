package dev.rubric.files.internal.grid;

/** The columns that a file of rejects adds, and that a reader passes over. */
public final class RejectColumns {
    public static final String LINE = "_line";
    public static final String ERRORS = "_errors";

    /** Holds the text of a row that could not be read. Until it is cleared, the row stays refused. */
    public static final String UNREAD = "_unread";

    private RejectColumns() {}

    public static boolean contains(String header) {
        return header.equals(LINE) || header.equals(ERRORS) || header.equals(UNREAD);
    }
}
