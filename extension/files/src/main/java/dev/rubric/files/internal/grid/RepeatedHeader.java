package dev.rubric.files.internal.grid;

import dev.rubric.files.internal.cell.CellSpaces;
import dev.rubric.files.internal.input.InputFile;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the header again among the rows, as where files or printed pages were joined. */
final class RepeatedHeader {
    private final InputFile input;
    private final HeaderIndex headers;
    private final String[] names;
    /** A bit for the length of each name, so that a record is mostly told by one look at its first cell. */
    private final long lengths;

    private boolean warned;

    RepeatedHeader(InputFile input, HeaderIndex headers) {
        this.input = input;
        this.headers = headers;
        this.names = headers.headerRows().stream()
                .flatMap(row -> IntStream.range(0, row.filledWidth()).mapToObj(row::text))
                .map(CellSpaces::trim)
                .toArray(String[]::new);
        long bits = 0;
        for (String name : names) {
            bits |= 1L << name.length();
        }
        this.lengths = bits;
    }

    /** Whether the row, which is not empty, is to be skipped. */
    boolean matches(GridRow row) {
        int first = 0;
        while (first < row.cells().length && CellSpaces.isBlank(row.cells()[first])) {
            first++;
        }
        return row.cell(first) instanceof String text && isName(CellSpaces.trim(text)) && judge(row);
    }

    private boolean isName(String text) {
        if ((lengths >>> text.length() & 1) != 0) {
            for (String name : names) {
                if (name.equalsIgnoreCase(text)) {
                    return true;
                }
            }
        }
        return text.startsWith("\uFEFF");
    }

    private boolean judge(GridRow row) {
        List<String> cells = plainCells(row);
        for (GridRow header : headers.headerRows()) {
            if (cells.equals(plainCells(header))) {
                // One word alone may well be a value.
                boolean skipped = names.length > 1;
                if (!warned) {
                    warned = true;
                    input.warn("line " + row.line() + " repeats the header; it and any like it were "
                            + (skipped ? "skipped" : "read as records, since the file has only one column"));
                }
                return skipped;
            }
        }
        if (headers.headerRows().size() == 1) {
            GridRow header = headers.headerRows().get(0);
            int matches = headers.matches(row);
            if (matches > 1 && matches >= headers.matches(header)) {
                throw input.refuse(
                        row.line(),
                        "this row is another header, whose columns differ from those on line " + header.line()
                                + "; import each table from its own file");
            }
        }
        return false;
    }

    private static List<String> plainCells(GridRow row) {
        return IntStream.range(0, row.filledWidth())
                .mapToObj(row::text)
                .map(HeaderIndex::plain)
                .toList();
    }
}
