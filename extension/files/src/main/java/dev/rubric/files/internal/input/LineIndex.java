package dev.rubric.files.internal.input;

import java.util.Arrays;

/** The line of each row. It keeps only the rows that do not follow on the next line, so it is mostly tiny. */
public final class LineIndex {
    private int[] rows = new int[16];
    private long[] lines = new long[16];
    private int jumps;
    private int known;
    private long lastLine = -1;

    /** Rows come in order; a later pass over the same rows changes nothing. */
    public void add(int row, long line) {
        if (row < known) {
            return;
        }
        if (line != lastLine + 1) {
            if (jumps == rows.length) {
                rows = Arrays.copyOf(rows, jumps * 3 / 2);
                lines = Arrays.copyOf(lines, jumps * 3 / 2);
            }
            rows[jumps] = row;
            lines[jumps++] = line;
        }
        lastLine = line;
        known = row + 1;
    }

    public long line(int row) {
        if (row < 0 || row >= known) {
            throw new IllegalArgumentException(
                    "Row " + row + " has not been read; " + known + " have, numbered from 0");
        }
        int found = Arrays.binarySearch(rows, 0, jumps, row);
        int jump = found >= 0 ? found : -found - 2;
        return lines[jump] + row - rows[jump];
    }
}
