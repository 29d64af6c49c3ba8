package dev.rubric.jpa.internal.jdbc;

import dev.rubric.internal.column.ArrayText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGResultSetMetaData;
import org.postgresql.core.Field;
import org.postgresql.core.Oid;
import org.postgresql.jdbc.PgResultSet;

/**
 * Reads a value as the server prints it. Once a statement has run a few times the driver fetches some types in binary,
 * and its own text for those respells a point, and loses an array's bounds and a time's offset.
 */
public final class DriverText {
    private static final long MICROS_OF_DAY = 86_400_000_000L;

    private DriverText() {}

    public static @Nullable String read(ResultSet row, int at) throws SQLException {
        if (!row.isWrapperFor(PgResultSet.class)) {
            return row.getString(at);
        }
        PgResultSet result = row.unwrap(PgResultSet.class);
        if (((PGResultSetMetaData) result.getMetaData()).getFormat(at) != Field.BINARY_FORMAT) {
            return row.getString(at);
        }
        byte[] bytes = row.getBytes(at);
        if (bytes == null) {
            return null;
        }
        String text = spell(result.getColumnOID(at), ByteBuffer.wrap(bytes));
        return text != null ? text : row.getString(at);
    }

    /** For a domain, whose base type only the result knows. */
    static boolean lacksZone(ResultSet row, int at) throws SQLException {
        return row.isWrapperFor(PgResultSet.class)
                && row.unwrap(PgResultSet.class).getColumnOID(at) == Oid.TIMESTAMP;
    }

    /** Null for a type that the driver spells well enough. */
    private static @Nullable String spell(int type, ByteBuffer in) {
        return switch (type) {
            case Oid.INT2 -> Short.toString(in.getShort());
            case Oid.INT4 -> Integer.toString(in.getInt());
            case Oid.INT8 -> Long.toString(in.getLong());
            case Oid.OID -> Integer.toUnsignedString(in.getInt());
            case Oid.FLOAT4 -> Float.toString(in.getFloat());
            case Oid.FLOAT8 -> Double.toString(in.getDouble());
            case Oid.TEXT, Oid.VARCHAR -> StandardCharsets.UTF_8.decode(in).toString();
            case Oid.BYTEA -> "\\x" + HexFormat.of().formatHex(rest(in));
            case Oid.POINT -> point(in);
            case Oid.BOX -> point(in) + "," + point(in);
            case Oid.TIMETZ -> timeWithOffset(in.getLong(), in.getInt());
            case Oid.INT2_ARRAY,
                    Oid.INT4_ARRAY,
                    Oid.INT8_ARRAY,
                    Oid.OID_ARRAY,
                    Oid.FLOAT4_ARRAY,
                    Oid.FLOAT8_ARRAY,
                    Oid.TEXT_ARRAY,
                    Oid.VARCHAR_ARRAY,
                    Oid.BYTEA_ARRAY -> array(in);
            default -> null;
        };
    }

    private static String point(ByteBuffer in) {
        return "(" + coordinate(in.getDouble()) + "," + coordinate(in.getDouble()) + ")";
    }

    /** In the fewest digits that read back the same. */
    private static String coordinate(double number) {
        if (!Double.isFinite(number) || number == 0) {
            return Double.toString(number).replace(".0", "");
        }
        BigDecimal exact = new BigDecimal(number);
        BigDecimal shortest = exact.round(new MathContext(1));
        for (int digits = 2; shortest.doubleValue() != number; digits++) {
            shortest = exact.round(new MathContext(digits));
        }
        int exponent = shortest.precision() - shortest.scale() - 1;
        if (exponent >= -4 && exponent < 15) {
            return shortest.stripTrailingZeros().toPlainString();
        }
        return shortest.scaleByPowerOfTen(-exponent).stripTrailingZeros().toPlainString()
                + (exponent < 0 ? "e-" : "e+")
                + (Math.abs(exponent) < 10 ? "0" : "")
                + Math.abs(exponent);
    }

    private static String timeWithOffset(long micros, int secondsWest) {
        String time = micros == MICROS_OF_DAY
                ? "24:00:00"
                : DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofNanoOfDay(micros * 1000));
        String offset = secondsWest == 0
                ? "+00"
                : ZoneOffset.ofTotalSeconds(-secondsWest).getId();
        return time + (offset.endsWith(":00") ? offset.substring(0, offset.length() - 3) : offset);
    }

    private static String array(ByteBuffer in) {
        int[] lengths = new int[in.getInt()];
        int element = in.getInt(2 * Integer.BYTES);
        in.position(3 * Integer.BYTES);
        StringBuilder bounds = new StringBuilder();
        boolean fromOne = true;
        for (int i = 0; i < lengths.length; i++) {
            lengths[i] = in.getInt();
            int first = in.getInt();
            fromOne &= first == 1;
            bounds.append('[')
                    .append(first)
                    .append(':')
                    .append(first + lengths[i] - 1)
                    .append(']');
        }
        return lengths.length == 0 ? "{}" : (fromOne ? "" : bounds + "=") + items(in, element, lengths, 0);
    }

    private static String items(ByteBuffer in, int element, int[] lengths, int depth) {
        StringJoiner items = new StringJoiner(",", "{", "}");
        for (int i = 0; i < lengths[depth]; i++) {
            items.add(depth + 1 < lengths.length ? items(in, element, lengths, depth + 1) : item(in, element));
        }
        return items.toString();
    }

    private static String item(ByteBuffer in, int element) {
        int length = in.getInt();
        if (length < 0) {
            return "NULL";
        }
        String text = String.valueOf(spell(element, in.slice(in.position(), length)));
        in.position(in.position() + length);
        boolean bare = !text.isEmpty()
                && !text.equalsIgnoreCase("NULL")
                && text.chars().noneMatch(c -> "\"\\{}, \t\n\r\013\f".indexOf(c) >= 0);
        return bare ? text : ArrayText.quoted(text);
    }

    private static byte[] rest(ByteBuffer in) {
        byte[] bytes = new byte[in.remaining()];
        in.get(bytes);
        return bytes;
    }
}
