package dev.rubric.files.internal.workbook;

import dev.rubric.files.internal.cell.DateSystem;
import dev.rubric.files.internal.cell.SheetText;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.files.internal.workbook.WorkbookZip.Relationship;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** An open workbook: its sheets, and what their cells share. */
public final class WorkbookParts implements Closeable {
    private final InputFile input;
    private final WorkbookZip zip;
    private final List<SheetEntry> sheets = new ArrayList<>();
    private final Map<SheetEntry, SheetTrailer> trailers = new HashMap<>();
    private final CellValues values;
    private DateSystem dates = DateSystem.FROM_1900;
    private boolean recalculates;

    /** A sheet of cells. Those that hold only a chart are left out. */
    public record SheetEntry(String name, boolean visible, String part) {}

    public WorkbookParts(InputFile input) throws IOException {
        this.input = input;
        this.zip = new WorkbookZip(input);
        try {
            String main = find(zip.relationships(""), "officeDocument", "xl/workbook.xml");
            List<Relationship> links = zip.relationships(main);
            readWorkbook(main, links);
            values = new CellValues(
                    readStrings(find(links, "sharedStrings", "xl/sharedstrings.xml")),
                    CellStyles.read(zip, find(links, "styles", "xl/styles.xml")),
                    dates);
        } catch (IOException | RuntimeException damage) {
            zip.close();
            throw damage;
        }
    }

    private String find(List<Relationship> links, String kind, String usual) {
        return links.stream()
                .filter(link -> link.kind().equals(kind) && zip.has(link.part()))
                .map(Relationship::part)
                .findFirst()
                .orElse(usual);
    }

    private void readWorkbook(String part, List<Relationship> links) throws IOException {
        try (PartReader xml = zip.open(part)) {
            if (!xml.name().equals("workbook")) {
                throw new IOException("The file holds a " + xml.name());
            }
            while (xml.nextChild(1)) {
                if (xml.name().equals("sheets")) {
                    readSheets(xml, links);
                } else if (xml.name().equals("calcPr")) {
                    recalculates = xml.flag("fullCalcOnLoad");
                } else if (xml.flag("date1904")) {
                    dates = DateSystem.FROM_1904;
                } else if (xml.attribute("appName", "").equals("Calc")) {
                    dates = DateSystem.FROM_1899;
                }
            }
        }
    }

    private void readSheets(PartReader xml, List<Relationship> links) throws IOException {
        Map<String, Relationship> byId = new HashMap<>();
        links.forEach(link -> byId.put(link.id(), link));
        while (xml.nextChild(2, "sheet")) {
            Relationship link = byId.get(xml.attribute("id", ""));
            if (link == null || link.kind().equals("worksheet")) {
                sheets.add(new SheetEntry(
                        SheetText.unescape(xml.attribute("name", "")),
                        xml.attribute("state", "visible").equals("visible"),
                        link == null ? "" : link.part()));
            }
        }
    }

    private List<String> readStrings(String part) throws IOException {
        List<String> strings = new ArrayList<>();
        if (zip.has(part)) {
            try (PartReader xml = zip.open(part)) {
                while (xml.nextChild(1, "si")) {
                    strings.add(xml.richText());
                }
            }
        }
        return strings;
    }

    public List<SheetEntry> sheets() {
        return sheets;
    }

    public SheetRows rows(SheetEntry sheet) throws IOException {
        SheetTrailer trailer = trailers.get(sheet);
        if (trailer == null) {
            trailer = SheetTrailer.read(zip, sheet.part);
            trailers.put(sheet, trailer);
        }
        return new SheetRows(
                zip.open(sheet.part),
                values,
                new FormulaResults(input, recalculates || trailer.recalculates()),
                new MergedCells(trailer.merged()));
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
