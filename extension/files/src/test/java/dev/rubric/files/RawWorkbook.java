package dev.rubric.files;

import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A workbook written as XML, so that a test can spell its cells as any program does. */
final class RawWorkbook {
    static final Schema CELLS = Schemas.parse("""
            @schema Cells {
                id: int, text: string, note: string, count: int, price: decimal, day: date, clock: time,
                at: datetime, flag: bool, share: decimal | {format: "percent"}
            }
            """).get("Cells");

    private static final String MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private static final String LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static final String PACKAGE = "http://schemas.openxmlformats.org/package/2006/";
    private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

    private final StringBuilder rows = new StringBuilder();
    private final List<String> formats = new ArrayList<>();
    String settings = "";
    String calculation = "";
    String columns = "";
    String trailer = "";
    String strings = "";
    /** Applied to the name and to the text of every part. */
    UnaryOperator<String> rewrite = UnaryOperator.identity();

    /** Cells are separated by {@code ~}. One is inline text, unless it is XML. None says where it is. */
    RawWorkbook row(String cells) {
        return row("", cells);
    }

    RawWorkbook row(String attributes, String cells) {
        rows.append("<row ").append(attributes).append('>');
        for (String cell : cells.split("~", -1)) {
            rows.append(cell.startsWith("<c") ? cell : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>");
        }
        rows.append("</row>");
        return this;
    }

    /** A numeric cell, in a format that is given by its code or as {@code id=14}. */
    String number(String value, String format) {
        formats.add(format);
        return "<c s='" + formats.size() + "'><v>" + value + "</v></c>";
    }

    RawWorkbook merge(String... ranges) {
        trailer = "<mergeCells><mergeCell ref='" + String.join("'/><mergeCell ref='", ranges) + "'/></mergeCells>";
        return this;
    }

    byte[] bytes() throws IOException {
        Map<String, String> parts = new LinkedHashMap<>();
        parts.put("[Content_Types].xml", """
                <Types xmlns='%scontent-types'>
                <Default Extension='rels' ContentType='application/vnd.openxmlformats-package.relationships+xml'/>
                <Default Extension='xml' ContentType='%2$sworksheet+xml'/>
                <Override PartName='/xl/workbook.xml' ContentType='%2$ssheet.main+xml'/></Types>""".formatted(PACKAGE, TYPE));
        parts.put("_rels/.rels", links(Map.of("officeDocument", "xl/workbook.xml")));
        parts.put(
                "xl/_rels/workbook.xml.rels",
                links(Map.of("worksheet", "sheet.xml", "styles", "styles.xml", "sharedStrings", "/xl/strings.xml")));
        parts.put(
                "xl/workbook.xml",
                root(
                        "workbook",
                        settings + "<sheets><sheet name='Data' sheetId='1' r:id='worksheet'/></sheets>" + calculation));
        parts.put("xl/sheet.xml", root("worksheet", columns + "<sheetData>" + rows + "</sheetData>" + trailer));
        parts.put("xl/strings.xml", root("sst", strings));
        if (!formats.isEmpty()) {
            parts.put("xl/styles.xml", styles());
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(out)) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(rewrite.apply(part.getKey())));
                zip.write(Sample.utf8(rewrite.apply(part.getValue())));
            }
        }
        return out.toByteArray();
    }

    private static String root(String name, String content) {
        return "<" + name + " xmlns='" + MAIN + "' xmlns:r='" + LINKS + "'>" + content + "</" + name + ">";
    }

    private static String links(Map<String, String> targets) {
        return targets.entrySet().stream()
                .map(link -> "<Relationship Id='%1$s' Type='%2$s/%1$s' Target='%3$s'/>"
                        .formatted(link.getKey(), LINKS, link.getValue()))
                .collect(Collectors.joining(
                        "", "<Relationships xmlns='" + PACKAGE + "relationships'>", "</Relationships>"));
    }

    private String styles() {
        StringBuilder codes = new StringBuilder();
        StringBuilder styles = new StringBuilder("<xf numFmtId='0'/>");
        IntStream.range(0, formats.size()).forEach(i -> {
            String format = formats.get(i);
            String id = format.startsWith("id=") ? format.substring(3) : String.valueOf(164 + i);
            if (!format.startsWith("id=")) {
                codes.append("<numFmt numFmtId='%s' formatCode='%s'/>".formatted(id, format.replace("<", "&lt;")));
            }
            styles.append("<xf numFmtId='%s' xfId='0' applyNumberFormat='1'/>".formatted(id));
        });
        return root(
                "styleSheet",
                "<numFmts>" + codes
                        + "</numFmts><fonts><font/></fonts><fills><fill/></fills><borders><border/></borders>"
                        + "<cellStyleXfs><xf numFmtId='0'/></cellStyleXfs><cellXfs>" + styles + "</cellXfs>");
    }

    RecordReader open(ReadOptions options) throws IOException {
        return RecordReader.open(CELLS, new ByteArrayInputStream(bytes()), "raw.xlsx", options);
    }

    List<String> values() throws IOException {
        return values(ReadOptions.defaults());
    }

    List<String> values(ReadOptions options) throws IOException {
        try (RecordReader reader = open(options)) {
            return values(reader);
        }
    }

    /** Each record as its values separated by {@code ~}, with {@code !} and the message for a field that fails. */
    static List<String> values(RecordReader reader) {
        return Sample.validated(reader).stream()
                .map(record -> reader.fields().stream()
                        .map(field -> value(record, field))
                        .collect(Collectors.joining("~")))
                .toList();
    }

    private static String value(SchemaRecord record, String field) {
        return record.errors().containsKey(field) ? "!" + record.error(field) : String.valueOf(record.get(field));
    }

    String warnings() throws IOException {
        return warnings(ReadOptions.defaults());
    }

    String warnings(ReadOptions options) throws IOException {
        try (RecordReader reader = open(options)) {
            Sample.validated(reader);
            return String.join("\n", reader.warnings());
        }
    }
}
