package dev.rubric.files.internal.workbook;

import dev.rubric.ErrorCodes;
import dev.rubric.files.internal.cell.SheetNumber;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.internal.bridge.UncastValues;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells the saved results of formulas from what a program writes that cannot calculate them, for one pass down a sheet.
 *
 * <p>Such a program leaves the result out or empty, or writes 0 and marks the workbook for recalculation.
 */
final class FormulaResults {
    private static final Pattern ERROR = Pattern.compile("#(N/A|[A-Z/0_]+[!?])");
    private static final String FIX = "open the workbook, recalculate it and save it again";

    private final InputFile input;
    private final boolean recalculates;
    private final List<ArrayFormula> arrays = new ArrayList<>();
    private boolean doubtful;

    /** A formula whose results fill a range. Only its first cell says so. */
    private record ArrayFormula(CellRange range, String formula, boolean saved) {}

    FormulaResults(InputFile input, boolean recalculates) {
        this.input = input;
        this.recalculates = recalculates;
    }

    /**
     * What a cell with a formula is read as.
     *
     * @param stored the text of its result, if it has the element
     * @param filled the range of an array formula
     */
    Object judge(String formula, String type, @Nullable String stored, Object value, @Nullable String filled) {
        boolean text = type.equals("str") || type.equals("inlineStr");
        boolean saved = stored != null && (text || !stored.isBlank()) && !isPlaceholder(value);
        if (filled != null && filled.contains(":") && (recalculates || !saved)) {
            arrays.add(new ArrayFormula(CellRange.parse(filled), formula, saved));
        }
        if (!saved) {
            return unsaved(formula);
        }
        // Apache POI's streaming writer marks nothing, and has only this spelling to give it away.
        doubtful |= recalculates || "0.0".equals(stored);
        return value instanceof String result && ERROR.matcher(result).matches() ? CellValues.error(result) : value;
    }

    private boolean isPlaceholder(Object value) {
        return recalculates
                && (value instanceof SheetNumber number ? number.value().signum() == 0 : value.equals("0"));
    }

    /** Judges the cells of a row that an array formula fills. */
    void spill(long line, RowCells cells) {
        arrays.removeIf(array -> array.range.bottom() < line);
        int covered = 0;
        for (ArrayFormula array : arrays) {
            covered += array.range.width();
            if (covered > CellRange.MOST_COLUMNS) {
                throw new IllegalArgumentException("Array formulas overlap in row " + line);
            }
            for (int column = array.range.left(); column <= array.range.right(); column++) {
                if (!array.saved || isPlaceholder(cells.get(column))) {
                    cells.set(column, unsaved(array.formula));
                }
            }
        }
    }

    private static Object unsaved(String formula) {
        return UncastValues.worded(
                "=" + formula, ErrorCodes.TYPE, "The workbook has no saved result for the cell's formula; " + FIX);
    }

    void warnOfDoubts() {
        if (doubtful) {
            input.warn("formulas were read by their saved results, which the program that wrote the workbook may not"
                    + " have calculated; to be sure, " + FIX);
        }
    }
}
