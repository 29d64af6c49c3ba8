package dev.rubric.files.internal.grid;

import dev.rubric.files.internal.cell.FormulaGuard;
import dev.rubric.files.internal.input.FilePass;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.files.internal.workbook.SheetRows;
import dev.rubric.files.internal.workbook.WorkbookParts;
import dev.rubric.files.internal.workbook.WorkbookParts.SheetEntry;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The one sheet of a workbook that holds the schema's records. */
public final class SheetGrid implements CellGrid {
    private final InputFile input;
    private final WorkbookParts workbook;
    private final Candidate chosen;

    private record Candidate(SheetEntry sheet, List<GridRow> sample, GridRow header, int matches) {}

    private SheetGrid(InputFile input, WorkbookParts workbook, HeaderIndex headers, String schemaName)
            throws IOException {
        this.input = input;
        this.workbook = workbook;
        this.chosen = choose(headers, schemaName);
        headers.settle(chosen.sample, chosen.header, input);
    }

    public static SheetGrid open(InputFile input, HeaderIndex headers, String schemaName) throws IOException {
        WorkbookParts workbook;
        try {
            workbook = new WorkbookParts(input);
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

    static RuntimeException damaged(InputFile input, Exception cause) {
        return input.refuseFor(cause, "this is not an xlsx workbook, or it is damaged; save it again as xlsx or CSV");
    }

    private Candidate choose(HeaderIndex headers, String schemaName) throws IOException {
        String wanted = input.options().sheet();
        List<SheetEntry> sheets = workbook.sheets().stream()
                .filter(sheet -> wanted == null ? sheet.visible() : sheet.name().equalsIgnoreCase(wanted))
                .toList();
        if (sheets.isEmpty()) {
            throw input.refuse(
                    0,
                    "there is no " + (wanted == null ? "visible sheet" : "sheet " + InputFile.quote(wanted))
                            + "; name one with --sheet (ReadOptions.sheet): " + names(workbook.sheets().stream()));
        }
        List<Candidate> candidates = new ArrayList<>();
        for (SheetEntry sheet : sheets) {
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
                    + InputFile.quote(candidates.get(0).sheet.name())
                    + " was read; --sheet (ReadOptions.sheet) names another");
        }
        return candidates.get(0);
    }

    private static String names(Stream<SheetEntry> sheets) {
        return sheets.map(sheet -> InputFile.quote(sheet.name())).collect(Collectors.joining(", "));
    }

    private List<GridRow> sample(SheetEntry sheet) throws IOException {
        List<GridRow> sample = new ArrayList<>();
        // A name merged across columns heads only the first, unless rows below it tell them apart.
        boolean stacked = input.options().headerRows() > 1;
        try (SheetRows rows = workbook.rows(sheet)) {
            while (sample.size() < SAMPLE_ROWS && rows.next()) {
                sample.add(new GridRow(rows.line(), rows.cells(column -> stacked)));
            }
        }
        return sample;
    }

    @Override
    public FilePass<GridRow> rows() throws IOException {
        return new SheetBody(input, workbook.rows(chosen.sheet), chosen.header);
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
