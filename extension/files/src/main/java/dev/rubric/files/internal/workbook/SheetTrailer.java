package dev.rubric.files.internal.workbook;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * What a sheet says after its rows, and so is read in a pass before them.
 *
 * @param merged from the top down
 * @param recalculates whether its formulas are to be calculated when it is opened
 */
record SheetTrailer(List<CellRange> merged, boolean recalculates) {
    static SheetTrailer read(WorkbookZip zip, String part) throws IOException {
        List<CellRange> merged = new ArrayList<>();
        boolean recalculates = false;
        if (zip.hasTrailer(part)) {
            try (PartReader xml = zip.open(part)) {
                while (xml.nextChild(1)) {
                    recalculates |= xml.flag("fullCalcOnLoad");
                    boolean merges = xml.name().equals("mergeCells");
                    while (merges && xml.nextChild(2, "mergeCell")) {
                        merged.add(CellRange.parse(xml.attribute("ref", "")));
                    }
                }
            }
        }
        merged.sort(Comparator.comparingInt(CellRange::top));
        return new SheetTrailer(merged, recalculates);
    }
}
