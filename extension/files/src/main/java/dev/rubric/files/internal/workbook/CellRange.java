package dev.rubric.files.internal.workbook;

/** A block of cells. Rows count from 1 and columns from 0, and both ends belong to it. */
record CellRange(int top, int left, int bottom, int right) {
    static final int MOST_COLUMNS = 16_384;

    /** From {@code B2:C5} or {@code B2}. */
    static CellRange parse(String reference) {
        String cells = reference.replace("$", "");
        String first = cells.substring(0, cells.contains(":") ? cells.indexOf(':') : cells.length());
        String last = cells.substring(cells.indexOf(':') + 1);
        return new CellRange(
                Math.min(row(first), row(last)),
                Math.min(column(first), column(last)),
                Math.max(row(first), row(last)),
                Math.max(column(first), column(last)));
    }

    static int row(String cell) {
        int start = 0;
        while (Character.isLetter(cell.charAt(start))) {
            start++;
        }
        return Integer.parseInt(cell, start, cell.length(), 10);
    }

    static int column(String cell) {
        int column = 0;
        for (int i = 0; i < cell.length() && cell.charAt(i) >= 'A' && column <= MOST_COLUMNS; i++) {
            column = column * 26 + Character.toUpperCase(cell.charAt(i)) - 'A' + 1;
        }
        if (column < 1 || column > MOST_COLUMNS) {
            throw new IllegalArgumentException("No sheet has the cell " + cell);
        }
        return column - 1;
    }

    int width() {
        return right - left + 1;
    }
}
