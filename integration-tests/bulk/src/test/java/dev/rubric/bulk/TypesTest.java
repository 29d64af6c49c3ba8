package dev.rubric.bulk;

import static dev.rubric.bulk.Unit.row;
import static dev.rubric.bulk.Unit.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.WriteResult;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Shop.class)
class TypesTest {
    private static final Map<String, @Nullable Object> AWKWARD = row(
            "whole",
            Long.MIN_VALUE,
            "small",
            -32_768,
            "real",
            4.9e-324,
            "single",
            0.1,
            "exact",
            new BigDecimal("-0.000000000000000000010"),
            "price",
            "12.5",
            "flag",
            false,
            "text",
            "NULL\t\\N\r\n\\.\n\"{,}' 😀",
            "padded",
            "ab",
            "day",
            "0001-01-01",
            "hour",
            "23:59:59.999999",
            "at",
            "1582-10-10T00:00:00.000001Z",
            "local",
            "2024-03-31T02:30:00Z",
            "blob",
            new byte[] {0, '\\', -1},
            "doc",
            Map.of("a\\\"", List.of(1, new BigDecimal("1.50"), "\n")),
            "loose",
            "text",
            "tags",
            List.of("", "null"),
            "place",
            Map.of("street", "A\tB"));

    /** Enough rows that the last come by way of the writer's temporary file. */
    @Test
    void everyTypeIsInsertedAndUpdatedAsItWasGiven(Unit unit) {
        RecordStore samples = unit.store("Sample");
        SchemaRecord expected = unit.schemas.get("Sample").parse(AWKWARD);
        samples.insert(rows(3000, n -> AWKWARD).stream(), BulkOptions.defaults());
        SchemaRecord blank = samples.insert(row());
        Map<String, @Nullable Object> filled = new HashMap<>(AWKWARD);
        filled.put("id", blank.get("id"));

        assertThat(samples.save(List.of(filled, filled))).isEqualTo(new WriteResult(0, 1, 0, 1, 0));
        assertThat(samples.save(List.of(filled)).unchanged()).isOne();

        assertThat(unit.select("SELECT DISTINCT to_jsonb(s) - 'id' FROM samples s"))
                .hasSize(1);
        SchemaRecord stored = samples.save(filled);
        AWKWARD.keySet()
                .forEach(field -> assertThat(stored.get(field)).as(field).isEqualTo(expected.get(field)));
        assertThat(unit.select("SELECT DISTINCT local::text, (at AT TIME ZONE 'UTC')::text FROM samples"))
                .containsExactly("2024-03-31 02:30:00|1582-10-10 00:00:00.000001");
    }
}
