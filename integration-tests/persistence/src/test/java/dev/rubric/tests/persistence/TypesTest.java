package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Bytes;
import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordStore;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.UUID;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class TypesTest extends Shop {
    private static final Map<String, Object> EVERY_TYPE = map(
            "whole",
            Long.MIN_VALUE,
            "real",
            0.1,
            "exact",
            "123456789012345678901234567890.000000000000000000001",
            "rate",
            "1.5",
            "price",
            "19.99",
            "flag",
            false,
            "short",
            "😀😀😀😀😀",
            "long",
            "tab\tquote'\"\\ ${x} İ",
            "site",
            "https://example.com/a?b",
            "token",
            UUID.randomUUID(),
            "day",
            "1500-02-28",
            "clock",
            "02:30:00.123456",
            "moment",
            "2024-03-31T00:30:00.000001Z",
            "blob",
            Bytes.of(new byte[] {0, -1, 92}),
            "data",
            map("b", Arrays.asList(1, null, "x"), "a", new BigDecimal("0.10")),
            "anything",
            "text",
            "priority",
            "high",
            "days",
            List.of("2024-01-01"),
            "payment",
            map("kind", "cash", "amount", 5),
            "addresses",
            List.of(map("street", "Main", "zip", "12345")));

    static class OnH2Test extends TypesTest {
        @Override
        Backend backend() {
            return Backend.H2;
        }
    }

    static class InADefaultSchemaTest extends TypesTest {
        @Override
        Backend backend() {
            return Backend.DEFAULT_SCHEMA;
        }
    }

    static class AsAnOrdinaryRoleTest extends TypesTest {
        @Override
        Backend backend() {
            return Backend.ORDINARY_ROLE;
        }
    }

    static class UnderXaTest extends TypesTest {
        @Override
        Backend backend() {
            return Backend.XA;
        }
    }

    private static <T> T in(String zone, Locale locale, Supplier<T> work) {
        TimeZone zoneBefore = TimeZone.getDefault();
        Locale localeBefore = Locale.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone(zone));
        Locale.setDefault(locale);
        try {
            return work.get();
        } finally {
            TimeZone.setDefault(zoneBefore);
            Locale.setDefault(localeBefore);
        }
    }

    @Test
    void everyTypeComesBackEqualInAnyZoneAndLocale() {
        RecordStore samples = records.store("Sample");
        SchemaRecord given = samples.schema().parse(EVERY_TYPE);
        SchemaRecord saved = in("Europe/Rome", Locale.forLanguageTag("tr-TR"), () -> samples.insert(given));
        in("Asia/Tokyo", Locale.GERMANY, () -> samples.insert(List.of(given)));

        RecordTable read = in("America/Los_Angeles", Locale.forLanguageTag("ar-EG"), samples::all);
        assertThat(read)
                .hasSize(2)
                .contains(saved)
                .allSatisfy(row -> EVERY_TYPE
                        .keySet()
                        .forEach(field -> assertThat(row.get(field)).as(field).isEqualTo(given.get(field))));
        assertThat(records.query("from Sample")).containsExactlyInAnyOrderElementsOf(read);
        assertThat(database.sql(
                        "select count(*) from \"samples\" where \"day\" = date '1500-02-28' and \"clock\" = time '02:30:00.123456'"
                                + " and \"moment\" = timestamp with time zone '2024-03-31 00:30:00.000001+00'"))
                .isEqualTo(2L);
    }

    @Test
    void everyTypeIsFilteredUpdatedAndCleared() {
        RecordStore samples = records.store("Sample");
        SchemaRecord empty = samples.insert(Map.of());
        assertThat(samples.updateAll(EVERY_TYPE)).isOne();
        EVERY_TYPE.forEach((field, value) -> {
            assertThat(samples.where(field, value).count()).as(field).isOne();
            assertThat(samples.where(Filter.in(field, List.of(value))).count())
                    .as(field)
                    .isOne();
        });
        Map<String, Object> again = new HashMap<>(EVERY_TYPE);
        again.put("id", empty.get("id"));
        assertThat(samples.update(again).orElseThrow().savedChanges()).isEmpty();
        again.replaceAll((field, value) -> field.equals("id") ? value : null);
        assertThat(samples.update(again).orElseThrow())
                .containsAllEntriesOf(again)
                .isEqualTo(samples.first().orElseThrow());
    }

    @Test
    void datesBeforeTheGregorianReformAreStoredAsGiven() {
        RecordStore samples = records.store("Sample");
        Map<String, Object> old = map("day", "1500-02-28", "moment", "1500-02-28T12:00:00Z");
        samples.insert(Map.of());
        samples.updateAll(old);
        samples.insert(old);
        samples.insert(List.of(old));

        assertThat(samples.where(old).all())
                .hasSize(3)
                .allSatisfy(row -> assertThat(row).containsEntry("moment", Instant.parse("1500-02-28T12:00:00Z")));
        assertThat(database.sql("select count(*) from \"samples\" where \"day\" = date '1500-02-28'"
                        + " and \"moment\" = timestamp with time zone '1500-02-28 12:00:00+00'"))
                .isEqualTo(3L);
    }

    @Test
    void jpqlWorksOnTimesAsOnAnyEntitys() {
        records.store("Sample").insert(EVERY_TYPE);
        Map<String, Object> parameters = map("clock", LocalTime.parse("02:30:00.123456"), "before", Instant.now());
        assertThat(records.query(
                        "select minute(s.clock) as m, year(s.moment) as y, month(s.day) as d from Sample s"
                                + " where s.clock = :clock and s.moment + 1 day < :before and s.moment < current_timestamp",
                        parameters))
                .containsExactly(Map.of("m", 30, "y", 2024, "d", 2));
    }

    @Test
    void theLastNanosecondOfADayStaysInThatDay() {
        RecordStore samples = records.store("Sample");
        Instant late = Instant.parse("2024-12-31T23:59:59.999999999Z");
        SchemaRecord saved = samples.insert(map("moment", late));
        SchemaRecord read = samples.reload(saved).orElseThrow();
        assertThat(read).isEqualTo(saved).containsEntry("moment", Instant.parse("2024-12-31T23:59:59.999999Z"));
        assertThat(samples.save(map("id", read.get("id"), "moment", late))).containsEntry("version", 0L);
    }
}
