package dev.rubric.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.SchemaRecord;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;

class WorkbookTest {
    private static byte[] workbook(Consumer<Workbook> content) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Workbook workbook = new Workbook(out, "Test", null)) {
            content.accept(workbook);
        }
        return out.toByteArray();
    }

    private static Worksheet sheet(Workbook workbook, String name, int row, String... headers) {
        Worksheet sheet = workbook.newWorksheet(name);
        IntStream.range(0, headers.length).forEach(column -> sheet.value(row, column, headers[column]));
        return sheet;
    }

    @Test
    void cellsAreReadAsTheSheetShowsThem() throws IOException {
        byte[] content = workbook(workbook -> {
            sheet(workbook, "Notes", 0, "Read me first");
            Worksheet sheet =
                    sheet(workbook, "Stock", 2, "Product", "Unit Price", "Added On", "Seen At", "Active", "Code");
            sheet.value(0, 0, "Spring stock");
            sheet.value(4, 0, "Tea");
            sheet.value(4, 1, 0.1 + 0.2);
            sheet.value(4, 2, LocalDate.of(2024, 3, 4));
            sheet.style(4, 2).format("dd/mm/yyyy").set();
            sheet.value(4, 3, LocalDateTime.of(2024, 3, 4, 10, 30));
            sheet.style(4, 3).format("yyyy-mm-dd hh:mm").set();
            sheet.value(4, 4, true);
            sheet.value(4, 5, 501);
            sheet.style(4, 5).format("00000").set();
        });

        try (RecordReader reader = Sample.open("items.xlsx", content, ReadOptions.defaults())) {
            assertThat(Sample.validated(reader))
                    .map(SchemaRecord::toJson)
                    .containsExactly(
                            "{\"name\":\"Tea\",\"unitPrice\":0.3,\"addedOn\":\"2024-03-04\",\"seenAt\":\"2024-03-04T10:30:00Z\",\"active\":true,\"code\":\"00501\"}");
            assertThat(reader.line(0)).isEqualTo(5);
        }
    }

    @Test
    void whatTheSheetHasSpoiltFailsItsRow() throws IOException {
        byte[] content = workbook(workbook -> {
            Worksheet sheet = sheet(workbook, "Stock", 0, "name", "code", "stock", "addedOn");
            sheet.formula(1, 0, "A9");
            sheet.value(1, 1, 1.5E18);
            sheet.value(1, 2, LocalDate.of(2024, 1, 2));
            sheet.style(1, 2).format("d-mmm").set();
            sheet.value(1, 3, 12);
        });

        assertThat(Sample.read("items.xlsx", content, ReadOptions.defaults())
                        .get(0)
                        .errors())
                .containsOnlyKeys("name", "code", "stock", "addedOn");
    }

    @Test
    void twoSheetsThatFitNeedTheOption() throws IOException {
        byte[] content = workbook(workbook -> {
            sheet(workbook, "March", 0, "name").value(1, 0, "old");
            sheet(workbook, "April", 0, "name").value(1, 0, "new");
        });

        assertThatThrownBy(() -> Sample.read("items.xlsx", content, ReadOptions.defaults()))
                .hasMessageContainingAll("--sheet", "March", "April");
        assertThat(Sample.read("items.xlsx", content, ReadOptions.defaults().sheet("april"))
                        .get(0))
                .containsEntry("name", "new");
    }

    @Test
    void aWorkbookPastTheLimitOrDamagedIsRefused() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(out)) {
            zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
            zip.write(new byte[2 << 20]);
        }

        assertThatThrownBy(() -> Sample.read(
                        "big.xlsx", out.toByteArray(), ReadOptions.defaults().maxUnpackedBytes(1 << 20)))
                .hasMessageContaining("limit of 1 MB");
        assertThatThrownBy(() -> Sample.read("big.xlsx", out.toByteArray(), ReadOptions.defaults()))
                .hasMessageContaining("damaged");
    }
}
