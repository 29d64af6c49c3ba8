package dev.rubric.notations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Declaration;
import dev.rubric.FieldType;
import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RipDatesTest {
    private static final String EVENT = "Event = schema; day? ~date; at? ~datetime";

    private final Schema event = Schemas.builder()
            .text("a.rip", EVENT)
            .zone(ZoneId.of("Europe/Berlin"))
            .build()
            .get("Event");

    private SchemaRecord given(String json) {
        return event.recordFromJson("{\"day\": %s, \"at\": %s}".formatted(json, json))
                .validate();
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            "2025-03-09",                2025-03-09, 2025-03-08T23:00:00Z
            "2025-03-09T10:00:00.000Z",  2025-03-09, 2025-03-09T10:00:00Z
            "2025-03-09T23:30:00Z",      2025-03-10, 2025-03-09T23:30:00Z
            "2025-03-09T18:30:00-05:00", 2025-03-10, 2025-03-09T23:30:00Z
            "2025-03-09T23:30",          2025-03-09, 2025-03-09T22:30:00Z
            1741563000000,               2025-03-10, 2025-03-09T23:30:00Z
            1.5,                         1970-01-01, 1970-01-01T00:00:00.0015Z
            -86400000,                   1969-12-31, 1969-12-31T00:00:00Z
            """, quoteCharacter = '^')
    void isoTextAndEpochMillisecondsAreReadInTheSchemasZone(String json, LocalDate day, Instant at) {
        assertThat(given(json)).containsEntry("day", day).containsEntry("at", at);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"20250309\"", "\"2025-02-30\"", "\"2025-03-09Tnoon\"", "true", "1e18", "-1e14"})
    void anythingElseIsTheWrongType(String json) {
        assertThat(given(json).errorList())
                .extracting(error -> error.code() + " " + error.parameters())
                .containsExactly("TYPE {type=date}", "TYPE {type=datetime}");
    }

    @Test
    void onlyALenientFieldTakesThem() {
        Map<String, Long> epoch = Map.of("day", 0L);
        Declaration lenient =
                Declaration.shape("A").field("day", FieldType.of("date").lenient());

        Reading.assertMeans("a.rip", EVENT, "@shape Event { day: date(lenient), at: datetime(lenient) }");
        assertThat(Schemas.builder().declare(lenient).build().get("A").ok(epoch))
                .isTrue();
        assertThat(event.pick("day").ok(epoch)).isTrue();
        assertThat(event.ok(Map.of("day", Double.NaN))).isFalse();
        assertThat(Schemas.parse("@shape A { day: date }").get("A").ok(epoch)).isFalse();
        assertThat(Reading.load("a.rip", "A = schema; day? date").get("A").ok(epoch))
                .isFalse();
        assertThatThrownBy(() -> Schemas.parse("@shape A { day: date(strict, lenient), n: int(lenient) }"))
                .hasMessageContainingAll("a `strict` field cannot be `lenient`", "`lenient` does not fit `int`");
    }
}
