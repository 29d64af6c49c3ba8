package dev.rubric.files.internal.grid;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.rubric.files.internal.cell.FormulaGuard;
import dev.rubric.files.internal.input.FilePass;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.files.internal.input.TextEncoding;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Delimited text. Its delimiter is the one under which some early row names the most fields. */
public final class CsvGrid implements CellGrid {
    private static final int SAMPLE_CHARS = 1 << 17;
    private static final String DIRECTIVE = "(?i)\"?sep=.\"?[,;\\s]*";

    private final InputFile input;
    private final TextEncoding encoding;
    private final char delimiter;
    private final GridRow header;
    private final boolean spaced;
    private final int namedWidth;
    private final boolean rowsArePadded;

    public CsvGrid(InputFile input, TextEncoding encoding, HeaderIndex headers, boolean tabsFirst) throws IOException {
        this.input = input;
        this.encoding = encoding;
        String start = start();
        String firstLine = start.lines().findFirst().orElse("");
        boolean directive = firstLine.matches(DIRECTIVE);
        String candidates = tabsFirst ? "\t,;|" : ",;\t|";
        if (input.options().delimiter() != null) {
            candidates = String.valueOf(input.options().delimiter());
        } else if (directive && firstLine.charAt(firstLine.indexOf('=') + 1) != '"') {
            candidates = String.valueOf(firstLine.charAt(firstLine.indexOf('=') + 1));
        }
        String text = directive ? start.substring(firstLine.length()) : start;
        List<String> columns = input.options().columns();
        delimiter =
                columns.isEmpty() ? choose(candidates, text, headers) : chooseByWidth(candidates, text, columns.size());
        String delimiters = candidates;
        encoding.requireFit(
                input,
                text,
                other -> delimiters
                        .chars()
                        .map(each -> matches(other, (char) each, headers))
                        .max()
                        .orElse(0));
        List<GridRow> sample = sample(text, delimiter);
        GridRow found = headers.best(sample);
        if (found == null) {
            throw start.indexOf('\0') >= 0
                    ? input.refuse(0, "this is not a text file; save it as CSV or xlsx")
                    : headers.noHeader(sample, input);
        }
        spaced = columns.isEmpty() && isSpaced(found);
        if (spaced) {
            input.warn("the header has a space after each delimiter, so such spaces were dropped from every row");
        }
        header = directive && found.line() == 0 ? new GridRow(1, found.cells()) : found;
        namedWidth = columns.isEmpty() ? header.filledWidth() : columns.size();
        headers.settle(sample, header, input);
        rowsArePadded = sample.stream()
                .filter(row -> row.line() > found.line())
                .allMatch(row -> row.cells().length > found.cells().length);
    }

    private static boolean isSpaced(GridRow header) {
        return header.filledWidth() > 1
                && !header.text(0).startsWith(" ")
                && IntStream.range(1, header.filledWidth())
                        .allMatch(cell -> header.text(cell).startsWith(" "));
    }

    private static boolean isAligned(GridRow header) {
        return IntStream.range(0, header.filledWidth() - 1)
                .anyMatch(cell -> header.text(cell).endsWith(" "));
    }

    private String start() throws IOException {
        char[] start = new char[SAMPLE_CHARS];
        try (Reader reader = new BufferedReader(encoding.open(input))) {
            int length = 0;
            for (int read; length < start.length && (read = reader.read(start, length, start.length - length)) >= 0; ) {
                length += read;
            }
            return new String(start, 0, length);
        }
    }

    private static char choose(String candidates, String text, HeaderIndex headers) {
        char best = candidates.charAt(0);
        int most = 0;
        for (int i = 0; i < candidates.length(); i++) {
            char candidate = candidates.charAt(i);
            int matches = i > 0 && text.indexOf(candidate) < 0 ? 0 : matches(text, candidate, headers);
            if (matches > most) {
                most = matches;
                best = candidate;
            }
        }
        return best;
    }

    private static int matches(String text, char delimiter, HeaderIndex headers) {
        GridRow header = headers.best(sample(text, delimiter));
        return header == null ? 0 : headers.matches(header);
    }

    /** With no header, it is the one that gives the most rows their number of columns. */
    private char chooseByWidth(String candidates, String text, int width) {
        char best = candidates.charAt(0);
        long most = 0;
        for (int i = 0; i < candidates.length() && width > 1; i++) {
            char candidate = candidates.charAt(i);
            long fitting = sample(text, candidate).stream()
                    .filter(row -> row.cells().length >= width && row.filledWidth() <= width)
                    .count();
            if (fitting > most) {
                most = fitting;
                best = candidate;
            } else if (fitting == most && most > 0) {
                throw input.refuse(
                        0,
                        "both " + name(best) + " and " + name(candidate) + " split the rows into " + width
                                + " columns; say which with --delimiter (ReadOptions.delimiter)");
            }
        }
        return best;
    }

    private static String name(char delimiter) {
        return delimiter == '\t' ? "a tab" : "`" + delimiter + "`";
    }

