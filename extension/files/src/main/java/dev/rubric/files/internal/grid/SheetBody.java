package dev.rubric.files.internal.grid;

import dev.rubric.files.internal.cell.CellSpaces;
import dev.rubric.files.internal.input.FilePass;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.files.internal.workbook.SheetRows;
import java.io.IOException;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One pass over the rows below a sheet's header, which says at its end what it read that the sheet does not show. */
final class SheetBody implements FilePass<GridRow> {
    private final InputFile input;
    private final SheetRows rows;
    private final GridRow header;
    private final IntPredicate headed;
    private long hiddenRows;
    private long firstHidden;
    private long heading;

    SheetBody(InputFile input, SheetRows rows, GridRow header) {
        this.input = input;
        this.rows = rows;
        this.header = header;
        this.headed = column -> !CellSpaces.isBlank(header.cell(column));
    }

    @Override
    public @Nullable GridRow next() {
        try {
            while (rows.next()) {
                if (rows.line() > header.line() && isWanted()) {
                    return row();
                }
            }
        } catch (IOException | RuntimeException damage) {
            throw SheetGrid.damaged(input, damage);
        }
        warnOfUnseen();
        return null;
    }

    private boolean isWanted() {
        Boolean includesHidden = input.options().includesHiddenRows();
        if (rows.isHidden() && includesHidden == null && hiddenRows++ == 0) {
            firstHidden = rows.line();
        }
        return !rows.isHidden() || includesHidden == null || includesHidden;
    }

    private GridRow row() {
        if (input.options().givenHeaderRows() == null && rows.continues(header.line(), headed)) {
            throw input.refuse(
                    rows.line(),
                    "the header's merged cells reach into this row; say how many rows it has with --header-rows (ReadOptions.headerRows)");
        }
        boolean mergedAcross = rows.isMergedAcross(headed);
        // One that no record follows is a footer, which has its own warning.
        if (!mergedAcross && heading > 0 && input.options().footerRows() == 0) {
            input.warn("line " + heading + " has a cell merged across columns, as a heading has, but was read as a"
                    + " record with that value in each of them");
            heading = -1;
        } else if (mergedAcross && heading == 0) {
            heading = rows.line();
        }
        return new GridRow(rows.line(), rows.cells(headed), mergedAcross);
    }

    private void warnOfUnseen() {
        if (hiddenRows > 0) {
            input.warn((hiddenRows == 1
                            ? "1 hidden or filtered row was read, on line "
                            : hiddenRows + " hidden or filtered rows were read, the first on line ")
                    + firstHidden
                    + "; say which is meant with --hidden-rows skip or --hidden-rows include (ReadOptions.hiddenRows)");
        }
        IntStream.range(0, header.filledWidth())
                .filter(headed.and(rows::isColumnHidden))
                .forEach(column -> input.warn("the column " + InputFile.quote(header.text(column))
                        + " is hidden in the sheet, and is treated like any other"));
        rows.warnOfDoubts();
    }

    @Override
    public void close() throws IOException {
        rows.close();
    }
}
