package dev.rubric.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Single cells of a workbook: their types, formulas and number formats. */
class SheetCellTest {
    private static final String MARKED = "<calcPr calcId='124519' fullCalcOnLoad='1'/>";
    private static final String UNSAVED = "!The workbook has no saved result";

    private final RawWorkbook book = new RawWorkbook();

    private void assertReads(String expected) throws IOException {
        assertThat(book.values()).singleElement().satisfies(row -> {
            if (expected.startsWith("!")) {
                assertThat(row).startsWith("!").contains(expected.substring(1));
            } else {
                assertThat(row).isEqualTo(expected);
            }
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            text  | 1234             | 00000                                | 01234
            text  | 12345678         | 00000\\-0000                         | 01234-5678
            text  | 42               | "SKU-"0000                           | SKU-0042
            text  | 5551234567       | [<=9999999]###-####;(###) ###-####   | (555) 123-4567
            text  | 1.1              | 0.00                                 | 1.10
            text  | 1234.567         | #,##0.0                              | 1234.567
            text  | -12              | [$€-407] 0.00;[Red]([$€-407] 0.00);@ | (€ 12.00)
            text  | 0.08             | id=9                                 | 8%
            text  | 1.0625           | [h]:mm:ss                            | 25:30:00
            text  | 1.0625           | [mm]                                 | 25:30:00
            text  | 45355            | id=14                                | 2024-03-04
            text  | 4006381333931    | General                              | 4006381333931
            text  | 4006380000000    | id=11                                | !truncated the digits
            count | 4006380000000    | 0.00E+00                             | !truncated the digits
            count | 4006381333931    | 0.00E+00                             | 4006381333931
            count | 1234567890123450 | 0                                    | !only 15 digits
            count | 1234567890123456 | 0                                    | 1234567890123456
            count | 3                | 0 "days"                             | 3
            count | 1.0625           | id=46                                | !a date or a time
            price | 0.08             | 0%                                   | 0.08
            price | 1234567          | #,##0,                               | 1234567
            price | NaN              | General                              | !spreadsheet error
            flag  | 1                | 0.00                                 | true
            day   | 59               | id=14                                | 1900-02-28
            day   | 60               | id=14                                | !not a valid one
            day   | 61               | id=14                                | 1900-03-01
            text  | -1               | id=14                                | !not a valid one
            clock | 0.4375           | [h]:mm:ss.00                         | 10:30
            clock | 1.0625           | [h]:mm                               | !duration
            at    | 45355.4375       | yyyy-mm-ddThh:mm+00:00               | 2024-03-04T10:30:00Z
            at    | 1.0625           | [h]:mm                               | !duration
            """)
    void aNumberIsReadByItsFormat(String field, String stored, String format, String expected) throws IOException {
        book.row(field).row(book.number(stored, format));

        assertReads(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1234567       | 0.0,,"M" | shows thousands or millions
            5             | ;;;      | hides numbers
            4006380000000 | General  | 4.00638E+12
            5             | 0 "lb"   | both `kg` and `lb`
            """)
    void aFormatThatShowsSomethingElseIsNamed(String stored, String format, String warning) throws IOException {
        book.row("count").row(book.number("1", "0 \"kg\"")).row(book.number(stored, format));

        assertThat(book.values()).containsExactly("1", stored);
        assertThat(book.warnings()).contains("`count`", warning);
    }

    @Test
    void currenciesMixedByFormatsStopTheRead() {
        book.row("price").row(book.number("1", "\"$\"#,##0.00")).row(book.number("2", "#,##0.00\\ [$€-407]"));

        assertThatThrownBy(book::values).hasMessageContainingAll("$ (line 2)", "€ (line 3)");
    }

    @Test
    void aWorkbookMayCountDaysFrom1904() throws IOException {
        book.settings = "<workbookPr date1904='1'/>";
        book.row("day").row(book.number("43893", "id=14"));

        assertReads("2024-03-04");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            day   | <c t='d'><v>2024-03-04</v></c>                            | 2024-03-04
            day   | <c t='d'><v>1850-01-02T00:00:00.000Z</v></c>              | 1850-01-02
            at    | <c t='d'><v>2024-03-04T10:29:59.99999999999979</v></c>    | 2024-03-04T10:30:00Z
            at    | <c t='d'><v>2024-03-04T10:30:00+02:00</v></c>             | 2024-03-04T08:30:00Z
            clock | <c t='d'><v>03:04:00</v></c>                              | 03:04
            text  | <c t='d'><v>PT25H30M00S</v></c>                           | 25:30:00
            text  | <c t='inlineStr'><v>plain</v></c>                         | plain
            text  | <c t='str'><f>A1</f><v>a_x0009_b_x005F_x000D_</v></c>     | a\tb_x000D_
            text  | <c t='str'><f>A1</f><v>#N/A</v></c>                       | !spreadsheet error
            price | <c t='e'><f>1/0</f><v>#DIV/0!</v></c>                     | !spreadsheet error
            price | <c><f>1-1</f><v>0</v></c>                                 | 0
            price | <c><f>1+1</f></c>                                         | !no saved result
            price | <c><f>1+1</f><v></v></c>                                  | !no saved result
            price | <c><f t='shared' si='0'/><v/></c>                         | !no saved result
            price | <c><f t='shared' si='0'/><v>7</v></c>                     | 7
            text  | <c t='s'><f>A1</f></c>                                    | !no saved result
            """)
    void aCellIsReadByItsType(String field, String cell, String expected) throws IOException {
        book.row(field).row(cell);

        assertReads(expected);
        assertThat(book.warnings()).isEmpty();
    }

    @Test
    void aFormulaWhoseResultIsNoTextIsBlank() throws IOException {
        book.row("id~price").row("1~<c t='str'><f>\"\"</f><v></v></c>");

        assertReads("1~null");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void whereRecalculationIsDueAZeroFailsAndOtherResultsAreDoubted(boolean wholeWorkbook) throws IOException {
        book.calculation = wholeWorkbook ? MARKED : "";
        book.trailer = wholeWorkbook ? "" : "<sheetCalcPr fullCalcOnLoad='true'/>";
        book.row("price")
                .row("<c><f>1+1</f><v>0</v></c>")
                .row("<c><f>1+1</f><v>2</v></c>")
                .row("<c><v>0</v></c>");

        assertThat(book.values())
                .map(row -> row.startsWith(UNSAVED) ? "!" : row)
                .containsExactly("!", "2", "0");
        assertThat(book.warnings()).contains("recalculate");
    }

    @Test
    void theUnmarkedZeroOfAStreamingWriterIsDoubted() throws IOException {
        assertThat(book.row("price").row("<c><f>1+1</f><v>0.0</v></c>").warnings())
                .contains("recalculate");
    }

    @ParameterizedTest
    @CsvSource({"'', <c/>, !", "0, <c><v>0</v></c>, !", "5, <c><v>0</v></c>, !", "5, <c><v>6</v></c>, 6"})
    void theCellsThatAnArrayFormulaFillsAreItsResults(String first, String spilled, String expected)
            throws IOException {
        book.calculation = MARKED;
        book.row("id~price").row("1~<c><f t='array' ref='B2:B3'>A2:A3</f><v>" + first + "</v></c>");
        book.row("2~" + spilled).row("3~<c><v>0</v></c>");

        assertThat(book.values())
                .map(row -> row.replaceFirst(UNSAVED + ".*", "!"))
                .endsWith("2~" + expected, "3~0");
    }

    @Test
    void richTextIsItsRunsAlone() throws IOException {
        String runs =
                "\n <r>\n  <rPr><b/></rPr>\n  <t>東</t>\n </r>\n <r><t xml:space='preserve'> 京</t></r>\n <rPh sb='0' eb='1'><t>トウ</t></rPh>\n";
        book.strings = "<si>" + runs + "</si>";
        book.row("text~note").row("<c t='inlineStr'>\n<is>" + runs + "</is>\n</c>~<c t='s'><v>0</v></c>");

        assertReads("東 京~東 京");
    }

    @Test
    void anExportedNumberThatEndsInZerosIsNotTakenForACutOne() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        var schema = RawWorkbook.CELLS.pick("text", "count");
        try (RecordWriter writer = RecordWriter.open(schema, FileFormat.XLSX, out)) {
            writer.write(schema.parse(Map.of("text", "a\rb_x000D_", "count", 4_006_380_000_000L)));
        }

        try (RecordReader reader = RecordReader.open(schema, new ByteArrayInputStream(out.toByteArray()), "out.xlsx")) {
            assertThat(RawWorkbook.values(reader)).containsExactly("a\rb_x000D_~4006380000000");
            assertThat(reader.warnings()).isEmpty();
        }
    }
}
