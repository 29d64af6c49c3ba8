package dev.rubric.files;

import org.jspecify.annotations.Nullable;

/**
 * A file cannot be read without a guess, or at all. The message names the file, the line, the cause and the fix, and
 * is fit to show to whoever supplied the file. It may quote a cell.
 */
public final class UnreadableFileException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final long line;

    UnreadableFileException(String file, long line, String problem, @Nullable Throwable cause) {
        super(file + (line > 0 ? ", line " + line : "") + ": " + problem, cause);
        this.line = line;
    }

    /** The line, or a sheet's row, from 1; or 0 where the fault is the whole file's. */
    public long line() {
        return line;
    }
}
