package dev.rubric.files.internal.grid;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.ErrorCodes;
import dev.rubric.files.internal.cell.FormulaGuard;
import dev.rubric.files.internal.cell.SheetNumber;
import dev.rubric.files.internal.cell.SheetText;
import dev.rubric.files.internal.input.FilePass;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.internal.bridge.UncastValues;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The one sheet of a workbook that holds the schema's records. */
public final class SheetGrid implements CellGrid {
    private static final int LARGEST_EXPONENT = 400;

    private final InputFile input;
    private final ReadableWorkbook workbook;
    private final Map<String, String> formats = new HashMap<>();
    private final Candidate chosen;

    private record Candidate(Sheet sheet, List<GridRow> sample, GridRow header, int matches) {}

    private SheetGrid(InputFile input, ReadableWorkbook workbook, HeaderIndex headers, String schemaName)
            throws IOException {
        this.input = input;
        this.workbook = workbook;
        this.chosen = choose(headers, schemaName);
        headers.settle(chosen.sample, chosen.header, input);
    }

    public static SheetGrid open(InputFile input, HeaderIndex headers, String schemaName) throws IOException {
        ReadableWorkbook workbook;
        try {
            WorkbookLimit.check(input);
            workbook = new ReadableWorkbook(input.path().toFile(), new ReadingOptions(true, true));
        } catch (IOException | RuntimeException damage) {
            throw damaged(input, damage);
        }
        try {
            return new SheetGrid(input, workbook, headers, schemaName);
        } catch (IOException | RuntimeException damage) {
            workbook.close();
            throw damaged(input, damage);
        }
    }

    private static RuntimeException damaged(InputFile input, Exception cause) {
        return input.refuseFor(cause, "this is not an xlsx workbook, or it is damaged; save it again as xlsx or CSV");
    }

    private Candidate choose(HeaderIndex headers, String schemaName) throws IOException {
        String wanted = input.options().sheet();
        List<Sheet> sheets = workbook.getSheets()
                .filter(sheet -> wanted == null
                        ? sheet.getVisibility() == SheetVisibility.VISIBLE
                        : sheet.getName().equalsIgnoreCase(wanted))
                .toList();
        if (sheets.isEmpty()) {
            throw input.refuse(
                    0,
                    "there is no " + (wanted == null ? "visible sheet" : "sheet " + InputFile.quote(wanted))
                            + "; name one with --sheet (ReadOptions.sheet): " + names(workbook.getSheets()));
        }
        List<Candidate> candidates = new ArrayList<>();
        for (Sheet sheet : sheets) {
            List<GridRow> sample = sample(sheet);
            GridRow header = headers.best(sample);
            if (header != null) {
                candidates.add(new Candidate(sheet, sample, header, headers.matches(header)));
            }
        }
        if (candidates.isEmpty()) {
            throw headers.noHeader(sample(sheets.get(0)), input);
        }
        int most = candidates.stream().mapToInt(Candidate::matches).max().orElseThrow();
        candidates.removeIf(candidate -> candidate.matches < most);
        if (candidates.size() > 1) {
            throw input.refuse(
                    0,
                    "several sheets have the columns of " + schemaName + "; name one with --sheet (ReadOptions.sheet): "
                            + names(candidates.stream().map(Candidate::sheet)));
        } else if (sheets.size() > 1) {
            input.warn("of " + sheets.size() + " sheets, only "
                    + InputFile.quote(candidates.get(0).sheet.getName())
                    + " was read; --sheet (ReadOptions.sheet) names another");
        }
        return candidates.get(0);
    }

    private static String names(Stream<Sheet> sheets) {
        return sheets.map(sheet -> InputFile.quote(sheet.getName())).collect(Collectors.joining(", "));
    }

    private List<GridRow> sample(Sheet sheet) throws IOException {
        List<GridRow> sample = new ArrayList<>();
        try (FilePass<GridRow> rows = rows(sheet, 0)) {
            for (GridRow row; sample.size() < SAMPLE_ROWS && (row = rows.next()) != null; ) {
                sample.add(row);
            }
        }
        return sample;
    }

    @Override
    public FilePass<GridRow> rows() throws IOException {
        return rows(chosen.sheet, chosen.header.line());
    }

    private FilePass<GridRow> rows(Sheet sheet, long below) throws IOException {
        Stream<org.dhatim.fastexcel.reader.Row> stream = sheet.openStream();
        Iterator<org.dhatim.fastexcel.reader.Row> source = stream.iterator();
        long[] line = {0};
        return FilePass.of(
                () -> {
                    try {
                        while (source.hasNext()) {
                            org.dhatim.fastexcel.reader.Row next = source.next();
                            // A row need not carry its number.
                            line[0] = Math.max(line[0] + 1, next.getRowNum());
                            GridRow row = new GridRow(
                                    line[0], next.stream().map(this::value).toArray());
                            if (row.line() > below && row.filledWidth() > 0) {
                                return row;
                            }
                        }
                        return null;
                    } catch (RuntimeException damage) {
                        throw damaged(input, damage);
                    }
                },
                stream::close);
    }

    private Object value(@Nullable Cell cell) {
        if (cell == null) {
            return "";
        }
        Object value = cell.getValue();
        boolean formula = cell.getType() == CellType.FORMULA;
        if (formula && cell.getRawValue() == null) {
            return refused(
                    "=" + cell.getFormula(),
                    "The cell's formula has no saved result; open the workbook and save it again");
        } else if (cell.getType() == CellType.ERROR
                || (formula && value instanceof String text && text.matches("#(N/A|[A-Z/0_]+[!?])"))) {
            return refused(cell.getRawValue(), "The cell holds a spreadsheet error, not a value");
        } else if (value instanceof BigDecimal number) {
            return Math.abs((long) number.scale()) > LARGEST_EXPONENT
                    ? cell.getRawValue()
                    : new SheetNumber(number, format(cell), workbook.isDate1904());
        }
        return value instanceof String text ? SheetText.unescape(text) : requireNonNullElse(value, "");
    }

    private static Object refused(@Nullable String given, String message) {
        return UncastValues.worded(given, ErrorCodes.TYPE, message);
    }

    private String format(Cell cell) {
        String code = cell.getDataFormatString();
        if (code == null) {
            // The built-in formats of East Asian dates have numbers and no codes.
            int id = requireNonNullElse(cell.getDataFormatId(), 0);
            return (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "ymd" : "";
        }
        return formats.computeIfAbsent(
                code,
                full -> full.toLowerCase(Locale.ROOT)
                        .replaceAll("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]|general|standard", ""));
    }

    @Override
    public GridRow header() {
        return chosen.header;
    }

    /** Cells cannot shift in a sheet, so one beside the table is only a note. */
    @Override
    public @Nullable String misfit(GridRow row, boolean lastColumnRequired) {
        if (row.filledWidth() > chosen.header.filledWidth()) {
            input.warn("column " + row.filledWidth() + " has no header, and is ignored");
        }
        return null;
    }

    @Override
    public String source(GridRow row) {
        return IntStream.range(0, row.cells().length).mapToObj(row::text).collect(Collectors.joining("\t"));
    }

    @Override
    public String unguard(String text) {
        return FormulaGuard.SHEET.remove(text);
    }

    @Override
    public boolean suggestsDecimalComma() {
        return false;
    }

    @Override
    public void close() throws IOException {
        workbook.close();
    }
}
