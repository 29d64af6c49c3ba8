package dev.rubric.files.internal.workbook;

import dev.rubric.files.internal.input.InputFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** Refuses a workbook that would unpack to too much, before any of it is held in memory. */
final class WorkbookLimit {
    private static final String MERGE = "mergeCell";
    private static final String RECALCULATE = "fullCalcOnLoad";

    private final InputFile input;
    private final byte[] buffer = new byte[1 << 16];
    private long declared;
    private long unpacked;

    /**
     * What unpacking a part has shown.
     *
     * @param longestValue in bytes, if it is XML
     * @param hasTrailer whether, as a sheet, it may say something after its rows that changes how they are read
     */
    record PartFacts(long longestValue, boolean hasTrailer) {}

    WorkbookLimit(InputFile input) {
        this.input = input;
    }

    void declare(long size) {
        declared += Math.max(0, size);
        requireWithin(declared);
    }

    /** The declared sizes may lie. Looking for the trailer on the way spares most sheets a pass of the XML parser. */
    PartFacts measure(InputStream in) throws IOException {
        long sinceTag = 0;
        long longest = 0;
        boolean hasTrailer = false;
        String tail = "";
        for (int read; (read = in.readNBytes(buffer, 0, buffer.length)) > 0; ) {
            unpacked += read;
            requireWithin(unpacked);
            String text = tail + new String(buffer, 0, read, StandardCharsets.ISO_8859_1);
            int tag = text.lastIndexOf('<');
            sinceTag = tag >= 0 ? text.length() - tag - 1 : sinceTag + read;
            longest = Math.max(longest, sinceTag);
            // A zero byte is of UTF-16, in which the words would not be found.
            hasTrailer = hasTrailer || text.contains(MERGE) || text.contains(RECALCULATE) || text.indexOf(0) >= 0;
            tail = text.substring(Math.max(0, text.length() - RECALCULATE.length()));
        }
        return new PartFacts(longest, hasTrailer);
    }

    void requireShortValues(PartFacts part) {
        if (part.longestValue > input.values().maxBytes()) {
            throw input.refuse(
                    0,
                    "a value in the workbook unpacks past the limit of "
                            + input.values().maxBytes() + " bytes (the system property rubric.maxBytes)");
        }
    }

    private void requireWithin(long size) {
        long limit = input.options().maxUnpackedBytes();
        if (size > limit || size < 0) {
            throw input.refuse(
                    0,
                    "the workbook unpacks past the limit of "
                            + (limit % (1 << 20) == 0 ? (limit >> 20) + " MB" : limit + " bytes")
                            + "; save it as CSV, or raise --max-unpacked (ReadOptions.maxUnpackedBytes)");
        }
    }
}
