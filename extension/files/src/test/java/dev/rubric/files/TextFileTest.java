package dev.rubric.files;

import static dev.rubric.files.Sample.read;
import static dev.rubric.files.Sample.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import java.io.ByteArrayInputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
    private static final String CLEAN = "name,unitPrice,code\nCafé crème,1.50,007\nGröße,2,NULL\n";
    private static final ReadOptions DEFAULTS = ReadOptions.defaults();

    static Stream<Arguments> savedForms() {
        return Stream.of(
                Arguments.of("\uFEFF" + CLEAN, "UTF-8"),
                Arguments.of("\uFEFF" + CLEAN, "UTF-16LE"),
                Arguments.of("\uFEFF" + CLEAN, "UTF-16BE"),
                Arguments.of(CLEAN, "UTF-16LE"),
                Arguments.of(CLEAN, "UTF-16BE"),
                Arguments.of(CLEAN, "windows-1252"),
                Arguments.of(CLEAN.replace("\n", "\r\n"), "UTF-8"),
                Arguments.of(CLEAN.replace("\n", "\r"), "UTF-8"),
                Arguments.of(CLEAN.strip(), "UTF-8"),
                Arguments.of(CLEAN.replace(",", ", ").replace("007", "\"007\""), "UTF-8"),
                Arguments.of(CLEAN.replace(",", " | "), "UTF-8"),
                Arguments.of(CLEAN.replace(',', ';'), "UTF-8"),
                Arguments.of(CLEAN.replace(',', '\t'), "UTF-8"),
                Arguments.of(CLEAN.replace(',', '|'), "UTF-8"),
                Arguments.of("sep=^\r\n" + CLEAN.replace(',', '^'), "UTF-8"),
                Arguments.of("\"Spring\" stock, by name\n\nname\n" + CLEAN, "UTF-8"),
                Arguments.of("\n" + CLEAN.replace("\n", "\n,,\n \n"), "UTF-8"),
                Arguments.of(CLEAN.replace("\n", ",,\n"), "UTF-8"),
                Arguments.of(CLEAN.replace("name,unitPrice,code", " NAME ,Unit Price,Code"), "UTF-8"),
                Arguments.of(CLEAN.replace("name,unitPrice", "product,unit_price"), "UTF-8"));
    }

    @ParameterizedTest
    @MethodSource("savedForms")
    void anOrdinaryFileGivesTheRecordsOfACleanOne(String text, String encoding) {
        assertThat(read("items.csv", text.getBytes(Charset.forName(encoding)), DEFAULTS))
                .map(SchemaRecord::data)
                .containsExactly(
                        Map.of("name", "Café crème", "unitPrice", new BigDecimal("1.50"), "code", "007"),
                        Map.of("name", "Größe", "unitPrice", new BigDecimal("2"), "code", "NULL"));
    }

    @Test
    void textKeepsItsOwnSpacesAndAKeywordDoesNot() {
        Schema kinds = Schemas.parse("@shape K { city: string, kind: enum(\"port\", \"inland\") }")
                .get("K");
        byte[] content = utf8("city, kind\nLeith , port \n");

        try (RecordReader reader = RecordReader.open(kinds, new ByteArrayInputStream(content), "k.csv")) {
            assertThat(Sample.validated(reader).get(0).data()).isEqualTo(Map.of("city", "Leith ", "kind", "port"));
        }
    }

    @Test
    void anotherCodePageIsRefusedUntilItIsNamed() {
        Charset cyrillic = Charset.forName("windows-1251");
        byte[] content = "name\nplain\nМосква\n".getBytes(cyrillic);

        assertThatThrownBy(() -> read("items.csv", content, DEFAULTS)).hasMessageContainingAll("line 3", "--encoding");
        assertThat(read("items.csv", content, DEFAULTS.charset(cyrillic)).get(1))
                .containsEntry("name", "Москва");
    }

    @Test
    void aBadRowAfterAQuotedLineBreakHasTheFilesOwnLine() {
        try (RecordReader reader = Sample.open("\uFEFFname,stock\r\n\"two\r\nlines\",1\r\n\r\nbad,x\r\n")) {
            List<SchemaRecord> records = Sample.validated(reader);

            assertThat(records.get(0)).containsEntry("name", "two\r\nlines");
            assertThat(records.get(1).errorCode("stock")).isEqualTo("TYPE");
            assertThat(List.of(reader.line(0), reader.line(1))).containsExactly(2L, 5L);
        }
    }

    @Test
    void anUnknownHeaderIsAWarningWithASuggestion() {
        try (RecordReader reader = Sample.open("name,Unit Prise\na,1\n")) {
            assertThat(reader.warnings()).singleElement().asString().contains("Unit Prise", "did you mean `unitPrice`");
            assertThat(reader.fields()).containsExactly("name");
        }
    }

    @Test
    void aMissingRequiredColumnIsOneErrorUnlessTheRowsAreChanges() {
        assertThatThrownBy(() -> read("nmae,stock\na,1\nb,2\n"))
                .isInstanceOf(UnreadableFileException.class)
                .hasMessageContainingAll("line 1", "required column `name`", "`nmae`");
        assertThat(read("items.csv", utf8("id,stock\n1,2\n"), DEFAULTS.partial()))
                .hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a,1", "a,1,x,y", "a,1,5,"})
    void aRowOfTheWrongWidthFailsAloneWithItsLine(String row) {
        List<SchemaRecord> records = read("name,stock,code\nfirst,1,\n" + row + "\nlast,2,\n");

        assertThat(records).map(SchemaRecord::isValid).containsExactly(true, false, true);
        assertThat(records.get(1).error("")).startsWith("Line 3 has");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"open,1\nb,2\n", "\"a\"b,1\n", "\"open,1\n\"b\",2\n"})
    void aBrokenQuoteStopsAtItsLine(String rows) {
        assertThatThrownBy(() -> read("Title\nname,stock\nfine,0\n" + rows))
                .hasMessageContainingAll("items.csv, line 4", "quote");
    }

    @Test
    void aFileThatCannotBeMatchedSaysWhy() {
        assertThatThrownBy(() -> read("")).hasMessageContaining("empty");
        assertThatThrownBy(() -> read("items.json", utf8(" "), DEFAULTS)).hasMessageContaining("empty");
        assertThatThrownBy(() -> read("items.xlsx", utf8(""), DEFAULTS)).hasMessageContaining("empty");
        assertThatThrownBy(() -> read("a,1\nb,2\n")).hasMessageContaining("no header");
        assertThatThrownBy(() -> read("name,Product\na,b\n")).hasMessageContaining("both the field `name`");
    }

    @Test
    void anUploadCannotSetAGeneratedKey() {
        assertThat(read("items.csv", utf8("id,name\n7,a\n"), DEFAULTS.fromRequest())
                        .get(0))
                .doesNotContainKey("id");
    }

    @Test
    void aStrictSchemaTakesCellsThoughTheyAreText() {
        Schema strict = Schemas.parse("@shape S { n: int, f: float, b: bool, at: datetime, @strict }")
                .get("S");
        byte[] content = utf8("n,f,b,at\n1,2.5,yes,2024-03-25 10:00:00\n");

        try (RecordReader reader = RecordReader.open(strict, new ByteArrayInputStream(content), "s.csv")) {
            assertThat(Sample.validated(reader).get(0).data())
                    .isEqualTo(Map.of("n", 1L, "f", 2.5, "b", true, "at", Instant.parse("2024-03-25T10:00:00Z")));
        }
    }

    @Test
    void aMalformedJsonLineFailsAloneAndJsonStaysCanonical() {
        String lines = "{\"name\":\"a\"}\n\n{\"name\":\n{\"name\":\"b\",\"unitPrice\":\"1,5\",\"stok\":1}\n";

        try (RecordReader reader = Sample.open("items.jsonl", utf8(lines), DEFAULTS)) {
            assertThat(Sample.validated(reader))
                    .map(record -> record.errors().keySet())
                    .containsExactly(Set.of(), Set.of(""), Set.of("unitPrice"));
            assertThat(reader.line(1)).isEqualTo(3);
            assertThat(reader.warnings()).singleElement().asString().contains("did you mean `stock`");
        }
    }

    @Test
    void aJsonArrayIsReadWithItsLinesAndATruncatedOneIsRefused() {
        String array = "[\n  {\"name\": \"a\"},\n\n  {\"name\": \"b\"}\n]";

        try (RecordReader reader = Sample.open("upload", utf8(array), DEFAULTS)) {
            assertThat(Sample.validated(reader)).hasSize(2).allMatch(SchemaRecord::isValid);
            assertThat(reader.line(1)).isEqualTo(4);
        }
        assertThat(read("items.jsonl", utf8(array), DEFAULTS)).hasSize(2).allMatch(SchemaRecord::isValid);
        assertThatThrownBy(() -> read("items.json", utf8(array.replace("]", "")), DEFAULTS))
                .hasMessageContainingAll("line 5", "malformed");
    }
}
