package dev.rubric.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** LibreOffice calculates and saves each workbook, and then says what it shows by exporting it as CSV. */
class LibreOfficeTest {
    @TempDir
    Path folder;

    @Test
    void aSavedWorkbookReadsAsItsCsvDoes() throws IOException, InterruptedException {
        assumeTrue(
                Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                        .anyMatch(place -> new File(place, "soffice").canExecute()),
                "Install LibreOffice (soffice) to compare workbooks with its CSV");
        Files.write(folder.resolve("1900.xlsx"), workbook(false));
        Files.write(folder.resolve("1904.xlsx"), workbook(true));

        convert("xlsx", "1900.xlsx", "1904.xlsx");
        convert("csv:Text - txt - csv (StarCalc):44,34,76", "saved/1900.xlsx", "saved/1904.xlsx");

        for (String name : List.of("1900", "1904")) {
            assertThat(read(name + ".xlsx"))
                    .hasSize(7)
                    .noneMatch(row -> row.contains("!"))
                    .isEqualTo(read(name + ".csv"));
        }
    }

    private static byte[] workbook(boolean from1904) throws IOException {
        RawWorkbook book = new RawWorkbook();
        book.settings = "<workbookPr date1904='" + from1904 + "'/>";
        book.strings =
                "<si><r><rPr><b/></rPr><t>Green</t></r><r><t xml:space='preserve'> tea_x005F_x000D_ </t></r></si>";
        book.row("id~text~price~day~share~at~clock~flag");
        book.row(String.join(
                "~",
                "<c><v>1</v></c>",
                book.number("1234", "00000"),
                book.number("1234.5", "\"$\"#,##0.00"),
                book.number("45355", "yyyy-mm-dd"),
                book.number("0.08", "0%"),
                book.number("45355.4375", "yyyy-mm-dd hh:mm"),
                book.number("0.4375", "h:mm AM/PM"),
                "<c><f>1=1</f></c>"));
        book.row("<c><v>2</v></c>~" + book.number("1.0625", "[h]:mm:ss") + "~<c><f>0.1+0.2</f></c>~"
                + book.number("32", "yyyy-mm-dd"));
        book.row(
                "hidden='1'",
                "<c><v>3</v></c>~" + book.number("0.125", "0.0%") + "~<c><f>\"\"</f></c>~"
                        + book.number(from1904 ? "1" : "-18000", "yyyy-mm-dd"));
        book.row("<c><v>4</v></c>~<c t='s'><v>0</v></c>~<c><f t='array' ref='C5:C6'>A5:A6*2</f></c>");
        book.row("<c><v>5</v></c>~" + book.number("12345678", "00000\\-0000"));
        book.row("<c><v>6</v></c>~" + book.number("1.1", "\"v\"0.00")
                + "~<c><f t='shared' ref='C7:C8' si='0'>A7-6</f></c>");
        book.row("<c><v>7</v></c>~" + book.number("4006381333931", "0") + "~<c><f t='shared' si='0'/></c>");
        return book.bytes();
    }

    private void convert(String format, String... files) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                "soffice",
                "-env:UserInstallation=" + folder.resolve("profile").toUri(),
                "--headless",
                "--convert-to",
                format,
                "--outdir",
                "saved"));
        command.addAll(List.of(files));
        Path log = folder.resolve("soffice.log");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().put("LC_ALL", "C.UTF-8");
        Process office = builder.start();
        try {
            assertThat(office.waitFor(3, TimeUnit.MINUTES)).isTrue();
            assertThat(office.exitValue()).as(Files.readString(log)).isZero();
        } finally {
            office.descendants().forEach(ProcessHandle::destroy);
            office.destroy();
        }
    }

    private List<String> read(String file) {
        try (RecordReader reader =
                RecordReader.open(RawWorkbook.CELLS, folder.resolve("saved").resolve(file))) {
            // CSV has the decimal places of the format.
            return RawWorkbook.values(reader).stream()
                    .map(row -> row.replace("1234.50", "1234.5"))
                    .toList();
        }
    }
}
