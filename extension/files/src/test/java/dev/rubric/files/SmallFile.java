package dev.rubric.files;

import dev.rubric.Schema;
import dev.rubric.Schemas;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.stream.Collectors;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** A small file, read by a schema in a zone that changes its clocks. */
record SmallFile(FileFormat format, ByteArrayOutputStream content) {
    static final Schema READING = Schemas.builder()
            .zone(ZoneId.of("Europe/Berlin"))
            .text("reading.schema", """
            @schema Reading {
                id: int
                name: string(required)
                count: int | {title: "Počet"}
                price: decimal
                fee: decimal | {currency: "EUR"}
                currency: string
                ratio: float
                share: decimal | {format: "percent"}
                at: datetime
                code: string
                billingCity: string
                shippingCity: string
                tags: list(string)
                sizes: list(int)
                days: list(date)
            }
            """)
            .build()
            .get("Reading");

    /** From lines separated by {@code ~}, and cells by {@code ;}. In a workbook, a cell like {@code 2024-10-27T02:00} is a date. */
    static SmallFile of(FileFormat format, String rows) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        if (format != FileFormat.XLSX) {
            out.write(Sample.utf8(rows.replace('~', '\n')));
            return new SmallFile(format, out);
        }
        try (Workbook workbook = new Workbook(out, "Test", null)) {
            Worksheet sheet = workbook.newWorksheet("Readings");
            String[] lines = rows.split("~", -1);
            for (int row = 0; row < lines.length; row++) {
                String[] cells = lines[row].split(";", -1);
                for (int column = 0; column < cells.length; column++) {
                    if (cells[column].matches("[\\d-]{10}T[\\d:]{5}")) {
                        sheet.value(row, column, LocalDateTime.parse(cells[column]));
                        sheet.style(row, column).format("yyyy-mm-dd hh:mm").set();
                    } else if (!cells[column].isEmpty()) {
                        sheet.value(row, column, cells[column]);
                    }
                }
            }
        }
        return new SmallFile(format, out);
    }

    RecordReader open(ReadOptions options) {
        return RecordReader.open(READING, new ByteArrayInputStream(content.toByteArray()), "small." + format, options);
    }

    /** The values of the records, or the codes of their errors, in the notation of {@link #of}. */
    String values(ReadOptions options) {
        try (RecordReader reader = open(options)) {
            return Sample.validated(reader).stream()
                    .map(record -> record.isValid()
                            ? reader.fields().stream()
                                    .map(field -> String.valueOf(record.get(field)))
                                    .collect(Collectors.joining(";"))
                            : record.errorList().get(0).code())
                    .collect(Collectors.joining("~"));
        }
    }

    String warnings(ReadOptions options) {
        try (RecordReader reader = open(options)) {
            Sample.validated(reader);
            return String.join("\n", reader.warnings());
        }
    }
}
