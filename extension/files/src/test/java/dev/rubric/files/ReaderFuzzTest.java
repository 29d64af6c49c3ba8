package dev.rubric.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A damaged file gives records or a clear refusal. {@code -Drubric.seeds=50000} tries more of them. */
class ReaderFuzzTest {
    private static final Schema ITEM = Schemas.parse("""
            @schema Place { street: string(required), floor: int(default: 1) }
            @schema Item {
                id: int, name: string(required), price: money, share: float | {format: "percent"}
                day: date, at: datetime, opens: time, active: bool, kind: enum("a", "b"), mail: email
                tags: list(string), sizes: list(int), place: Place, extra: json, blob: bytes
            }
            """).get("Item");

    private static final String CSV = """
            id,name,price,share,day,at,opens,active,kind,mail,tags,sizes,place,extra,blob
            1,"Bolt, ""M4""\",1.50,0.08,2024-03-25,2024-03-25T10:00:00Z,09:30,true,a,a@example.com,"[""x""]",[1],"{""street"":""A""}",7,AAEC
            2,Écrou,"$1,234.50",1e-3,25/03/2024,25 Mar 2024 2:30 PM,2:30 PM,no,b,,[],,,"{""a"":[null]}",
            3,'=Nut,(12.50),,,,,,,,,,,,
            """;
    private static final String LINES = """
            {"id":1,"name":"Bolt \\"M4\\"","price":1.50,"share":8e-2,"day":"2024-03-25","at":"2024-03-25T10:00:00Z"}
            {"id":2,"name":"Écrou","opens":"09:30","active":true,"kind":"a","mail":"a@example.com","blob":"AAEC"}
            {"name":"Nut","tags":["x"],"sizes":[1,2],"place":{"street":"A"},"extra":{"a":[null,1.5]},"id":null}
            """;
    private static final List<String> SCRAPS =
            List.of(("\" \"\" ' , ; | \t \n \r \r\n \0 \032 \\ [ ] { } : {\"a\": [] {} null true"
                            + " 0 9 - + . % $ ( ) / T Z e E+12 e999999999 e-2147483648 e99999999999 99999999999999999999 NaN"
                            + " +25:00 24:00 Feb PM \\u0000 \\ud800 \\u12 \uFEFF \u00A0 \u2028 ٣ 😀 sep= Total name _unread _line"
                            + " \"_unread\":1, \"name\":{}, \"Name\":2,")
                    .split(" "));
    private static final List<UnaryOperator<ReadOptions>> OPTIONS = List.of(
            ReadOptions::partial,
            ReadOptions::fromRequest,
            options -> options.decimalMark(','),
            options -> options.dateOrder(DateOrder.MDY).firstYear(1950),
            options -> options.charset(ISO_8859_1),
            options -> options.nullText("NA", "0"),
            options -> options.listSeparator(','),
            options -> options.map("Total", "price"),
            options -> options.skipFooter(1));

    private enum Outcome {
        VALID,
        INVALID,
        UNREADABLE
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "json", "jsonl"})
    @Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aMutatedFileGivesRecordsOrAClearRefusal(String format, @TempDir Path folder) throws IOException {
        String sample = switch (format) {
            case "csv" -> CSV;
            case "json" -> "[" + LINES.strip().replace("\n", ",\n") + "]";
            default -> LINES;
        };
        Set<Outcome> seen = EnumSet.noneOf(Outcome.class);
        for (int seed = 0; seed < Integer.getInteger("rubric.seeds", 400); seed++) {
            Random random = new Random(seed * 0x9E3779B97F4A7C15L);
            byte[] content = mutated(sample, random);
            ReadOptions options = ReadOptions.defaults();
            for (UnaryOperator<ReadOptions> option : OPTIONS) {
                options = random.nextInt(10) == 0 ? option.apply(options) : options;
            }
            // With no extension, the format is told from the content.
            Path file = Files.write(folder.resolve(random.nextInt(5) == 0 ? "items" : "items." + format), content);
            try {
                seen.add(read(file, options, random.nextBoolean() ? FileFormat.CSV : FileFormat.JSONL));
            } catch (RuntimeException | Error crash) {
                throw new AssertionError("Seed " + seed + ": " + new String(content, UTF_8), crash);
            }
        }
        assertThat(seen).containsExactly(Outcome.values());
    }

    private static byte[] mutated(String sample, Random random) {
        StringBuilder text = new StringBuilder(sample);
        for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
            int from = random.nextInt(text.length() + 1);
            int to = Math.min(text.length(), from + random.nextInt(random.nextBoolean() ? 3 : 40));
            String scrap = random.nextInt(20) == 0 ? " " : SCRAPS.get(random.nextInt(SCRAPS.size()));
            switch (random.nextInt(12)) {
                case 0 -> text.setLength(from);
                case 1 -> text.insert(from, scrap.repeat(1 << random.nextInt(15)));
                case 2, 3 -> text.delete(from, to);
                case 4, 5 -> text.insert(random.nextInt(text.length() + 1), text.substring(from, to));
                case 6, 7 -> text.replace(from, to, scrap);
                default -> text.insert(from, scrap);
            }
        }
        byte[] bytes = text.toString().getBytes(random.nextInt(10) == 0 ? UTF_16 : UTF_8);
        if (bytes.length > 0 && random.nextInt(8) == 0) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        }
        return bytes;
    }

    /** Does all that an import does with a file: it validates, reports by line, and writes the rejects. */
    private static Outcome read(Path file, ReadOptions options, FileFormat rejectsFormat) {
        try (RecordReader reader = RecordReader.open(ITEM, file, options)) {
            List<SchemaRecord> records = Sample.validated(reader);
            try (RejectWriter rejects = reader.rejects(rejectsFormat, OutputStream.nullOutputStream())) {
                for (int row = 0; row < records.size(); row++) {
                    assertThat(reader.line(row)).isGreaterThanOrEqualTo(row == 0 ? 1 : reader.line(row - 1));
                    assertThat(records.get(row).toJson()).startsWith("{");
                    rejects.write(row, records.get(row).errorList());
                }
            }
            return records.stream().allMatch(SchemaRecord::isValid) ? Outcome.VALID : Outcome.INVALID;
        } catch (UnreadableFileException refused) {
            assertThat(refused.getMessage())
                    .startsWith(file.toString())
                    .doesNotContain("Exception", "Feature", "Source:", "\n", "\0");
            return Outcome.UNREADABLE;
        }
    }
}
