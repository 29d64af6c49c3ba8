package dev.rubric.files.internal.grid;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;

/** Drops the spaces after each delimiter that is outside quotes, for a file typed as {@code name, price}. */
final class UnspacedReader extends Reader {
    private static final int NONE = -2;

    private final Reader in;
    private final char delimiter;
    private final boolean aligned;
    private int ahead = NONE;
    private long spacesOwed;
    private int previous = '\n';
    private boolean quotedCell;
    private boolean inQuotes;

    /**
     * Starts at a row.
     *
     * @param aligned whether spaces before a delimiter go too, as in {@code name | price}
     */
    UnspacedReader(Reader in, char delimiter, boolean aligned) {
        this.aligned = aligned;
        this.in = new BufferedReader(in);
        this.delimiter = delimiter;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
        int count = 0;
        for (int next; count < length && (next = next()) >= 0; count++) {
            buffer[offset + count] = (char) next;
        }
        return count == 0 && length > 0 ? -1 : count;
    }

    private int next() throws IOException {
        if (ahead == NONE) {
            for (ahead = in.read(); ahead == ' ' && !inQuotes; ahead = in.read()) {
                spacesOwed++;
            }
            spacesOwed = arePadding() ? 0 : spacesOwed;
        }
        if (spacesOwed > 0) {
            spacesOwed--;
            return ' ';
        }
        if (endsCell(previous) && !inQuotes) {
            quotedCell = ahead == '"';
        }
        inQuotes ^= quotedCell && ahead == '"';
        previous = ahead;
        ahead = NONE;
        return previous;
    }

    private boolean arePadding() {
        if (endsCell(previous)) {
            return aligned || previous == delimiter || ahead == '"';
        }
        return endsCell(ahead) && (aligned || quotedCell);
    }

    private boolean endsCell(int character) {
        return character == delimiter || character == '\n' || character == '\r' || character < 0;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
