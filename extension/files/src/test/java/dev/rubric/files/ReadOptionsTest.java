package dev.rubric.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What a file cannot settle for itself, in delimited text and in a workbook alike. */
class ReadOptionsTest {
    private static final ReadOptions DEFAULTS = ReadOptions.defaults();
    private static final Map<String, ReadOptions> OPTIONS = Map.of(
            "none", DEFAULTS,
            "earlier", DEFAULTS.repeatedHour(RepeatedHour.EARLIER),
            "later", DEFAULTS.repeatedHour(RepeatedHour.LATER),
            "null", DEFAULTS.nullText("NA").nullText("\\N"),
            "columns", DEFAULTS.columns("name", "", "count"),
            "rename", DEFAULTS.columns("name", "count").headerRows(1),
            "map", DEFAULTS.map("Net $", "price"),
            "list", DEFAULTS.listSeparator(','),
            "footer", DEFAULTS.skipFooter(2),
            "two", DEFAULTS.headerRows(2));

    private static List<SmallFile> bothForms(String rows) throws IOException {
        return List.of(SmallFile.of(FileFormat.CSV, rows), SmallFile.of(FileFormat.XLSX, rows));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            none    | name;count~a;4.00638E+12~b;4E+12~c;1.23E+08~d;1E+3   | PRECISION~PRECISION~PRECISION~d;1000
            none    | name;price~a;4,00638E+12~b;4,006381333931E+12        | PRECISION~b;4006381333931
            none    | name;code~a;4.47911E+11~b;1E+3~c;1.25E12             | PRECISION~b;1E+3~c;1.25E12
            none    | name;ratio~a;4.00638E+12                             | a;4.00638E12
            none    | name;share~a;8%~b;-12,5 %~c;0,25                     | a;0.08~b;-0.125~c;0.25
            none    | name;fee~a;12 €~b;$12~c;EUR 3                        | a;12~TYPE~c;3
            none    | name;price~a;$12~b;USD 3~c;US$4~d;5                  | a;12~b;3~c;4~d;5
            none    | name;at~a;2024-10-27 02:00+01:00~b;2024-10-27T03:00  | a;2024-10-27T01:00:00Z~b;2024-10-27T02:00:00Z
            earlier | name;at~a;2024-10-27T02:00~b;31.03.2024 02:30        | a;2024-10-27T00:00:00Z~b;2024-03-31T00:30:00Z
            later   | name;at~a;2024-10-27T02:00~b;31.03.2024 02:30        | a;2024-10-27T01:00:00Z~b;2024-03-31T01:30:00Z
            null    | name;count;code~a;NA;\\N~b;1;na                      | a;null;null~b;1;na
            columns | a;x;1~b;y;2                                          | a;1~b;2
            rename  | Item;Qty~a;1                                         | a;1
            map     | name;Net €;net$;price~a;1;2;3                        | a;2
            list    | name;tags;sizes~a;x, y,;1,2~b;["x,y"];3~c;x;1,z      | a;[x, y];[1, 2]~b;[x,y];[3]~TYPE
            list    | name;days~a;03/04/2024, 25/03/2024                   | a;[2024-04-03, 2024-03-25]
            footer  | name;price~a;1.5~Total;1,5~~Source: us               | a;1.5
            two     | Report~~name;Billing;;Shipping~;Code;City;City~a;1;x;y | a;1;x;y
            two     | name;price~;EUR~a;1~name;price~;EUR~b;2              | a;1~b;2
            none    | name;code~a;1~\uFEFFName;code~name;2                 | a;1~name;2
            none    | name;kind~a;code                                     | a
            """)
    void theValuesAreWhatAPersonSees(String option, String rows, String values) throws IOException {
        for (SmallFile file : bothForms(rows)) {
            assertThat(file.values(OPTIONS.get(option))).as("%s", file.format()).isEqualTo(values);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            none    | name;at~a;2024-10-27T02:00         | line 2 | happens twice in Europe/Berlin
            none    | name;at~a;2024-03-31 02:30         | line 2 | --repeated-hour
            none    | name;price~a;$12~b;12 €            | line 3 | both $ (line 2) and €
            none    | name;price~a;$1~b;USD 1~c;CAD 1    | line 4 | both USD (line 3) and CAD
            none    | a;1~b;2                            | line 1 | --columns
            none    | Item;price~a;1                     | line 1 | --map "HEADER=name"
            columns | name;code;count~a;x;1              | line 1 | --header-rows
            map     | name;Cost~a;1                      | line 1 | `Net $`, but the file has no such column
            none    | name;Billing~;City~a;x             | line 2 | --header-rows 2
            none    | name;;~;price;code~a;1;x           | line 2 | --header-rows 2
            none    | name;code~a;x~code;name~y;b        | line 3 | another header
            """)
    void whatWouldTakeAGuessStopsTheRead(String option, String rows, String line, String cause) throws IOException {
        for (SmallFile file : bothForms(rows)) {
            assertThatThrownBy(() -> file.values(OPTIONS.get(option)))
                    .isInstanceOf(UnreadableFileException.class)
                    .hasMessageContainingAll(line, cause);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            none  | name;count~a;1~Total;1                        | line 3 looks like a total    | --skip-footer 1
            none  | name;count~a;1~Grand total:;1~~Source: us;    | line 3 looks like a total    | --skip-footer 2
            none  | name;price~;EUR~a;1                           | line 2 may be part           | --header-rows 2
            none  | name;Prise~a;1                                | did you mean `price`?        | --map "Prise=price"
            none  | name;count~a;NA                               | `count` has `NA`             | --null
            none  | name;code~a;\\N                               | `code` has `\\N`             | --null
            none  | name;share~a;8%~b;8                           | `share`                      | 800%
            none  | name;code~a;1~name;code~b;2                   | line 3 repeats the header    | skipped
            none  | name;price;currency~a;$1;USD~b;1 €;EUR        | both $ (line 2) and €        | nothing is converted
            later | name;at~a;2024-10-27T02:00~b;2024-10-27T02:00 | lines 2 and 3                | the same instant
            """)
    void whatMayBeMeantIsReadWithAWarning(String option, String rows, String place, String advice) throws IOException {
        for (SmallFile file : bothForms(rows)) {
            assertThat(file.warnings(OPTIONS.get(option))).contains(place, advice);
        }
    }

    @Test
    void ordinaryLastRowsAreNoFooter() throws IOException {
        assertThat(SmallFile.of(FileFormat.CSV, "name;count~Total;1~Total Recall;2~Green tea;")
                        .warnings(DEFAULTS))
                .isEmpty();
    }

    @Test
    void aFileWithNoHeaderKeepsItsLinesAndMustShowItsDelimiter() throws IOException {
        try (RecordReader reader = SmallFile.of(FileFormat.CSV, "sep=^~a^x^1").open(OPTIONS.get("columns"))) {
            assertThat(Sample.validated(reader)).hasSize(1);
            assertThat(reader.line(0)).isEqualTo(2);
        }
        assertThatThrownBy(() -> SmallFile.of(FileFormat.CSV, "a,b;x,y;1").values(OPTIONS.get("columns")))
                .hasMessageContaining("--delimiter");
    }

    @Test
    void anOptionThatNamesNoFieldIsAMistake() throws IOException {
        SmallFile file = SmallFile.of(FileFormat.CSV, "name;Cost~a;1");

        assertThatThrownBy(() -> file.open(DEFAULTS.map("Cost", "prise")))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("--map", "did you mean `price`");
        assertThatThrownBy(() -> file.open(DEFAULTS.columns("x", "y"))).hasMessageContaining("--columns names `x`");
    }

    @Test
    void aListThatIsNotJsonNamesTheOption() throws IOException {
        try (RecordReader reader =
                SmallFile.of(FileFormat.CSV, "name;tags~a;x,y").open(DEFAULTS)) {
            assertThat(Sample.validated(reader).get(0).error("tags")).contains("--list-separator");
        }
    }

    @Test
    void jsonHasMapsAndClockChangesToo() throws IOException {
        SmallFile file = SmallFile.of(FileFormat.JSONL, "{\"who\":\"a\",\"at\":\"2024-10-27T02:00:00\"}");
        ReadOptions mapped = DEFAULTS.map("who", "name");

        assertThat(file.values(mapped.repeatedHour(RepeatedHour.LATER))).isEqualTo("a;2024-10-27T01:00:00Z");
        assertThatThrownBy(() -> file.values(mapped)).hasMessageContaining("--repeated-hour");
        assertThatThrownBy(() -> file.values(OPTIONS.get("later").map("whom", "name")))
                .hasMessageContaining("no such column");
    }

    @ParameterizedTest
    @CsvSource({"name;Počet, windows-1250", "Jméno;count, Windows-1252"})
    void aHeaderThatMayBeInAnotherCodePageNamesTheOption(String header, String page) throws IOException {
        Charset central = Charset.forName("windows-1250");
        SmallFile file = new SmallFile(FileFormat.CSV, new ByteArrayOutputStream());
        file.content().write((header + "\nčaj;1").getBytes(central));

        assertThatThrownBy(() -> file.values(DEFAULTS)).hasMessageContainingAll("--encoding", page);
        assertThat(file.values(DEFAULTS.charset(central).map(header.substring(0, header.indexOf(';')), "name")))
                .isEqualTo("čaj;1");
    }

    @ParameterizedTest
    @EnumSource(FileFormat.class)
    void rejectsNeedNoneOfTheOptionsAndCutDigitsStayRefused(FileFormat format) throws IOException {
        ReadOptions options = OPTIONS.get("later")
                .nullText("NA")
                .listSeparator(',')
                .map("Who", "name")
                .headerRows(2)
                .skipFooter(1);
        SmallFile file = SmallFile.of(
                FileFormat.CSV,
                "Who;name;count;share;at;code;days~;;pieces~"
                        + "a;b;NA;8%;2024-10-27 02:00;x;25/03/2024,1/4/2024~c;d;4.00638E+12;;;;~e;f;;;;4.00638E+12;~Total");
        SmallFile rejected = new SmallFile(format, new ByteArrayOutputStream());
        try (RecordReader reader = file.open(options)) {
            List<SchemaRecord> records = Sample.validated(reader);
            try (RejectWriter rejects = reader.rejects(format, rejected.content())) {
                for (int row = 0; row < records.size(); row++) {
                    rejects.write(row, records.get(row).errorList());
                }
            }
        }

        assertThat(rejected.values(DEFAULTS).replace("TYPE", "PRECISION"))
                .isEqualTo("a;null;0.08;2024-10-27T01:00:00Z;x;[2024-03-25, 2024-04-01]~PRECISION~PRECISION");
    }

    @ParameterizedTest
    @EnumSource(FileFormat.class)
    void storedTextThatLooksCutIsExportedSoThatItImportsAgain(FileFormat format) {
        SmallFile export = new SmallFile(format, new ByteArrayOutputStream());
        Schema names = SmallFile.READING.pick("name");
        try (RecordWriter writer = RecordWriter.open(names, format, export.content())) {
            writer.write(names.parse(Map.of("name", "4.00638E+12")));
        }

        assertThat(export.values(DEFAULTS)).isEqualTo("4.00638E+12");
    }

    @Test
    void aGivenDelimiterIsNotGuessed() throws IOException {
        SmallFile file = SmallFile.of(FileFormat.CSV, "name:code~a;b:c,d");

        assertThat(file.values(DEFAULTS.delimiter(':'))).isEqualTo("a;b;c,d");
        assertThatThrownBy(() -> DEFAULTS.delimiter('"')).hasMessageContaining("cannot be a quote");
    }

    @Test
    void aFileNameTellsTheFormat() {
        assertThat(FileFormat.ofFileName("prices.2030.TAB")).contains(FileFormat.TSV);
        assertThat(FileFormat.ofFileName("prices.ndjson")).contains(FileFormat.JSONL);
        assertThat(FileFormat.ofFileName("csv")).isEmpty();
    }

    @Test
    void progressRisesToOne() throws IOException {
        try (RecordReader reader = SmallFile.of(FileFormat.CSV, "name" + ("~" + "a".repeat(99)).repeat(20_000))
                .open(DEFAULTS)) {
            List<Double> shares = new ArrayList<>();
            reader.forEach(record -> shares.add(reader.progress()));

            assertThat(shares).isSorted().endsWith(1.0);
            assertThat(shares.get(0)).isLessThan(0.9);
        }
    }
}
