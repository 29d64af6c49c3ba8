package dev.rubric.files.internal.cell;

import dev.rubric.ErrorCodes;
import dev.rubric.ValueDescriptor;
import dev.rubric.ValueType;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.internal.bridge.UncastValues;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hands a column's numeric cells to its reader, and speaks up where their formats show something else than they hold. */
public final class SheetColumn {
    private final InputFile input;
    private final String column;
    private final ValueType type;
    private final List<Object> allowed;
    private final CellReader reader;
    private String unit = "";

    public SheetColumn(InputFile input, String header, ValueDescriptor field, CellReader reader) {
        this.input = input;
        this.column = "the column " + InputFile.quote(header);
        this.type = field.baseType();
        this.allowed = field.allowedValues();
        this.reader = reader;
    }

    public @Nullable Object read(SheetNumber number, long line) {
        if (number.format().isTemporal()) {
            return readTemporal(number, line);
        }
        boolean everyDigitCounts = type == ValueType.INT || type.isText();
        if (everyDigitCounts && number.wasCut()) {
            return CutDigits.refuse(number.toString());
        } else if (everyDigitCounts && number.looksCut() && !number.lostDigits()) {
            input.warn(column
                    + " has long numbers that end in zeros, so a spreadsheet may have truncated them to a form such as"
                    + " 4.00638E+12; check them against their source");
        }
        FormatSection section = number.format().section(number.value());
        if (section.scaled || (section.blank && number.value().signum() != 0)) {
            input.warn(
                    column + " has a format that " + (section.scaled ? "shows thousands or millions" : "hides numbers")
                            + "; the numbers were read in full, as the cells store them");
        }
        if (reader instanceof NumberCells numbers) {
            noteUnit(section);
            Object foreign = section.currency.isEmpty()
                    ? null
                    : numbers.currency().refusal(section.currency, number.toString(), line);
            return foreign != null ? foreign : reader.read(number, line);
        }
        boolean asShown = type.isText() && (allowed.isEmpty() || allowed.contains(number.toString()));
        return reader.read(asShown ? number : number.plain(), line);
    }

    private void noteUnit(FormatSection section) {
        if (section.unit.isEmpty() || !section.currency.isEmpty()) {
            return;
        } else if (unit.isEmpty()) {
            unit = section.unit;
        } else if (!unit.equals(section.unit)) {
            input.warn(column + " has formats that show both " + InputFile.quote(unit) + " and "
                    + InputFile.quote(section.unit) + "; nothing is converted");
        }
    }

    private @Nullable Object readTemporal(SheetNumber number, long line) {
        if (number.isDuration() ? !type.isTemporal() : number.dateTime() != null) {
            return reader.read(number, line);
        }
        return UncastValues.worded(
                number.toString(),
                ErrorCodes.TYPE,
                number.isDuration()
                        ? "The spreadsheet holds a duration here, not a date or a time of day"
                        : "The cell is formatted as a date or a time, but its value is not a valid one");
    }
}
