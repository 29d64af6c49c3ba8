package dev.rubric.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How a workbook lays out its parts, rows and columns. */
class SheetLayoutTest {
    private static final ReadOptions DEFAULTS = ReadOptions.defaults();

    private final RawWorkbook book = new RawWorkbook();

    @Test
    void everyCellOfAMergedRangeHasItsValue() throws IOException {
        book.row("id~text~note")
                .row("1~Ohio~x")
                .row("2~covered~y")
                .row("3")
                .row("4")
                .merge("B2:B4", "C4:C5");

        assertThat(book.values()).containsExactly("1~Ohio~x", "2~Ohio~y", "3~Ohio~null", "4~null~null");
        assertThat(book.warnings()).isEmpty();
    }

    @Test
    void mergingThatOnlyWidensOrHeightensARecordChangesNothing() throws IOException {
        book.row("text~~note").row("a~~b").row("~~").row("c~~d").merge("A1:B1", "A2:B3", "C2:C3", "A4:B4");

        assertThat(book.values()).containsExactly("a~b", "c~d");
        assertThat(book.warnings()).isEmpty();
    }

    @Test
    void aMergedHeadingOrFooterIsNamed() throws IOException {
        book.row("text~note").row("North").row("a~b").row("Provisional").merge("A2:B2", "A4:B4");

        assertThat(book.values()).containsExactly("North~North", "a~b", "Provisional~Provisional");
        assertThat(book.warnings()).contains("line 2 has a cell merged", "line 4 looks like", "--skip-footer 1");
    }

    @Test
    void aHeaderMergedIntoTheNextRowNeedsTheOption() throws IOException {
        book.row("text~price").row("~net").row("a~1").merge("A1:A2");

        assertThatThrownBy(book::values).hasMessageContainingAll("line 2", "--header-rows");
        assertThat(book.values(DEFAULTS.headerRows(2))).containsExactly("a~1");
    }

    @Test
    void hiddenRowsAndColumnsAreReadButNeverSilently() throws IOException {
        book.columns = "<cols><col min='2' max='2' hidden='true'/></cols>";
        book.row("id~text")
                .row("hidden='1'", "1~a")
                .row("2")
                .row("ht='0'", "3~c")
                .merge("B2:B3");

        assertThat(book.values()).containsExactly("1~a", "2~a", "3~c");
        assertThat(book.warnings())
                .contains("2 hidden or filtered rows", "line 2", "--hidden-rows", "`text` is hidden");
        assertThat(book.values(DEFAULTS.hiddenRows(HiddenRows.SKIP))).containsExactly("2~a");
        assertThat(book.warnings(DEFAULTS.hiddenRows(HiddenRows.INCLUDE))).doesNotContain("--hidden-rows");
    }

    @Test
    void aRowOrCellWithNoPlaceFollowsTheOneBefore() throws IOException {
        book.row("r='3'", "id~text~count~price").row("<c r='C7'><v>1</v></c>~2").row("3");

        try (RecordReader reader = book.open(DEFAULTS)) {
            assertThat(RawWorkbook.values(reader)).containsExactly("null~null~1~2", "3~null~null~null");
            assertThat(reader.line(1)).isEqualTo(8);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"strict", "prefixed", "moved"})
    void partsAreFoundInAnyNamespaceAndAtAnyPath(String form) throws IOException {
        book.strings = "<si><t>shared</t></si>";
        book.row("text~day").row("<c t='s'><v>0</v></c>~" + book.number("45355", "id=14"));
        book.rewrite = text -> switch (form) {
            case "strict" ->
                text.replaceAll(
                        "schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006", "purl.oclc.org/ooxml/$1");
            case "prefixed" -> text.replaceAll("<(/?)", "<$1x:").replace("xmlns=", "xmlns:x=");
            default ->
                text.replace("xl/sheet.xml", "My Data/One.XML")
                        .replace("'sheet.xml", "'../my%20data/one.xml")
                        .replace("xl/", "book/");
        };

        assertThat(book.values()).containsExactly("shared~2024-03-04");
    }

    @Test
    void anEntityIsNeverExpanded(@TempDir Path folder) throws IOException {
        Path outside = Files.writeString(folder.resolve("outside.txt"), "outside");
        book.row("text").row("&e;");
        book.rewrite = text -> text.replace(
                "<worksheet", "<!DOCTYPE worksheet [<!ENTITY e SYSTEM '" + outside.toUri() + "'>]><worksheet");

        assertThatThrownBy(book::values)
                .isInstanceOf(UnreadableFileException.class)
                .hasMessageContaining("damaged");
    }

    @ParameterizedTest
    @ValueSource(strings = {"<c r='ZZZZZZZ2'><v>1</v></c>", "<c t='s'><v>9</v></c>", "<c><v>1"})
    void aDamagedSheetIsRefused(String cell) {
        book.row("text").row(cell);

        assertThatThrownBy(book::values)
                .isInstanceOf(UnreadableFileException.class)
                .hasMessageContaining("damaged");
    }
}
