package dev.rubric.files.internal.workbook;

import java.io.Closeable;
import java.io.IOException;
import java.util.BitSet;
import java.util.function.IntPredicate;

/** One pass down a sheet, which stands on one row at a time. */
public final class SheetRows implements Closeable {
    private static final int SHEET = 1;
    private static final int LIST = 2;
    private static final int ROW = 3;
    private static final int CELL = 4;

    private final PartReader xml;
    private final CellValues values;
    private final FormulaResults formulas;
    private final MergedCells merged;
    private final RowCells cells = new RowCells();
    private final BitSet hiddenColumns = new BitSet();
    private boolean started;
    private long line;
    private boolean hidden;

    SheetRows(PartReader xml, CellValues values, FormulaResults formulas, MergedCells merged) {
        this.xml = xml;
        this.values = values;
        this.formulas = formulas;
        this.merged = merged;
    }

    /** Moves to the next row with a value of its own. One that only continues merged cells is part of the row above. */
    public boolean next() throws IOException {
        while (!started && xml.nextChild(SHEET)) {
            started = xml.name().equals("sheetData");
            if (xml.name().equals("cols")) {
                readColumns();
            }
        }
        while (xml.nextChild(LIST, "row")) {
            readRow();
            formulas.spill(line, cells);
            merged.enter(line, cells);
            if (cells.firstFilled() >= 0) {
                return true;
            }
        }
        return false;
    }

    private void readColumns() throws IOException {
        while (xml.nextChild(LIST, "col")) {
            if (isHidden("width")) {
                int last = Math.min(CellRange.MOST_COLUMNS, Integer.parseInt(xml.attribute("max", "0")));
                hiddenColumns.set(Math.min(last, Math.max(0, Integer.parseInt(xml.attribute("min", "1")) - 1)), last);
            }
        }
    }

    private boolean isHidden(String size) {
        String given = xml.attribute(size, "");
        return xml.flag("hidden") || given.equals("0") || given.equals("0.0");
    }

    /** Neither a row nor a cell need say where it is; it then follows the one before. */
    private void readRow() throws IOException {
        String number = xml.attribute("r");
        line = Math.max(line + 1, number == null ? 0 : Long.parseLong(number));
        hidden = isHidden("ht");
        cells.clear();
        for (int column = 0; xml.nextChild(ROW, "c"); column++) {
            String place = xml.attribute("r", "");
            if (!place.isEmpty()) {
                column = CellRange.column(place);
                line = number == null ? Math.max(line, CellRange.row(place)) : line;
            } else if (column >= CellRange.MOST_COLUMNS) {
                throw new IOException("Row " + line + " is wider than a sheet");
            }
            cells.set(column, readCell());
        }
    }

    private Object readCell() throws IOException {
        String type = xml.attribute("t", "n");
        int style = Integer.parseInt(xml.attribute("s", "0"));
        String stored = null;
        String inline = null;
        String formula = null;
        String filled = null;
        while (xml.nextChild(CELL)) {
            switch (xml.name()) {
                case "v" -> stored = xml.text();
                case "is" -> inline = xml.richText();
                case "f" -> {
                    // Each cell of a shared formula has an element and a result of its own.
                    filled = xml.attribute("t", "").equals("shared") ? null : xml.attribute("ref");
                    formula = xml.text();
                }
                default -> {}
            }
        }
        Object value = inline != null ? inline : stored == null ? "" : values.value(type, stored, style);
        return formula == null ? value : formulas.judge(formula, type, inline != null ? inline : stored, value, filled);
    }

    public long line() {
        return line;
    }

    /** Whether the row is hidden, by hand, by a filter or in a closed group. */
    public boolean isHidden() {
        return hidden;
    }

    public boolean isColumnHidden(int column) {
        return hiddenColumns.get(column);
    }

    /** Whether the row's first value is merged across others of these columns. Ask before {@link #cells}. */
    public boolean isMergedAcross(IntPredicate columns) {
        return merged.spreads(line, cells.firstFilled(), columns);
    }

    /** Whether a merged cell in these columns reaches into this row from that line, or from above it. */
    public boolean continues(long above, IntPredicate columns) {
        return merged.continues(above, columns);
    }

    /** The row, with each merged value in its own column and in those of these that it reaches. */
    public Object[] cells(IntPredicate columns) {
        merged.fill(cells, columns);
        return cells.toArray();
    }

    /** Warns if the results of formulas that have been read may not be what the sheet shows. */
    public void warnOfDoubts() {
        formulas.warnOfDoubts();
    }

    @Override
    public void close() throws IOException {
        xml.close();
    }
}
