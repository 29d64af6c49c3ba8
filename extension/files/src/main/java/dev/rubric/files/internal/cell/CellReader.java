package dev.rubric.files.internal.cell;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.bridge.UncastValues;
import org.jspecify.annotations.Nullable;

/** Turns the cells of one column into input for its field. What it cannot read it leaves for the field to refuse. */
public interface CellReader {
    /** From text that is not blank. */
    @Nullable
    Object read(String text, long line);

    /** From a sheet's numeric cell. */
    default @Nullable Object read(SheetNumber number, long line) {
        return number.lostDigits() ? lostDigits(number) : read(number.toString(), line);
    }

    /** Takes note of a cell further on in the file. */
    default void observe(String text, long line) {}

    static Object lostDigits(SheetNumber number) {
        return UncastValues.worded(
                number.toString(),
                ErrorCodes.PRECISION,
                "The spreadsheet kept only 15 digits of this number; format the cell as text and enter it again");
    }
}
