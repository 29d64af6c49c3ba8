package dev.rubric.files.internal.grid;

import dev.rubric.files.internal.input.InputFile;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** Refuses a workbook that would unpack to too much, before any of it is held in memory. */
final class WorkbookLimit {
    private WorkbookLimit() {}

    /** With the zip reader that the workbook will be read by, so that both see the same entries. */
    static void check(InputFile input) throws IOException {
        try (ZipFile zip = ZipFile.builder().setPath(input.path()).get()) {
            List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
            long declared = 0;
            for (ZipArchiveEntry entry : entries) {
                declared += Math.max(0, entry.getSize());
                requireWithin(declared, input);
            }
            // The declared sizes may lie.
            long total = 0;
            for (ZipArchiveEntry entry : entries) {
                try (InputStream in = zip.getInputStream(entry)) {
                    total = measure(in, entry.getName().endsWith(".xml"), total, input);
                }
            }
        }
    }

    private static long measure(InputStream in, boolean xml, long before, InputFile input) throws IOException {
        byte[] buffer = new byte[1 << 16];
        long total = before;
        long sinceTag = 0;
        for (int read; (read = in.read(buffer)) >= 0; ) {
            total += read;
            requireWithin(total, input);
            int end = read;
            while (end > 0 && buffer[end - 1] != '<') {
                end--;
            }
            sinceTag = end > 0 ? read - end : sinceTag + read;
            if (xml && sinceTag > input.values().maxBytes()) {
                throw input.refuse(
                        0,
                        "a value in the workbook unpacks past the limit of "
                                + input.values().maxBytes() + " bytes (the system property rubric.maxBytes)");
            }
        }
        return total;
    }

    private static void requireWithin(long size, InputFile input) {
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
