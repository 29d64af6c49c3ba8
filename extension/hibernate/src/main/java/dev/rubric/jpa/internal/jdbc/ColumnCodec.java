package dev.rubric.jpa.internal.jdbc;

import dev.rubric.Bytes;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.table.TableSpec.Column;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.internal.value.Values;
import java.net.URL;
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
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Carries one column's values to the database and back. They go as text that the server reads the same in any zone,
 * date style and locale, and with no type of their own, so that the column decides.
 */
public final class ColumnCodec {
    private enum Form {
        INTEGER,
        DOUBLE,
        SINGLE,
        DECIMAL,
        BOOLEAN,
        TEXT,
        PADDED_TEXT,
        UUID,
        DATE,
        TIME,
        INSTANT,
        LOCAL_INSTANT,
        BYTES,
        JSON
    }

    private final Column column;
    private final Form form;
    private final ZoneId zone;

    private ColumnCodec(Column column, ZoneId zone) {
        this.column = column;
        this.form = formOf(column);
        this.zone = zone;
    }

    /** One for each field, in order. */
    public static List<ColumnCodec> of(TableSpec table) {
        ZoneId zone = table.schema().schemas().settings().zone();
        return table.columns().stream()
                .map(column -> new ColumnCodec(column, zone))
                .toList();
    }

    private static Form formOf(Column column) {
        String type = column.type().name();
        return switch (column.field().model().value().stored()) {
            case INT -> Form.INTEGER;
            case FLOAT -> type.equals("float4") ? Form.SINGLE : Form.DOUBLE;
            case DECIMAL, MONEY -> Form.DECIMAL;
            case BOOL -> Form.BOOLEAN;
            case STRING, EMAIL, URL, PHONE, SLUG, ULID, ZIP -> type.equals("bpchar") ? Form.PADDED_TEXT : Form.TEXT;
            case UUID -> Form.UUID;
            case DATE -> Form.DATE;
            case TIME -> Form.TIME;
            case DATETIME -> type.equals("timestamp") ? Form.LOCAL_INSTANT : Form.INSTANT;
            case BYTES -> Form.BYTES;
            case JSON, ANY -> Form.JSON;
        };
    }

    public Column column() {
        return column;
    }

    /** False for a number beyond a narrow integer column, which the server would refuse even to compare. */
    public boolean fits(Object value) {
        int unused = Long.SIZE - column.type().bits();
        return form != Form.INTEGER || ((Long) value << unused >> unused) == (Long) value;
    }

    /** The value as the server's input function reads it. */
    public String text(Object value) {
        return switch (form) {
            case INSTANT ->
                timestamp((Instant) value, ZoneOffset.UTC).append('Z').toString();
            case LOCAL_INSTANT -> timestamp((Instant) value, zone).toString();
            case BYTES -> "\\x" + HexFormat.of().formatHex(((Bytes) value).toByteArray());
            case JSON -> Json.write(value);
            default -> Values.text(value);
        };
    }

    public void bind(PreparedStatement statement, int parameter, @Nullable Object value, boolean postgres)
            throws SQLException {
        if (postgres) {
            statement.setObject(parameter, value == null ? null : text(value), Types.OTHER);
        } else {
            statement.setObject(parameter, value == null ? null : forH2(value));
        }
    }

    private Object forH2(Object value) {
        return switch (form) {
            case JSON -> text(value);
            case INSTANT -> ((Instant) value).atOffset(ZoneOffset.UTC);
            case LOCAL_INSTANT -> LocalDateTime.ofInstant((Instant) value, zone);
            case BYTES -> ((Bytes) value).toByteArray();
            default -> value;
        };
    }

    /** The value in its field's Java type. */
    public @Nullable Object read(ResultSet row, int at) throws SQLException {
        Object value = switch (form) {
            case INTEGER -> row.getLong(at);
            case DOUBLE -> row.getDouble(at);
            case SINGLE -> Double.valueOf(Float.toString(row.getFloat(at)));
            case DECIMAL -> row.getBigDecimal(at);
            case BOOLEAN -> row.getBoolean(at);
            case TEXT, PADDED_TEXT, UUID, JSON -> row.getString(at);
            case DATE -> row.getObject(at, LocalDate.class);
            case TIME -> row.getObject(at, LocalTime.class);
            case INSTANT -> row.getObject(at, OffsetDateTime.class);
            case LOCAL_INSTANT -> row.getObject(at, LocalDateTime.class);
            case BYTES -> row.getBytes(at);
        };
        if (value == null || row.wasNull()) {
            return null;
        }
        return switch (form) {
            case PADDED_TEXT -> unpadded((String) value);
            case UUID -> UUID.fromString((String) value);
            case INSTANT -> ((OffsetDateTime) value).toInstant();
            case LOCAL_INSTANT -> ((LocalDateTime) value).atZone(zone).toInstant();
            case BYTES -> Bytes.of((byte[]) value);
            case JSON -> column.field().fromStoredJson((String) value);
            default -> value;
        };
    }

    /** Whether writing one value over the other would change nothing that a reader sees. */
    public boolean same(@Nullable Object left, @Nullable Object right) {
        if (left == null || right == null) {
            return left == null && right == null;
        }
        return switch (form) {
            case JSON -> Values.fingerprint(left).equals(Values.fingerprint(right));
            case PADDED_TEXT -> unpadded((String) left).equals(unpadded((String) right));
            default -> left.equals(right) || (form == Form.DECIMAL && Values.same(left, right));
        };
    }

    /** Text that is equal for two values that a unique index takes for one. */
    public String identity(Object value) {
        return switch (form) {
            case JSON, DECIMAL -> Values.fingerprint(value);
            case PADDED_TEXT -> unpadded((String) value);
            case TEXT ->
                column.type().name().equals("citext") ? ((String) value).toLowerCase(Locale.ROOT) : (String) value;
            default -> text(value);
        };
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
        } else if (value instanceof Bytes bytes) {
            return 48 + 2L * bytes.length();
        } else if (value instanceof UncastValue uncast) {
            return 24 + weightOf(uncast.given());
        } else if (value instanceof Map<?, ?> map) {
            return 64 + weight(map.keySet().toArray()) + weight(map.values().toArray());
        } else if (value instanceof List<?> list) {
            return 48 + weight(list.toArray());
        }
        return value == null ? 4 : 32;
    }

    private static String unpadded(String text) {
        int end = text.length();
        while (end > 0 && text.charAt(end - 1) == ' ') {
            end--;
        }
        return text.substring(0, end);
    }

    /** By hand, since a formatter would cost more than the rest of the row. */
    private static StringBuilder timestamp(Instant instant, ZoneId zone) {
        LocalDateTime at = zone instanceof ZoneOffset offset
                ? LocalDateTime.ofEpochSecond(instant.getEpochSecond(), instant.getNano(), offset)
                : LocalDateTime.ofInstant(instant, zone);
        StringBuilder text = new StringBuilder(32);
        digits(text, at.getYear(), 1000).append('-');
        digits(text, at.getMonthValue(), 10).append('-');
        digits(text, at.getDayOfMonth(), 10).append(' ');
        digits(text, at.getHour(), 10).append(':');
        digits(text, at.getMinute(), 10).append(':');
        digits(text, at.getSecond(), 10);
        return at.getNano() == 0 ? text : digits(text.append('.'), at.getNano() / 1000, 100_000);
    }

    private static StringBuilder digits(StringBuilder text, int number, int leastUnpadded) {
        for (int place = leastUnpadded; place > 1 && number < place; place /= 10) {
            text.append('0');
        }
        return text.append(number);
    }
}
