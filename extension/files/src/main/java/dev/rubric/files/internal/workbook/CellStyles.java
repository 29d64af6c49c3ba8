package dev.rubric.files.internal.workbook;

import dev.rubric.files.internal.cell.SheetFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the number format of each cell style. */
final class CellStyles {
    private CellStyles() {}

    /** By the number of the style. A workbook need not have the part. */
    static List<SheetFormat> read(WorkbookZip zip, String part) throws IOException {
        Map<Integer, String> codes = new HashMap<>();
        List<Integer> ids = new ArrayList<>();
        if (zip.has(part)) {
            try (PartReader xml = zip.open(part)) {
                while (xml.nextChild(1)) {
                    String list = xml.name();
                    while (list.equals("numFmts") && xml.nextChild(2, "numFmt")) {
                        codes.put(id(xml), xml.attribute("formatCode", ""));
                    }
                    while (list.equals("cellXfs") && xml.nextChild(2, "xf")) {
                        ids.add(id(xml));
                    }
                }
            }
        }
        Map<String, SheetFormat> formats = new HashMap<>(Map.of("General", SheetFormat.GENERAL));
        return ids.stream()
                .map(id -> formats.computeIfAbsent(codes.getOrDefault(id, builtIn(id)), SheetFormat::new))
                .toList();
    }

    private static int id(PartReader xml) {
        return Integer.parseInt(xml.attribute("numFmtId", "0"));
    }

    /** These have a number and no code. Their spelling follows the reader's locale, so one code stands for each kind. */
    private static String builtIn(int id) {
        return switch (id) {
            case 1, 3, 5, 6, 37, 38, 41, 42 -> "0";
            case 2, 4, 7, 8, 39, 40, 43, 44 -> "0.00";
            case 9, 67 -> "0%";
            case 10, 68 -> "0.00%";
            case 11, 48 -> "0.00E+00";
            case 18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80 -> "h:mm:ss";
            case 22, 77 -> "y-m-d h:mm";
            case 46, 79 -> "[h]:mm:ss";
            case 14, 15, 16, 17, 71, 72, 73, 74, 81 -> "y-m-d";
            default -> (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "y-m-d" : "General";
        };
    }
}
