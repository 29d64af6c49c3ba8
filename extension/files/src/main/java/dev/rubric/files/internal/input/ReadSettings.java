package dev.rubric.files.internal.input;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What {@code ReadOptions} has settled. What is null is to be found from the file. */
public record ReadSettings(
        @Nullable Charset charset,
        @Nullable Character delimiter,
        @Nullable Character decimalMark,
        @Nullable PartOrder dateOrder,
        @Nullable Integer firstYear,
        @Nullable String sheet,
        long maxUnpackedBytes,
        boolean partial,
        boolean fromRequest,
        boolean asStored,
        Set<String> nullTexts,
        List<String> columns,
        Map<String, String> mapped,
        @Nullable Character listSeparator,
        int footerRows,
        @Nullable Integer givenHeaderRows,
        @Nullable Boolean takesLaterHour,
        @Nullable Boolean includesHiddenRows) {
    /** Whether an option is given that only rows and cells have a use for. */
    public boolean shapesCells() {
        return !nullTexts.isEmpty()
                || listSeparator != null
                || footerRows > 0
                || headerRows() != 1
                || !columns.isEmpty();
    }

    /** Unless it is given: one, or none where {@link #columns} stand in for the header. */
    public int headerRows() {
        return givenHeaderRows != null ? givenHeaderRows : columns.isEmpty() ? 1 : 0;
    }
}
