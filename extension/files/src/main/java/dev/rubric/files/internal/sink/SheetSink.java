package dev.rubric.files.internal.sink;

import dev.rubric.files.internal.cell.FormulaGuard;
import dev.rubric.files.internal.cell.SheetNumber;
import dev.rubric.files.internal.cell.SheetText;
import dev.rubric.internal.bridge.CanonicalValues;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.jspecify.annotations.Nullable;

/** A workbook of one sheet. A value is a number or a date there only if the sheet can hold it exactly; else it is text. */
public final class SheetSink implements RowSink {
    private static final int MOST_ROWS = 1_048_576;
    private static final int LONGEST_CELL = 32_767;
    private static final int ROWS_IN_MEMORY = 1000;
    private static final int LARGEST_EXPONENT = 300;
    private static final int LAST_YEAR = 9999;
    private static final LocalDate FIRST_SAFE_DAY = LocalDate.of(1900, 3, 1);

    private final OutputStream out;
    private final Workbook workbook;
    private final Worksheet sheet;
    private final List<String> columns;
    private final boolean[] json;
    private int row;

    public SheetSink(OutputStream out, String title, List<String> columns, boolean[] json) {
        this.out = out;
        this.workbook = new Workbook(out, "Rubric", null);
        this.sheet = workbook.newWorksheet(title);
        this.columns = columns;
        this.json = json.clone();
        sheet.freezePane(0, 1);
        for (int column = 0; column < columns.size(); column++) {
            sheet.inlineString(0, column, SheetText.escape(columns.get(column)));
            sheet.style(0, column).bold().set();
            sheet.width(
                    column,
                    Math.min(
                            60,
                            Math.max(SheetNumber.DIGITS + 2, columns.get(column).length() + 2)));
        }
    }

    @Override
    public void write(Map<String, @Nullable Object> values) throws IOException {
        write(columns.stream().map(values::get).toArray());
    }

    @Override
    public void write(@Nullable Object[] values) throws IOException {
        if (++row == MOST_ROWS) {
            throw new IOException("a sheet holds at most " + (MOST_ROWS - 1) + " records; write CSV or JSON Lines");
        }
        for (int column = 0; column < columns.size(); column++) {
            Object value = values[column];
            if (value != null) {
                write(column, value, json[column]);
            }
        }
        if (row % ROWS_IN_MEMORY == 0) {
            sheet.flush();
        }
    }

    private void write(int column, Object value, boolean asJson) throws IOException {
        BigDecimal number = !asJson && value instanceof Number given ? CanonicalValues.exact(given) : null;
        if (number != null && fits(number)) {
            sheet.value(row, column, number);
            // With no format a spreadsheet shows an exponent, and cuts the digits when it saves the sheet as CSV.
            if (number.scale() <= 0 && number.precision() - number.scale() >= SheetNumber.EXPONENT_FROM) {
                sheet.style(row, column).format("0").set();
            }
        } else if (!asJson && value instanceof Boolean flag) {
            sheet.value(row, column, flag);
        } else if (value instanceof LocalDate date && !date.isBefore(FIRST_SAFE_DAY) && date.getYear() <= LAST_YEAR) {
            sheet.value(row, column, date);
            sheet.style(row, column).format("yyyy-mm-dd").set();
        } else {
            String text = RowSink.text(value, asJson, FormulaGuard.SHEET);
            if (text.length() > LONGEST_CELL) {
                throw new IOException("`" + columns.get(column) + "` in row " + (row + 1) + " is longer than the "
                        + LONGEST_CELL + " characters that a sheet's cell holds; write CSV or JSON Lines");
            }
            sheet.inlineString(row, column, SheetText.escape(text));
        }
    }

    private static boolean fits(BigDecimal number) {
        return number.precision() <= SheetNumber.DIGITS
                && number.precision() - number.scale() <= SheetNumber.DIGITS
                && number.scale() < LARGEST_EXPONENT;
    }

    @Override
    public void close() throws IOException {
        workbook.finish();
        out.flush();
    }
}
