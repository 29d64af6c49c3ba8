package dev.rubric.jpa.internal.jdbc;

import dev.rubric.Bytes;
import dev.rubric.internal.column.ColumnType;
import dev.rubric.internal.column.ScalarColumn;
import dev.rubric.internal.column.ScalarColumn.Form;
import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.table.TableSpec.Column;
import dev.rubric.internal.value.SpecialValue;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.internal.value.Values;
import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Carries one column's values to the database and back. They go as text that the server reads the same in any zone,
 * date style and locale, and with no type of their own, so that the column decides.
 */
public final class ColumnCodec {
    private final TableSpec.Name table;
    private final Column column;
    private final ColumnType type;
    private final ZoneId zone;
    private final boolean hasStandIns;

    private ColumnCodec(TableSpec.Name table, Column column, ZoneId zone) {
        this.table = table;
        this.column = column;
        this.type = column.columnType();
        this.zone = zone;
        this.hasStandIns = StandIns.areNeededFor(type);
    }

    /** One for each field, in order. */
    public static List<ColumnCodec> of(TableSpec table) {
        ZoneId zone = table.schema().schemas().settings().zone();
        return table.columns().stream()
                .map(column -> new ColumnCodec(table.name(), column, zone))
                .toList();
    }

    TableSpec.Name table() {
        return table;
    }

    public Column column() {
        return column;
    }

    public ColumnType type() {
        return type;
    }

    /** False for a number beyond a narrow integer column, which the server would refuse even to compare. */
    public boolean fits(Object value) {
        if (!(value instanceof Long number)) {
            return true;
        }
        int unused = Long.SIZE - column.type().bits();
        return (number << unused >> unused) == number;
    }

    /** Whether {@link #toSlot} can give anything but its argument. */
    public boolean hasStandIns() {
        return hasStandIns;
    }

    /** What a record's slot holds for an entity's attribute, or for a cell of a JPQL result. */
    public @Nullable Object toSlot(@Nullable Object attribute) {
        return hasStandIns && attribute != null ? slot(attribute) : attribute;
    }

    /** The inverse of {@link #toSlot}. */
    public @Nullable Object toAttribute(@Nullable Object slot) {
        return hasStandIns && slot instanceof SpecialValue special ? StandIns.attribute(column, special) : slot;
    }

    /** What a caller gave, for an attribute that {@link #toSlot} took for a stand-in. */
    public @Nullable Object toInput(@Nullable Object slot) {
        return slot instanceof SpecialValue special && special.standIn() != null ? special.standIn() : slot;
    }

    private Object slot(Object value) {
        return hasStandIns ? StandIns.slot(type, value, zone) : value;
    }

    /** The value as the server's input function reads it. */
    public String text(Object value) {
        return type.text(slot(value));
    }

    /** The value as a constant of the column's type, with no length, which would cut it. */
    public String constant(Object value) {
        return SqlText.quoted(text(value)) + "::" + column.type().name();
    }

    public void bind(PreparedStatement statement, int parameter, @Nullable Object value, boolean postgres)
            throws SQLException {
        if (postgres) {
            statement.setObject(parameter, value == null ? null : text(value), Types.OTHER);
        } else {
            statement.setObject(parameter, value == null ? null : forH2(value));
        }
    }

    private @Nullable Object forH2(Object value) {
        if (!(type instanceof ScalarColumn scalar) || scalar.form() == Form.JSON) {
            return text(value);
        }
        Object plain = toAttribute(value);
        if (plain instanceof Instant instant) {
            return scalar.form() == Form.INSTANT
                    ? StandIns.withOffset(instant)
                    : LocalDateTime.ofInstant(instant, zone);
        }
        return plain instanceof Bytes bytes ? bytes.toByteArray() : plain;
    }

    /** The values of consecutive columns, the first of which is at this position in the result. */
    static @Nullable Object[] readAll(List<ColumnCodec> codecs, ResultSet row, int first) throws SQLException {
        @Nullable Object[] values = new Object[codecs.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = codecs.get(i).read(row, first + i);
        }
        return values;
    }

    /** The value as a record's slot holds it. */
    public @Nullable Object read(ResultSet row, int at) throws SQLException {
        if (!(type instanceof ScalarColumn scalar)) {
            String text = DriverText.read(row, at);
            return text == null ? null : parse(text);
        }
        Object value = switch (scalar.form()) {
            case INTEGER -> row.getLong(at);
            // A domain may be over a real, which the driver would widen.
            case DOUBLE -> scalar.isDomain() ? row.getString(at) : (Object) row.getDouble(at);
            case SINGLE -> Double.valueOf(Float.toString(row.getFloat(at)));
            case DECIMAL -> readDecimal(row, at);
            case BOOLEAN -> row.getBoolean(at);
            case TEXT, PADDED_TEXT, UUID, JSON -> row.getString(at);
            case DATE -> row.getObject(at, LocalDate.class);
            case TIME -> row.getObject(at, LocalTime.class);
            case INSTANT ->
                scalar.isDomain() && DriverText.lacksZone(row, at)
                        ? row.getObject(at, LocalDateTime.class)
                        : row.getObject(at, OffsetDateTime.class);
            case LOCAL_INSTANT -> row.getObject(at, LocalDateTime.class);
            case BYTES -> row.getBytes(at);
        };
        if (value == null || row.wasNull()) {
            return null;
        }
        return switch (scalar.form()) {
            case INTEGER, BOOLEAN, TEXT -> value;
            case DECIMAL -> slot(value);
            case BYTES -> Bytes.of((byte[]) value);
            default -> value instanceof String text ? parse(text) : scalar.slotOf(value);
        };
    }

    /** With a stand-in for NaN and the infinities, which the driver refuses to give as decimals. */
    public static @Nullable BigDecimal readDecimal(ResultSet row, int at) throws SQLException {
        try {
            return row.getBigDecimal(at);
        } catch (SQLException | ClassCastException | NumberFormatException notFinite) {
            return StandIns.decimal(row.getString(at));
        }
    }

    /** The value that the server printed so. */
    public Object parse(String text) {
        return column.field().fromColumnText(text);
    }

    /** Whether writing one value over the other would change nothing that a reader sees. */
    public boolean same(@Nullable Object left, @Nullable Object right) {
        return type.same(toSlot(left), toSlot(right));
    }

    /** Text that is equal for two values that a unique index takes for one. */
    public String identity(Object value) {
        return type.identity(slot(value));
    }

    /** About how much heap a row takes, to size batches by. */
    public static long weight(@Nullable Object[] values) {
        long weight = 0;
        for (Object value : values) {
            weight += weightOf(value);
        }
        return weight;
    }

    public static long weightOf(@Nullable Object value) {
        if (value instanceof String text) {
            return 48 + 2L * text.length();
        } else if (value == null || Values.isPlainScalar(value)) {
            return value == null ? 4 : 32;
        } else if (value instanceof Bytes bytes) {
            return 48 + 2L * bytes.length();
        } else if (value instanceof SpecialValue special) {
            return weightOf(special.text());
        } else if (value instanceof UncastValue uncast) {
            return 24 + weightOf(uncast.given());
        } else if (value instanceof Map<?, ?> map) {
            return 64 + weight(map.keySet().toArray()) + weight(map.values().toArray());
        } else if (value instanceof List<?> list) {
            return 48 + weight(list.toArray());
        }
        return 32;
    }
}