    /** A line with a broken quote is split as it stands, since the delimiter may be the wrong one or the line a title. */
    private static List<GridRow> sample(String text, char delimiter) {
        List<GridRow> sample = new ArrayList<>();
        for (long above = 0; sample.size() < SAMPLE_ROWS; ) {
            Cells cells = new Cells(above);
            try (CsvReader<GridRow> csv = parser(delimiter).build(cells, below(above, new StringReader(text)))) {
                for (Iterator<GridRow> rows = csv.iterator(); sample.size() < SAMPLE_ROWS && rows.hasNext(); ) {
                    Optional.of(rows.next())
                            .filter(row -> row.filledWidth() > 0)
                            .ifPresent(sample::add);
                }
                break;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            } catch (CsvParseException broken) {
                above = cells.line();
                String line = text.lines().skip(above - 1).findFirst().orElse("");
                sample.add(new GridRow(above, line.split(Pattern.quote(String.valueOf(delimiter)), -1)));
            }
        }
        return sample;
    }

    private static Reader below(long lines, Reader text) throws IOException {
        BufferedReader reader = new BufferedReader(text);
        for (long line = 0; line < lines; line++) {
            reader.readLine();
        }
        return reader;
    }

    private static CsvReader.CsvReaderBuilder parser(char delimiter) {
        return CsvReader.builder()
                .fieldSeparator(delimiter)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .allowUnclosedQuote(false);
    }

    @Override
    public GridRow header() {
        return header;
    }

    @Override
    public FilePass<GridRow> rows() throws IOException {
        long above = input.options().headerRows() == 0 ? header.line() : header.line() - 1;
        Reader reader = below(above, encoding.open(input));
        Cells cells = new Cells(above);
        Reader rest = spaced ? new UnspacedReader(reader, delimiter, isAligned(header)) : reader;
        // Room for a value at the limit in base64, or with every other character a doubled quote.
        int longest = (int) Math.min(Integer.MAX_VALUE - 8, input.values().maxBytes() * 3L / 2 + SAMPLE_CHARS);
        CsvReader<GridRow> csv = parser(delimiter).maxBufferSize(longest).build(cells, rest);
        Iterator<GridRow> rows = csv.iterator();
        return FilePass.of(() -> next(rows, cells), csv);
    }

    private @Nullable GridRow next(Iterator<GridRow> rows, Cells cells) {
        try {
            while (rows.hasNext()) {
                GridRow row = rows.next();
                if (row.line() > header.line() && row.filledWidth() > 0 && !isEndOfFileMark(row)) {
                    return row;
                }
            }
            return null;
        } catch (CsvParseException broken) {
            throw input.refuse(cells.line(), describe(broken), broken);
        }
    }

    private static boolean isEndOfFileMark(GridRow row) {
        return row.cells().length == 1 && row.cell(0).equals("\u001A");
    }

    private String describe(CsvParseException broken) {
        String cause = broken.getMessage() + " " + broken.getCause();
        if (cause.contains("Unclosed quoted")) {
            return "a quote opens in this row and never closes; close it, and double each quote inside a quoted cell";
        } else if (cause.contains("after closing quote")) {
            return "a quoted cell of this row has a broken quote: text follows its closing quote; double each quote inside a quoted cell, and end the cell with one";
        }
        return "this row has more than " + Cells.MOST + " cells, a cell past the limit of "
                + input.values().maxBytes()
                + " bytes (the system property rubric.maxBytes), or a quote that never closes";
    }

    /** An extra cell that is empty may still mean that a stray delimiter has shifted the others. */
    @Override
    public @Nullable String misfit(GridRow row, boolean lastColumnRequired) {
        int width = row.cells().length;
        if (width == namedWidth) {
            return null;
        }
        boolean padded = width <= header.cells().length || rowsArePadded || lastColumnRequired;
        if (width > namedWidth && padded && row.filledWidth() <= namedWidth) {
            return null;
        }
        return "Line " + row.line() + " has " + width + (width == 1 ? " cell" : " cells")
                + (input.options().columns().isEmpty() ? ", but the header has " : ", but --columns names ")
                + namedWidth + " columns; "
                + (width > namedWidth
                        ? "put quotes around a value that holds the delimiter"
                        : "give every column a cell, even an empty one");
    }

    @Override
    public String source(GridRow row) {
        return IntStream.range(0, row.cells().length)
                .mapToObj(row::text)
                .collect(Collectors.joining(String.valueOf(delimiter)));
    }

    @Override
    public String unguard(String text) {
        return FormulaGuard.TEXT_FILE.remove(text);
    }

    @Override
    public boolean suggestsDecimalComma() {
        return delimiter == ';';
    }

    @Override
    public void close() {}

    private static final class Cells extends AbstractBaseCsvCallbackHandler<GridRow> {
        static final int MOST = SAMPLE_CHARS + 1;

        private final long linesAbove;
        private Object[] cells = new Object[32];

        Cells(long linesAbove) {
            this.linesAbove = linesAbove;
        }

        long line() {
            return linesAbove + getStartingLineNumber();
        }

        @Override
        protected void handleField(int index, char[] buffer, int offset, int length, boolean quoted) {
            if (index >= MOST) {
                throw new CsvParseException("Too many cells");
            } else if (index == cells.length) {
                cells = Arrays.copyOf(cells, index * 2);
            }
            cells[index] = length == 0 ? "" : new String(buffer, offset, length);
        }

        @Override
        protected void handleEmpty() {
            cells[0] = "";
        }

        @Override
        protected GridRow buildRecord() {
            return new GridRow(line(), Arrays.copyOf(cells, getFieldCount()));
        }
    }
}
