package dev.rubric;

import static dev.rubric.Samples.check;
import static dev.rubric.Samples.faults;
import static dev.rubric.Samples.map;
import static dev.rubric.Samples.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RulesTest {
    private final Schemas shop = Schemas.parse(Samples.SHOP);

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '^', textBlock = """
            int(required)                ~            ~ REQUIRED   ~ First Name is required
            int                          ~ x          ~ TYPE       ~ First Name must be a whole number
            email                        ~ x          ~ FORMAT     ~ First Name is not a valid email
            enum("a", "b")               ~ x          ~ ENUM       ~ First Name must be one of: a, b
            string(min: 2)               ~ x          ~ MIN_LENGTH ~ First Name must be at least 2 characters
            string(max: 2)               ~ xyz        ~ MAX_LENGTH ~ First Name must be at most 2 characters
            float(min: 2)                ~ 1.5        ~ MIN_VALUE  ~ First Name must be at least 2
            money(max: 2.5)              ~ 3          ~ MAX_VALUE  ~ First Name must be at most 2.5
            int(exclusiveMin: 2)         ~ 2          ~ MIN_VALUE  ~ First Name must be greater than 2
            date(exclusiveMax: "2020-01-01") ~ 2020-01-01 ~ MAX_VALUE ~ First Name must be less than 2020-01-01
            string(pattern: /\\d{2}/)    ~ 123        ~ FORMAT     ~ First Name is not in the expected format
            int(oneOf: [1, 2])           ~ 3          ~ ENUM       ~ First Name must be one of: 1, 2
            bool(const: true)            ~ false      ~ ENUM       ~ First Name must be one of: true
            email(min: 50, pattern: "a") ~ x          ~ FORMAT     ~ First Name is not a valid email
            int(required) | {title: "your {min} age"} ~ ~ REQUIRED ~ Your {min} age is required
            """)
    void theFirstFailureIsTheFieldsOnlyError(String type, String input, String code, String message) {
        SchemaRecord record =
                schema("firstName: " + type).record(map("firstName", input)).validate();

        assertThat(record.errorList())
                .extracting(ValidationError::field, ValidationError::code, ValidationError::message)
                .containsExactly(tuple("firstName", code, message));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '^', textBlock = """
            email ~ ada@example.com, jörg@example.com, a@müller.example, o'neil+x@example.com, "a@b"@example.com, a@[192.0.2.1], x@y.z ~ a..b@example.com, a@, a@host, Ada <a@example.com>, a(c)@example.com, a b@example.com, a@-x.com, .a@example.com, a@example.com., a@b@example.com
            url ~ https://example.com, HTTP://localhost:8080/a?b#c, https://müller.example/ü, http://[::1]/, https://u:p@example.com ~ ftp://example.com, https://, http:///a, example.com, https://a b.com, http://a:99999, javascript:alert(1)
            phone ~ +1 (555) 010-0100, 5550100 ~ call me, ---, 555.0100
            slug ~ a-1, a ~ A, a_b, a b
            ulid ~ 01ARZ3NDEKTSV4RRFFQ69G5FAV ~ 01ARZ3NDEKTSV4RRFFQ69G5FAU, 81ARZ3NDEKTSV4RRFFQ69G5FAV, 01
            zip ~ 10001, 10001-0042 ~ 1000, 100010042
            text(format: "ipv4") ~ 192.0.2.1, 0.0.0.0 ~ 256.0.0.1, 1.2.3, 01.2.3.4, 1.2.3.4.
            text(format: "ipv6") ~ ::1, 2001:db8::8a2e:370:7334, ::ffff:192.0.2.1, :: ~ :::, 1::2::3, 12345::, 192.0.2.1, g::1
            """)
    void formats(String type, String good, String bad) {
        assertThat(good.split(", "))
                .allSatisfy(
                        text -> assertThat(faults(check(type, text))).as(text).isEmpty());
        assertThat(bad.split(", "))
                .allSatisfy(
                        text -> assertThat(faults(check(type, text))).as(text).containsExactly("v FORMAT"));
    }

    @Test
    void emptyTextZeroAndFalseAreValues() {
        Schema schema = schema(
                "s: email(required, pattern: \".+\", default: \"x@x.xx\"), n: int(required, default: 5), b: bool(required, default: true)");

        assertThat(schema.parse(map("s", "", "n", 0, "b", false))).isEqualTo(map("s", "", "n", 0L, "b", false));
        assertThat(faults(check("string(min: 1)", ""))).containsExactly("v MIN_LENGTH");
    }

    @Test
    void nullSkipsEveryRuleButRequired() {
        assertThat(schema("a: email(min: 3), b: int(min: 1), c: enum(\"x\")").ok(map("a", null, "b", null)))
                .isTrue();
        assertThat(faults(schema("a: int(required), b: int(required)")
                        .record(map("a", null))
                        .validate()))
                .containsExactly("a REQUIRED", "b REQUIRED");
    }

    @Test
    void lengthIsInCodePoints() {
        assertThat(IntStream.of(2, 5, 6)
                        .mapToObj(n ->
                                check("string(min: 3, max: 5)", "😀".repeat(n)).errorCode("v")))
                .containsExactly("MIN_LENGTH", null, "MAX_LENGTH");
    }

    @Test
    void listsCheckTheirSizeTheirItemsAndRepeats() {
        assertThat(faults(check("list(int, min: 1)", List.of()))).containsExactly("v MIN_ITEMS");
        assertThat(faults(check("list(int, max: 1)", List.of(1, "x")))).containsExactly("v MAX_ITEMS");
        assertThat(faults(check("list(list(int(min: 1)))", List.of(List.of(1), Arrays.asList(0, null)))))
                .containsExactly("v[1][0] MIN_VALUE", "v[1][1] REQUIRED");
        assertThat(faults(check("list(decimal, distinct)", List.of("1.0", "1.00"))))
                .containsExactly("v UNIQUE_ITEMS");
        assertThat(check("list(int, max: 1)", List.of(1, 2)).errors().get("v").parameters())
                .isEqualTo(Map.of("max", 1L));
    }

    @Test
    void nestedValuesAreCastDefaultedAndValidatedInDepth() {
        Schema order = Schemas.parse(
                        "@shape Line { unitPrice: money(required), count: int(default: 1) } @shape Order { lines: list(Line), best: Line }")
                .get("Order");

        SchemaRecord valid = order.parse(map("lines", List.of(map("unit_price", "2"))));
        SchemaRecord invalid = order.record(map("lines", List.of(map("unitPrice", 1), map()), "best", "none"))
                .validate();

        assertThat(valid.get("lines[0].count")).isEqualTo(1L);
        assertThat(valid.get("lines[0].unit_price")).isEqualTo(new BigDecimal("2.0000"));
        assertThat(valid.get("lines[0]", SchemaRecord.class).isValid()).isTrue();
        assertThat(valid.get("lines[5].count")).isNull();
        assertThat(faults(invalid)).containsExactly("lines[1].unitPrice REQUIRED", "best TYPE");
        assertThat(invalid.error("lines[1].unit_price")).isEqualTo("Unit Price is required");
    }

    @Test
    void aUnionGoesByItsTag() {
        Schema means = shop.get("Means");

        assertThat(means.parse(map("kind", "coins", "count", "3")).schema().name())
                .isEqualTo("Coins");
        assertThat(faults(means.record(map("kind", "coins")).validate())).containsExactly("count REQUIRED");
        assertThat(faults(means.record(map()).validate())).containsExactly("kind REQUIRED");
        assertThat(shop.get("Sale")
                        .record(map("paidBy", map("kind", "barter")))
                        .validate()
                        .error("paidBy.kind"))
                .isEqualTo("Kind must be one of: cheque, coins");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '^', textBlock = """
            a < b                     ~ 1 ~ 2 ~ true
            a < b                     ~ 2 ~ 2 ~ false
            a < b                     ~ 2 ~   ~ true
            not (a < b)               ~ 2 ~   ~ true
            a < b and a == 1          ~ 2 ~   ~ false
            a < b or a == 1           ~ 2 ~   ~ true
            1.5 < a                   ~ 1 ~   ~ false
            a in [1, 3]               ~ 2 ~   ~ false
            a is null or b is not null ~ 2 ~  ~ false
            a == 1 or a == 2 and b == 3 ~ 1 ~ 9 ~ true
            """)
    void aCheckFailsOnlyWhenItIsFalseAsInSql(String predicate, Long a, Long b, boolean passes) {
        assertThat(schema("a: int, b: decimal, @check(\"m\", " + predicate + ")")
                        .ok(map("a", a, "b", b)))
                .isEqualTo(passes);
    }

    @Test
    void checksAllRunOnceEveryFieldHasPassed() {
        Schema schema = schema("a: text, n: int, @check(\"too early\", a, a > \"😀\"), @check(\"No\", n == 1)");

        assertThat(faults(schema.record(map("a", "\uFFFD", "n", "x")).validate()))
                .containsExactly("n TYPE");
        assertThat(schema.record(map("a", "\uFFFD", "n", 2)).validate().errorList())
                .extracting(ValidationError::field, ValidationError::code, ValidationError::message)
                .containsExactly(tuple("a", "CHECK", "too early"), tuple("", "CHECK", "No"));
    }

    @Test
    void aGeneratedKeyMayBeMissingAndAGivenOneMayNot() {
        assertThat(schema("id: int(required)").ok(map("id", null))).isTrue();
        assertThat(faults(schema("id: int, code: text(primary)").record(map()).validate()))
                .containsExactly("code REQUIRED");
        assertThat(faults(schema("id: int(auto: false)").record(map()).validate()))
                .containsExactly("id REQUIRED");
    }

    @Test
    void strictCanBeSetForASchemaAndLiftedForAField() {
        assertThat(faults(schema("@strict, a: int, b: int(strict: false), c: list(int)")
                        .record(map("a", "1", "b", "1", "c", List.of("1")))
                        .validate()))
                .containsExactly("a TYPE", "c[0] TYPE");
    }

    @Test
    void looseModeDropsEachFailingFieldWithAWarning() {
        SchemaRecord loose = shop.get("Client")
                .record(map("name", "Ada", "tags", List.of("A"), "home", map("street", "Quay", "zip", "x")))
                .validateLoosely();

        assertThat(loose.isValid()).isTrue();
        assertThat(loose.warnings()).map(ValidationError::field).containsExactly("email", "tags[0]", "home.zip");
        assertThat(loose)
                .containsEntry("name", "Ada")
                .containsEntry("home", Map.of("street", "Quay"))
                .doesNotContainKey("tags");
    }
}
