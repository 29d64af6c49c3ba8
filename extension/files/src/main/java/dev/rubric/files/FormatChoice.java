package dev.rubric.files;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.FieldDescriptor;
import dev.rubric.SchemaDescriptor;
import dev.rubric.files.internal.grid.CellGrid;
import dev.rubric.files.internal.grid.CsvGrid;
import dev.rubric.files.internal.grid.HeaderIndex;
import dev.rubric.files.internal.grid.SheetGrid;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.files.internal.input.TextEncoding;
import dev.rubric.files.internal.sink.CsvSink;
import dev.rubric.files.internal.sink.JsonSink;
import dev.rubric.files.internal.sink.RowSink;
import dev.rubric.files.internal.sink.SheetSink;
import dev.rubric.files.internal.source.GridSource;
import dev.rubric.files.internal.source.JsonSource;
import dev.rubric.files.internal.source.RecordSource;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.util.HexFormat;
import java.util.List;

/** Picks the reader or the writer of a {@link FileFormat}. */
final class FormatChoice {
    private static final int SAMPLE = 4096;

    private FormatChoice() {}

    /** Tells the format from the file's first bytes and its name. */
    static RecordSource source(InputFile input, SchemaDescriptor schema, HeaderIndex headers) throws IOException {
        String magic = HexFormat.of().formatHex(input.start(4));
        if (magic.equals("d0cf11e0")) {
            throw input.refuse(
                    0, "this is an old .xls workbook, or one with a password; save it as xlsx with none, or as CSV");
        } else if (magic.startsWith("1f8b")) {
            throw input.refuse(0, "this file is compressed with gzip; unpack it first");
        } else if (magic.equals("504b0304")) {
            CellGrid sheet = SheetGrid.open(input, headers, schema.name());
            try {
                return new GridSource(input, sheet, headers, schema);
            } catch (RuntimeException refused) {
                sheet.close();
                throw refused;
            }
        }
        TextEncoding encoding = TextEncoding.of(input);
        FileFormat format = textFormat(input, encoding);
        if ((format == FileFormat.JSON || format == FileFormat.JSONL)
                && input.options().shapesCells()) {
            input.warn(
                    "this is JSON, so --null, --columns, --list-separator, --header-rows and --skip-footer do not apply");
        }
        return switch (format) {
            case JSON, JSONL -> new JsonSource(input, encoding, headers, format == FileFormat.JSONL);
            case CSV, TSV ->
                new GridSource(input, new CsvGrid(input, encoding, headers, format == FileFormat.TSV), headers, schema);
            case XLSX ->
                throw input.refuse(
                        0,
                        magic.isEmpty()
                                ? "the file is empty"
                                : "this is text, not an xlsx workbook; if it is CSV, name it .csv");
        };
    }

    /**
     * Starts a file.
     *
     * @param fields says which columns hold JSON
     */
    static RowSink sink(
            FileFormat format, OutputStream out, String title, List<String> columns, List<FieldDescriptor> fields)
            throws IOException {
        boolean[] json = new boolean[columns.size()];
        for (int i = 0; i < json.length; i++) {
            String column = columns.get(i);
            json[i] = fields.stream()
                    .anyMatch(field ->
                            field.name().equals(column) && field.baseType().isJson());
        }
        return switch (format) {
            case CSV -> new CsvSink(out, ',', columns, json);
            case TSV -> new CsvSink(out, '\t', columns, json);
            case JSON, JSONL -> new JsonSink(out, columns, format == FileFormat.JSON);
            case XLSX -> new SheetSink(out, title, columns, json);
        };
    }

    private static FileFormat textFormat(InputFile input, TextEncoding encoding) throws IOException {
        FileFormat named = FileFormat.ofFileName(input.name()).orElse(null);
        if (named != null && named != FileFormat.JSONL) {
            return named;
        }
        char[] start = new char[SAMPLE];
        try (Reader reader = encoding.open(input)) {
            String text = new String(start, 0, Math.max(0, reader.read(start))).strip();
            if (text.matches("(?s)\\[\\s*[{\\]].*")) {
                return FileFormat.JSON;
            } else if (named != null || !text.startsWith("{")) {
                return requireNonNullElse(named, FileFormat.CSV);
            }
            return text.lines().findFirst().orElseThrow().strip().endsWith("}") ? FileFormat.JSONL : FileFormat.JSON;
        }
    }
}
