package dev.rubric.files.internal.grid;

import dev.rubric.files.internal.input.FilePass;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A file of rows and columns, whose header has been found. */
public interface CellGrid extends Closeable {
    /** How far down a header is looked for. */
    int SAMPLE_ROWS = 100;

    GridRow header();

    /** The rows below the header, less the empty ones. */
    FilePass<GridRow> rows() throws IOException;

    /** Why this row's cells cannot be trusted to stand under their headers, if they cannot. */
    @Nullable
    String misfit(GridRow row, boolean lastColumnRequired);

    /** The row as one text, for the file of rejects. */
    String source(GridRow row);

    /** The value of a text cell, without the guard that an export gave it. */
    String unguard(String text);

    /** Whether the file is of a kind that is mostly written where the decimal mark is a comma. */
    boolean suggestsDecimalComma();
}
