package dev.rubric;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.internal.bridge.RecordAccess;
import java.time.Instant;
import java.time.LocalTime;
import java.util.HashMap;
import org.junit.jupiter.api.Test;

/** Stored values that have no Java value of their own. */
class SpecialValuesTest {
    private static final Schema SHIFT = Schemas.parse("@schema Shift { ends: time, until: datetime, rate: float }")
            .get("Shift");

    private static SchemaRecord shift(Object... row) {
        return RecordAccess.fromStoredRow(SHIFT, row, new boolean[] {true, true, true});
    }

    @Test
    void settingWhatTheGettersGaveChangesNothing() {
        SchemaRecord read = shift("24:00:00", "infinity", "NaN");
        SchemaRecord same = read.update(new HashMap<>(read));
        assertThat(same.errorList()).isEmpty();
        assertThat(same.toJson()).isEqualTo("{\"ends\":\"24:00:00\",\"until\":\"infinity\",\"rate\":\"NaN\"}");
    }

    @Test
    void anotherValueIsOrdinaryInput() {
        SchemaRecord read = shift("24:00:00", "-infinity", 1.5);
        assertThat(read.set("ends", LocalTime.NOON)).containsEntry("ends", LocalTime.NOON);
        assertThat(read.set("until", Instant.MAX).errorCode("until")).isEqualTo(ErrorCodes.TYPE);
    }
}
