package dev.rubric;

import static dev.rubric.Samples.check;
import static dev.rubric.Samples.faults;
import static dev.rubric.Samples.map;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.math.BigDecimal;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class CastTest {
    static Stream<Arguments> accepted() {
        UUID uuid = UUID.fromString("0190c1a2-7b3d-7e4f-8a5b-6c7d8e9f0a1b");
        return Stream.of(
                arguments("int", "123", 123L),
                arguments("int", " 12 ", 12L),
                arguments("bigint", 12.0, 12L),
                arguments("int", "-9223372036854775808", Long.MIN_VALUE),
                arguments("int", "", null),
                arguments("float", "3.14", 3.14),
                arguments("float", 4, 4.0),
                arguments("float", -0.0, 0.0),
                arguments(
                        "decimal", "12345678901234567890.123456789", new BigDecimal("12345678901234567890.123456789")),
                arguments("decimal", 0.1, new BigDecimal("0.1")),
                arguments("decimal", "1e3", new BigDecimal("1000")),
                arguments("decimal(precision: 5, scale: 2)", "1.500", new BigDecimal("1.50")),
                arguments("money", 5, new BigDecimal("5.0000")),
                arguments("bool", "TRUE", true),
                arguments("bool", "false", false),
                arguments("bool", "1", true),
                arguments("bool", 0, false),
                arguments("string", 77, "77"),
                arguments("text", "", ""),
                arguments("uuid", uuid.toString().toUpperCase(Locale.ROOT), uuid),
                arguments("date", "2024-02-29", LocalDate.of(2024, 2, 29)),
                arguments("time", "09:30", LocalTime.of(9, 30)),
                arguments("time", LocalTime.MAX, LocalTime.of(23, 59, 59, 999_999_000)),
                arguments("datetime", "2024-03-25 09:30:00", Instant.parse("2024-03-25T09:30:00Z")),
                arguments("datetime", "2024-03-25T09:30+02:00", Instant.parse("2024-03-25T07:30:00Z")),
                arguments("datetime", "2024-12-31T23:59:59.999999999Z", Instant.parse("2024-12-31T23:59:59.999999Z")),
                arguments(
                        "datetime",
                        OffsetDateTime.parse("2024-03-25T09:30-01:00"),
                        Instant.parse("2024-03-25T10:30:00Z")),
                arguments("bytes", "AAEC", Bytes.of(new byte[] {0, 1, 2})),
                arguments("json", Map.of("a", List.of(1, 1.5)), Map.of("a", List.of(1L, new BigDecimal("1.5")))),
                arguments("any", "text", "text"),
                arguments("list(int)", new int[] {1, 2}, List.of(1L, 2L)),
                arguments("list(int, nullableItems)", Arrays.asList("1", null), Arrays.asList(1L, null)),
                arguments("date(strict)", "2024-03-25", LocalDate.of(2024, 3, 25)),
                arguments("string(coerce: [\"trim\", \"upper\"])", " it ", "IT"),
                arguments("int(coerce: \"id\")", "42", 42L),
                arguments("int(coerce: \"cents\")", "$1,234.50", 123450L),
                arguments("list(int, coerce: \"ids\")", "3, 1, 2, 2", List.of(1L, 2L, 3L)),
                arguments("string(coerce: \"ssn\")", "123-45-6789", "123456789"),
                arguments("string(coerce: \"phone\")", "8015550100", "(801) 555-0100"),
                arguments("string(coerce: \"state\")", "ut", "UT"),
                arguments("string(coerce: \"name\")", " ada  o'neil ", "Ada O'Neil"),
                arguments("string(coerce: \"date\")", "3/5/2024", "2024-03-05"),
                arguments("string(coerce: \"zipplus4\")", "100010042", "10001-0042"),
                arguments("slug(coerce: \"slug\")", "Crème Brûlée!", "creme-brulee"));
    }

    @ParameterizedTest
    @MethodSource("accepted")
    void inputBecomesTheFieldsType(String type, Object input, Object expected) {
        SchemaRecord record = check(type, input);

        assertThat(faults(record)).isEmpty();
        assertThat(record.get("v")).isEqualTo(expected);
    }

    static Stream<Arguments> refused() {
        return Stream.of(
                arguments("int", "12abc", "TYPE"),
                arguments("int", "12.9", "TYPE"),
                arguments("int", 3.9, "TYPE"),
                arguments("int", "9223372036854775808", "TYPE"),
                arguments("int", "١٢", "TYPE"),
                arguments("int", true, "TYPE"),
                arguments("float", Double.NaN, "TYPE"),
                arguments("float", "1e999", "TYPE"),
                arguments("float", "1d", "TYPE"),
                arguments("bool", "yes", "TYPE"),
                arguments("bool", 2, "TYPE"),
                arguments("string", List.of("a"), "TYPE"),
                arguments("string", "a\0b", "FORMAT"),
                arguments("string", "a\ud800", "FORMAT"),
                arguments("json", Map.of("a\0", 1), "FORMAT"),
                arguments("uuid", "1-1-1-1-1", "FORMAT"),
                arguments("date", "2023-02-29", "TYPE"),
                arguments("date", "2024-3-5", "TYPE"),
                arguments("date", "2024-03-05T00:00:00", "TYPE"),
                arguments("datetime", "2024-03-05", "TYPE"),
                arguments("time", "24:00", "TYPE"),
                arguments("bytes", "not base64", "TYPE"),
                arguments("money", "1.00001", "PRECISION"),
                arguments("decimal(precision: 3, scale: 1)", "100", "PRECISION"),
                arguments("decimal", "1e1001", "PRECISION"),
                arguments("float(sqlType: \"real\")", 0.123456789, "PRECISION"),
                arguments("int(sqlType: \"smallint\")", 40000, "MAX_VALUE"),
                arguments("int(sqlType: \"int4\")", -3_000_000_000L, "MIN_VALUE"),
                arguments("string(sqlType: \"varchar(2)\")", "abc", "MAX_LENGTH"),
                arguments("int(strict)", "12", "TYPE"),
                arguments("int(strict)", "", "TYPE"),
                arguments("string(strict)", 12, "TYPE"),
                arguments("email(strict)", "", "FORMAT"),
                arguments("int(coerce: \"cents\")", "1.005", "TYPE"),
                arguments("string(coerce: \"ssn\")", "12", "TYPE"),
                arguments("enum(\"a\")", "A", "ENUM"),
                arguments("enum(\"a\")", "", "ENUM"),
                arguments("enum(\"a\")", true, "ENUM"),
                arguments("list(int)", "1", "TYPE"));
    }

    @ParameterizedTest
    @MethodSource("refused")
    void whatCannotBeCastExactlyIsRefused(String type, Object input, String code) {
        assertThat(faults(check(type, input))).containsExactly("v " + code);
    }

    @Test
    void aFailedCastKeepsWhatWasTyped() {
        assertThat(check("int(coerce: \"trim\")", " 12abc").get("v")).isEqualTo(" 12abc");
        assertThat(check("list(int)", List.of("1", "x")).get("v")).isEqualTo(List.of(1L, "x"));
    }

    @Test
    void theConfiguredZoneAndClockApply() {
        Schema schema = Schemas.builder()
                .text("t.schema", "@shape T { at: datetime, day: date(default: now), stamp: datetime(default: now) }")
                .zone(ZoneId.of("Asia/Tokyo"))
                .clock(Clock.fixed(Instant.parse("2024-03-25T20:00:00.123456789Z"), ZoneOffset.UTC))
                .build()
                .get("T");

        assertThat(schema.parse(map("at", "2024-01-01T09:00")).toJson())
                .isEqualTo(
                        "{\"at\":\"2024-01-01T00:00:00Z\",\"day\":\"2024-03-26\",\"stamp\":\"2024-03-25T20:00:00.123456Z\"}");
    }

    @Test
    void aValuedEnumTakesANameOrAValueAndYieldsTheValue() {
        Schemas schemas = Schemas.parse(Samples.SHOP);
        Schema urgency = schemas.get("Urgency");

        assertThat(Stream.of("urgent", 1, "1").map(urgency::parseValue)).containsOnly(1L);
        assertThat(urgency.ok("frantic")).isFalse();
        assertThat(schemas.get("Client").record(map("urgency", 7)).validate().error("urgency"))
                .isEqualTo("Urgency must be one of: calm, urgent");
    }
}
