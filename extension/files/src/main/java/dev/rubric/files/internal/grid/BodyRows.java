package dev.rubric.files.internal.grid;

import dev.rubric.files.internal.input.FilePass;
import dev.rubric.files.internal.input.InputFile;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** One pass over the rows that are records: those of a grid, less repeated headers and the footer. */
public final class BodyRows implements FilePass<GridRow> {
    private final FilePass<GridRow> rows;
    private final int footerRows;

    /** An export has only records, whatever they look like. */
    private final boolean asStored;

    private final RepeatedHeader repeated;
    private final FooterWatch footer;
    private final Deque<GridRow> held = new ArrayDeque<>();

    public BodyRows(InputFile input, CellGrid grid, HeaderIndex headers) throws IOException {
        this.footerRows = input.options().footerRows();
        this.asStored = input.options().asStored();
        this.repeated = new RepeatedHeader(input, headers);
        this.footer = new FooterWatch(input, grid.header().filledWidth());
        this.rows = grid.rows();
    }

    @Override
    public @Nullable GridRow next() throws IOException {
        GridRow row;
        do {
            row = footerRows == 0 ? rows.next() : nextAboveFooter();
        } while (row != null && !asStored && repeated.matches(row));
        if (row == null) {
            footer.finish();
        } else if (!asStored) {
            footer.add(row);
        }
        return row;
    }

    private @Nullable GridRow nextAboveFooter() throws IOException {
        for (GridRow row = rows.next(); row != null; row = rows.next()) {
            held.add(row);
            if (held.size() > footerRows) {
                return held.remove();
            }
        }
        return null;
    }

    @Override
    public void close() throws IOException {
        rows.close();
    }
}
