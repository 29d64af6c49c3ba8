package dev.rubric.jpa.internal.jdbc;

import dev.rubric.internal.column.ArrayColumn;
import dev.rubric.internal.column.ColumnType;
import dev.rubric.internal.column.ScalarColumn;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.SpecialValue;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Between a record's slot and an entity's attribute, which is also what a JPQL projection gives. An attribute of a
 * scalar's Java type cannot hold a {@link SpecialValue}, so it holds a value of that type which no ordinary one is.
 * JSON is of any type there, and needs none.
 */
public final class StandIns {
    private static final Instant FIRST_PLAIN = Instant.parse("0002-01-01T00:00:00Z");
    private static final Instant LAST_PLAIN = Instant.parse("9999-01-01T00:00:00Z");
    private static final Instant FIRST_FINITE = Instant.parse("-999999-01-01T00:00:00Z");
    private static final Instant LAST_FINITE = Instant.parse("+999999-01-01T00:00:00Z");

    private StandIns() {}

    /** Replaces the stand-ins among the values of all fields, and returns the same array. */
    public static @Nullable Object[] toSlots(List<ColumnCodec> codecs, @Nullable Object[] values) {
        for (int i = 0; i < codecs.size(); i++) {
            values[i] = codecs.get(i).toSlot(values[i]);
        }
        return values;
    }

    /** The attribute for a numeric that the server printed so. */
    public static BigDecimal decimal(String text) {
        return Character.isDigit(text.charAt(text.length() - 1))
                ? new BigDecimal(text)
                : new UnboundedDecimal(new SpecialValue(text, null));
    }

    public static boolean isUnbounded(BigDecimal number) {
        return number instanceof UnboundedDecimal;
    }

    /** The driver gives the infinities as the extremes of this type. */
    public static Instant instant(OffsetDateTime read) {
        return read.equals(OffsetDateTime.MAX)
                ? Instant.MAX
                : read.equals(OffsetDateTime.MIN) ? Instant.MIN : read.toInstant();
    }

    public static OffsetDateTime withOffset(Instant instant) {
        return instant.isAfter(LAST_FINITE)
                ? OffsetDateTime.MAX
                : instant.isBefore(FIRST_FINITE) ? OffsetDateTime.MIN : instant.atOffset(ZoneOffset.UTC);
    }

    static boolean areNeededFor(ColumnType type) {
        return type instanceof ArrayColumn
                || (type instanceof ScalarColumn scalar
                        && switch (scalar.form()) {
                            case DOUBLE, SINGLE, DECIMAL, DATE, TIME, INSTANT, LOCAL_INSTANT -> true;
                            case INTEGER, BOOLEAN, TEXT, PADDED_TEXT, UUID, BYTES, JSON -> false;
                        });
    }

    static Object attribute(TableSpec.Column column, SpecialValue special) {
        if (column.columnType() instanceof ArrayColumn) {
            return new UnlistedArray(special, column.name());
        }
        Object standIn = special.standIn();
        return standIn != null ? standIn : new UnboundedDecimal(special);
    }

    static Object slot(ColumnType type, Object value, ZoneId zone) {
        if (type instanceof ScalarColumn scalar) {
            return scalarSlot(scalar, value, zone);
        }
        return value instanceof UnlistedArray array ? array.special() : value;
    }

    private static Object scalarSlot(ScalarColumn type, Object value, ZoneId zone) {
        if (value instanceof Instant instant) {
            if (instant.isAfter(FIRST_PLAIN) && instant.isBefore(LAST_PLAIN)) {
                return value;
            }
            OffsetDateTime at = withOffset(instant);
            boolean local = type.form() == ScalarColumn.Form.LOCAL_INSTANT
                    && at.getOffset().equals(ZoneOffset.UTC);
            return type.slotOf(local ? at.atZoneSameInstant(zone).toLocalDateTime() : at);
        } else if (value instanceof UnboundedDecimal number) {
            return number.special();
        }
        return value instanceof Double || value instanceof LocalDate || value instanceof LocalTime
                ? type.slotOf(value)
                : value;
    }
}
