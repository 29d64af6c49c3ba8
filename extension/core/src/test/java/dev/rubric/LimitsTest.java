package dev.rubric;

import static dev.rubric.Samples.check;
import static dev.rubric.Samples.faults;
import static dev.rubric.Samples.map;
import static dev.rubric.Samples.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The build runs this module's tests in a 256 MB heap. */
class LimitsTest {
    private static final int LIMIT = 16 << 20;

    private static Object nested(int levels) {
        Object value = 1;
        for (int i = 0; i < levels; i++) {
            value = Map.of("v", value);
        }
        return value;
    }

    @Test
    void valuesNestSixtyFourLevels() {
        Map<String, Object> cyclic = new HashMap<>();
        cyclic.put("v", cyclic);

        assertThat(faults(check("json", nested(64)))).isEmpty();
        assertThat(check("json", nested(65)).error("v")).isEqualTo("V must be nested at most 64 levels deep");
        assertThat(Stream.of("json", "T", "int", "list(json)").map(type -> faults(check(type, cyclic))))
                .containsOnly(List.of("v TYPE"));
        assertThat(faults(schema("v: json")
                        .recordFromJson("{\"v\":" + "[".repeat(1000) + "]".repeat(1000) + "}")
                        .validate()))
                .containsExactly("v TYPE");
        assertThat(schema("v: json")
                        .recordFromJson("{\"v\":" + "[".repeat(LIMIT))
                        .validate()
                        .isValid())
                .isFalse();
    }

    @Test
    void aRecordCannotBeWrappedPastTheLimit() {
        Schema schema = schema("v: T");
        SchemaRecord record = schema.record(map());
        for (int i = 0; i < 65; i++) {
            record = schema.record(map("v", record));
        }
        assertThat(faults(record.validate())).containsExactly("v TYPE");
    }

    @Test
    void oneValueIsAtMostSixteenMegabytes() {
        Object doubling = "x";
        for (int i = 0; i < 60; i++) {
            doubling = List.of(doubling, doubling);
        }

        assertThat(faults(check("text", "x".repeat(LIMIT)))).isEmpty();
        assertThat(faults(check("text", "é".repeat(LIMIT / 2 + 1)))).containsExactly("v MAX_LENGTH");
        assertThat(faults(check("bytes", new byte[LIMIT + 1]))).containsExactly("v MAX_LENGTH");
        assertThat(faults(check("json", doubling))).containsExactly("v MAX_LENGTH");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            value = {
                "json ~ {\"a\":1}",
                "list(T) ~ {}",
                "list(int) ~ \"x\"",
                "list(decimal) ~ 1e999",
                "list(text, distinct) ~ \"a\""
            })
    void theDensestValuesFitTheHeap(String type, String item) {
        Schema schema = schema("v: " + type + ", other: int(required)");
        for (int items : new int[] {400_000, LIMIT / (item.length() + 1)}) {
            SchemaRecord record = schema.recordFromJson("{\"v\":[" + (item + ",").repeat(items) + item + "]}")
                    .validate();

            assertThat(record.errorList()).hasSizeBetween(1, 1001);
        }
    }

    @Test
    void numbersHaveAThousandDigits() {
        assertThat(faults(check("decimal", "9".repeat(1000)))).isEmpty();
        assertThat(Stream.of("9".repeat(1001), "9".repeat(LIMIT), "1e-1001", new BigDecimal("1e999999999"))
                        .map(number -> check("decimal", number).errorCode("v")))
                .containsOnly("PRECISION");
        assertThat(check("int", new BigDecimal("1e999999999")).toJson()).hasSizeLessThan(40);
    }

    @Test
    void noPatternBacktracks() {
        assertThat(faults(check("text(pattern: /(a+)+b/)", "a".repeat(100_000))))
                .containsExactly("v FORMAT");
        assertThat(Stream.of("email", "url", "phone", "ulid")
                        .map(type -> check(type, "a.".repeat(LIMIT / 4)).errorCode("v")))
                .containsOnly("FORMAT");
    }

    @Test
    void declarationsAreLimitedToo() {
        assertThatThrownBy(() -> schema("v: " + "list(".repeat(100_000))).hasMessageContaining("nested too deeply");
        assertThatThrownBy(() -> schema("a: int, @check(\"m\", " + "not ".repeat(100_000) + "a == 1)"))
                .hasMessageContaining("nested too deeply");
        assertThatThrownBy(() -> Schemas.parse(" ".repeat(LIMIT + 1)))
                .hasMessageContaining("larger than 16777216 bytes");
        assertThatThrownBy(() -> schema("a: json(default: [" + "1,".repeat(LIMIT / 2 - 100) + "])"))
                .hasMessageContaining("too many words");
        assertThat(schema("a: int, @check(\"m\", " + "a == 2 or ".repeat(20_000) + "a == 1)")
                        .ok(map("a", 1)))
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "let A%d = A%d.partial()\n",
                "@mixin A%d { @include(A%d) }\n",
                "@shape A%d { a: A%d(required) }\n",
                "@schema A%d { a: belongsTo(A%d, primary) }\n"
            })
    void longChainsAreRefusedWithoutOverflow(String link) {
        String text =
                IntStream.range(0, 5000).mapToObj(i -> link.formatted(i, i + 1)).collect(Collectors.joining());

        assertThatThrownBy(() -> Schemas.parse(text + "@schema A5000 { id: int }"))
                .isInstanceOf(DeclarationException.class);
    }

    @Test
    void eachLimitHasASetting() {
        Schema schema = Schemas.builder()
                .text("t.schema", "@shape T { j: json, s: text, d: decimal }")
                .maxDepth(2)
                .maxBytes(100)
                .maxDigits(3)
                .build()
                .get("T");

        assertThat(faults(schema.record(map("j", nested(3), "s", "x".repeat(101), "d", "1234"))
                        .validate()))
                .containsExactly("j TYPE", "s MAX_LENGTH", "d PRECISION");
    }
}
