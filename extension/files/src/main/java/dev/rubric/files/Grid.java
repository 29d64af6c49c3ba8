package dev.rubric.files;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A file of rows and columns, whose header has been found. */
interface Grid extends Closeable {
    /** How far down a header is looked for. */
    int SAMPLE_ROWS = 100;

    Row header();

    /** The rows below the header, less the empty ones. */
    Cursor<Row> rows() throws IOException;

    /** Why this row's cells cannot be trusted to stand under their headers, if they cannot. */
    @Nullable
    String misfit(Row row, boolean lastColumnRequired);

    /** The row as one text, for the file of rejects. */
    String source(Row row);

    /** The value of a text cell, without the guard that {@link RecordWriter} gave it. */
    String unguard(String text);

    /** Whether the file is of a kind that is mostly written where the decimal mark is a comma. */
    boolean suggestsDecimalComma();
}
