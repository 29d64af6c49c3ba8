package dev.rubric.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import dev.rubric.Schema;
import dev.rubric.Schemas;
import dev.rubric.files.internal.cell.FormulaGuard;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The text that a writer makes by hand, beside that of a CSV library and of the JDK. */
class WrittenTextTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @shape One { a: string }
            @shape Three { a: string, b: string, c: string }
            @shape Sale { amount: decimal, at: datetime }
            """);
    private static final int[] CHARACTERS =
            "abIJMbl{#\"',;\t\r\n =é€😀".codePoints().toArray();

    private final Random random = new Random(1);

    @ParameterizedTest
    @CsvSource({"One, CSV", "Three, CSV", "Three, TSV"})
    void cellsAreQuotedAsALibraryQuotesThem(String name, FileFormat format) throws IOException {
        Schema schema = SCHEMAS.get(name);
        List<Map<String, Object>> rows = new ArrayList<>();
        ByteArrayOutputStream expected = new ByteArrayOutputStream();
        try (CsvWriter csv = CsvWriter.builder()
                .fieldSeparator(format == FileFormat.CSV ? ',' : '\t')
                .lineDelimiter(LineDelimiter.LF)
                .quoteStrategy(new QuoteStrategy() {
                    @Override
                    public boolean quoteValue(int line, int column, String value) {
                        return value.contains(";") || value.contains("\t") || value.contains(",");
                    }
                })
                .build(expected)) {
            csv.writeRecord(schema.fields());
            while (rows.size() < 20_000) {
                Map<String, Object> row = new HashMap<>();
                List<String> cells = new ArrayList<>();
                for (String field : schema.fields()) {
                    String text = random.nextInt(10) == 0 ? null : text();
                    row.put(field, text);
                    cells.add(text == null ? "" : FormulaGuard.TEXT_FILE.add(text));
                }
                rows.add(row);
                csv.writeRecord(cells);
            }
        }
        assertThat(written(schema, format, rows)).isEqualTo(expected.toString(UTF_8));
    }

    @Test
    void decimalsAndInstantsAreSpelledAsTheJdkSpellsThem() {
        List<Map<String, Object>> rows = new ArrayList<>();
        StringBuilder expected = new StringBuilder();
        long first = Instant.parse("0001-01-01T00:00:00Z").getEpochSecond();
        long last = Instant.parse("9999-12-31T23:59:59Z").getEpochSecond();
        while (rows.size() < 20_000) {
            BigDecimal amount = BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(22));
            long second = rows.isEmpty() ? first : rows.size() == 1 ? last : random.nextLong(first, last);
            long step = List.of(1_000L, 1_000_000L, 1_000_000_000L).get(random.nextInt(3));
            Instant at = Instant.ofEpochSecond(second, random.nextInt(1_000_000_000) / step * step);
            rows.add(Map.of("amount", amount, "at", at));
            expected.append("{\"amount\":" + amount.toPlainString() + ",\"at\":\"" + at + "\"}\n");
        }
        assertThat(written(SCHEMAS.get("Sale"), FileFormat.JSONL, rows)).isEqualTo(expected.toString());
    }

    /** Now and then it is about as long as the writer's buffer. */
    private String text() {
        StringBuilder text = new StringBuilder(random.nextInt(500) == 0 ? "x".repeat(32_760 + random.nextInt(9)) : "");
        random.ints(random.nextInt(5), 0, CHARACTERS.length).forEach(i -> text.appendCodePoint(CHARACTERS[i]));
        return text.toString();
    }

    private static String written(Schema schema, FileFormat format, List<Map<String, Object>> rows) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (RecordWriter writer = RecordWriter.open(schema, format, out)) {
            rows.forEach(row -> writer.write(schema.record(row)));
        }
        return out.toString(UTF_8);
    }
}
