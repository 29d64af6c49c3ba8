package dev.rubric.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RoundTripTest {
    private static final Schema EVERYTHING = Schemas.parse("""
            @enum Level { low: 0, high: 1 }
            @shape Place { street: string, since: date }
            @schema Everything {
                id: int, text: string, exact: decimal, cash: money, real: float, flag: bool, ref: uuid, day: date,
                clock: time, moment: datetime, blob: bytes, extra: json, loose: any, level: Level, tags: list(string),
                place: Place
            }
            """).get("Everything");

    @Provide
    Arbitrary<String> text() {
        return Arbitraries.of(
                        "=", "+", "-", "@", "'", "\"", ",", ";", "|", "\t", "\r", "\n", " ", "\u00A0", "\u0001", "<",
                        "&", "_x000D_", "1", "007", "NULL", "é", "😀", "text")
                .list()
                .ofMaxSize(4)
                .map(parts -> String.join("", parts));
    }

    @Provide
    Arbitrary<SchemaRecord> record() {
        return Combinators.combine(
                        text(),
                        Arbitraries.longs(),
                        Arbitraries.integers().between(0, 30),
                        Arbitraries.doubles(),
                        Arbitraries.bytes().array(byte[].class).ofMaxSize(4))
                .as((text, number, scale, real, bytes) -> {
                    Instant moment = Instant.ofEpochMilli(number % 60_000_000_000_000L);
                    Map<String, Object> values = new HashMap<>(Map.of(
                            "id",
                            number,
                            "text",
                            text,
                            "exact",
                            BigDecimal.valueOf(number, scale),
                            "cash",
                            BigDecimal.valueOf(number % 1_000_000, 3),
                            "real",
                            real,
                            "flag",
                            scale % 2 == 0,
                            "ref",
                            new UUID(number, scale),
                            "blob",
                            bytes));
                    values.putAll(Map.of(
                            "day",
                            LocalDate.ofInstant(moment, ZoneOffset.UTC),
                            "clock",
                            LocalTime.ofInstant(moment, ZoneOffset.UTC),
                            "moment",
                            moment,
                            "extra",
                            Map.of("k", List.of(text, number)),
                            "loose",
                            scale % 2 == 0 ? number : text + "!",
                            "level",
                            scale % 2,
                            "tags",
                            List.of(text),
                            "place",
                            Map.of("street", text)));
                    if (scale % 5 == 0) {
                        values.replaceAll((field, value) -> field.equals("id") ? value : null);
                    }
                    return EVERYTHING.parse(values);
                });
    }

    @Provide
    Arbitrary<List<SchemaRecord>> records() {
        return record().list().ofMaxSize(8);
    }

    private static byte[] write(Schema schema, FileFormat format, List<SchemaRecord> records) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (RecordWriter writer = RecordWriter.open(schema, format, out)) {
            records.forEach(writer::write);
        }
        return out.toByteArray();
    }

    @Property(seed = "1", tries = 250, edgeCases = EdgeCasesMode.NONE)
    void whatIsWrittenIsReadBackEqual(@ForAll("records") List<SchemaRecord> records, @ForAll FileFormat format) {
        byte[] content = write(EVERYTHING, format, records);

        try (RecordReader reader = RecordReader.open(EVERYTHING, new ByteArrayInputStream(content), "all." + format)) {
            assertThat(Sample.validated(reader)).isEqualTo(records).allMatch(SchemaRecord::isValid);
            assertThat(reader.warnings()).isEmpty();
        }
    }

    @Property(seed = "2", tries = 300)
    void anyRowsAreReadOrRefusedWithTheirLine(@ForAll("text") String first, @ForAll("text") String second) {
        String csv = "name,unitPrice,addedOn,opens\nx," + first + "," + second + "," + first + "\n";
        try {
            assertThat(Sample.read(csv)).isNotEmpty();
        } catch (UnreadableFileException refused) {
            assertThat(refused.line()).isGreaterThan(1);
        }
    }

    @Test
    void textThatASpreadsheetWouldRunIsGuardedAndNumbersAreNot() {
        Schema schema = Sample.ITEM.pick("name", "stock");
        List<SchemaRecord> records = Stream.of("=1+1", "@x", " -2", "a;=b")
                .map(name -> schema.parse(Map.of("name", name, "stock", -1)))
                .toList();

        assertThat(new String(write(schema, FileFormat.CSV, records), StandardCharsets.UTF_8))
                .isEqualTo("name,stock\n'=1+1,-1\n'@x,-1\n' -2,-1\n\"a;=b\",-1\n");
    }

    @Test
    void aValueThatASheetCannotHoldIsRefusedNotCut() {
        List<SchemaRecord> records = List.of(Sample.ITEM.parse(Map.of("name", "x".repeat(40_000))));

        assertThatThrownBy(() -> write(Sample.ITEM, FileFormat.XLSX, records))
                .hasMessageContainingAll("`name` in row 2", "32767");
    }

    @ParameterizedTest
    @EnumSource(FileFormat.class)
    void aRejectsNegativeNumbersStayNumbers(FileFormat format) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (RecordReader reader = Sample.open("name,unitPrice,stock\ngood,0.5,1\n-1,-12.5,-3\n")) {
            List<SchemaRecord> records = Sample.validated(reader);
            try (RejectWriter rejects = reader.rejects(format, out)) {
                rejects.write(1, records.get(1).errorList());
            }
        }

        assertThat(Sample.read("rejects." + format, out.toByteArray(), ReadOptions.defaults())
                        .get(0))
                .containsEntry("name", "-1")
                .containsEntry("unitPrice", new BigDecimal("-12.5"))
                .containsEntry("stock", -3L);
    }

    @ParameterizedTest
    @EnumSource(FileFormat.class)
    void rejectsKeepTheirValuesAndStayRefusedUntilFixed(FileFormat format) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (RecordReader reader =
                Sample.open("name;unitPrice;addedOn;stock\ngood;0,5;25/03/2024;1\nbad;1.234;03/04/2024;x\nshort;1\n")) {
            List<SchemaRecord> records = Sample.validated(reader);
            try (RejectWriter rejects = reader.rejects(format, out)) {
                rejects.write(1, records.get(1).errorList());
                rejects.write(2, records.get(2).errorList());
            }
        }

        List<SchemaRecord> again = Sample.read("rejects." + format, out.toByteArray(), ReadOptions.defaults());

        assertThat(again).map(record -> record.errors().keySet()).containsExactly(Set.of("stock"), Set.of(""));
        assertThat(again.get(0))
                .containsEntry("unitPrice", new BigDecimal("1234"))
                .containsEntry("addedOn", LocalDate.of(2024, 4, 3))
                .containsEntry("stock", "x");
    }
}
