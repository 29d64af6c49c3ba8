package dev.rubric.files.internal.workbook;

import dev.rubric.files.internal.cell.CellSpaces;
import java.util.ArrayList;
import java.util.List;

/** The cells of the row that is being read. A sheet leaves out those that are empty. */
final class RowCells {
    private final List<Object> cells = new ArrayList<>();

    Object get(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    void set(int column, Object value) {
        if (column < cells.size()) {
            cells.set(column, value);
        } else if (!value.equals("")) {
            while (cells.size() < column) {
                cells.add("");
            }
            cells.add(value);
        }
    }

    /** The first column that holds something, or -1. */
    int firstFilled() {
        for (int column = 0; column < cells.size(); column++) {
            if (!CellSpaces.isBlank(cells.get(column))) {
                return column;
            }
        }
        return -1;
    }

    Object[] toArray() {
        return cells.toArray();
    }

    void clear() {
        cells.clear();
    }
}
