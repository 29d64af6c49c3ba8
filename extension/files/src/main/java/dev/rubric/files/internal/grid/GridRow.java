package dev.rubric.files.internal.grid;

import dev.rubric.files.internal.cell.CellSpaces;
import dev.rubric.files.internal.cell.SheetNumber;
import dev.rubric.internal.bridge.UncastValues;

/**
 * A row of a text file or a sheet.
 *
 * @param line where it starts, from 1
 * @param cells text; in a sheet also a {@code Boolean}, a {@link SheetNumber} or one of {@link UncastValues}
 * @param mergedAcross whether its first value is merged across columns, as that of a footer may be
 */
@SuppressWarnings("ArrayRecordComponent")
public record GridRow(long line, Object[] cells, boolean mergedAcross) {
    public GridRow(long line, Object[] cells) {
        this(line, cells, false);
    }

    /** The cell, which past the end of the row is empty. */
    public Object cell(int index) {
        return index < cells.length ? cells[index] : "";
    }

    public String text(int index) {
        return String.valueOf(UncastValues.given(cell(index)));
    }

    /** The number of cells up to the last one that holds something. */
    public int filledWidth() {
        int width = cells.length;
        while (width > 0 && CellSpaces.isBlank(cells[width - 1])) {
            width--;
        }
        return width;
    }
}
