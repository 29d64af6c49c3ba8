package dev.rubric.files;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.SchemaDescriptor;
import java.io.IOException;
import java.io.Reader;
import java.util.HexFormat;

/** Tells a file's format from its first bytes and its name, and opens it. */
final class FileKind {
    private static final int SAMPLE = 4096;

    private FileKind() {}

    static Entries open(Input input, SchemaDescriptor schema, Headers headers) throws IOException {
        String magic = HexFormat.of().formatHex(input.start(4));
        if (magic.equals("d0cf11e0")) {
            throw input.refuse(
                    0, "this is an old .xls workbook, or one with a password; save it as xlsx with none, or as CSV");
        } else if (magic.startsWith("1f8b")) {
            throw input.refuse(0, "this file is compressed with gzip; unpack it first");
        } else if (magic.equals("504b0304")) {
            Grid sheet = SheetGrid.open(input, headers, schema.name());
            try {
                return new GridEntries(input, sheet, headers, schema);
            } catch (RuntimeException refused) {
                sheet.close();
                throw refused;
            }
        }
        Encoding encoding = Encoding.of(input);
        FileFormat format = textFormat(input, encoding);
        return switch (format) {
            case JSON, JSONL -> new JsonEntries(input, encoding, headers, format == FileFormat.JSONL);
            case CSV, TSV -> new GridEntries(input, new CsvGrid(input, encoding, headers, format), headers, schema);
            case XLSX ->
                throw input.refuse(
                        0,
                        magic.isEmpty()
                                ? "the file is empty"
                                : "this is text, not an xlsx workbook; if it is CSV, name it .csv");
        };
    }

    private static FileFormat textFormat(Input input, Encoding encoding) throws IOException {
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
