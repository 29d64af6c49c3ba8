package dev.rubric.internal.column;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.Bytes;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.SpecialValue;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.internal.value.Values;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A built-in type that has a Java type, or a domain over one that is not text. */
public final class ScalarColumn extends ColumnType {
    /** How the values are carried. A reader may use it to take them from the driver without their text. */
    public enum Form {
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

    private static final Set<String> NOT_FINITE = Set.of("NaN", "Infinity", "-Infinity");

    private final Form form;
    private final ZoneId zone;
    private final boolean domain;

    ScalarColumn(SqlType declared, Scalar scalar, ZoneId zone) {
        super(declared);
        this.form = formOf(scalar, declared.name());
        this.zone = zone;
        this.domain = declared.scalar().isEmpty();
    }

    /** For a constant of a built-in type. */
    public static ScalarColumn of(SqlType type, ZoneId zone) {
        return new ScalarColumn(type, type.scalar().orElse(Scalar.STRING), zone);
    }

    private static Form formOf(Scalar scalar, String type) {
        return switch (scalar) {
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

    public Form form() {
        return form;
    }

    /** A domain's base type is not known, so only {@link #parse} reads its values rightly. */
    public boolean isDomain() {
        return domain;
    }

    @Override
    String ordinaryText(Object value) {
        return switch (form) {
            case INSTANT -> TemporalText.withOffset((Instant) value, domain ? zone : ZoneOffset.UTC);
            case LOCAL_INSTANT -> TemporalText.local((Instant) value, zone);
            case BYTES -> hexText((Bytes) value);
            case JSON -> Json.write(value);
            default -> Values.text(value);
        };
    }

    @Override
    public Object parse(String text) {
        return switch (form) {
            case INTEGER -> Long.valueOf(text);
            case DOUBLE, SINGLE -> slotOf(Double.valueOf(text));
            case DECIMAL -> NOT_FINITE.contains(text) ? new SpecialValue(text, null) : new BigDecimal(text);
            case BOOLEAN -> text.startsWith("t");
            case TEXT -> text;
            // With no length it pads nothing, so its spaces are data.
            case PADDED_TEXT -> declared().length() == null ? text : unpadded(text);
            case UUID -> UUID.fromString(text);
            case DATE -> slotOf(TemporalText.date(text));
            case TIME -> slotOf(text.startsWith("24:") ? LocalTime.MAX : LocalTime.parse(text));
            case INSTANT, LOCAL_INSTANT -> slotOf(TemporalText.timestamp(text));
            case BYTES -> bytes(text);
            case JSON -> json(text);
        };
    }

    /** JSON is special if it is nested too deeply to read, or has half a surrogate pair, which UTF-8 cannot carry. */
    private static Object json(String text) {
        Object value = requireNonNullElse(Json.readStored(text), SpecialValue.JSON_NULL);
        boolean halfPair = (text.contains("\\ud") || text.contains("\\uD"))
                && !StandardCharsets.UTF_8.newEncoder().canEncode(Json.write(value));
        return value instanceof UncastValue || halfPair ? new SpecialValue(text, null) : value;
    }

    /**
     * What a slot holds for a value as the driver gives it: a number, a date, a time, or a timestamp with or without an
     * offset. The driver gives the infinities and 24:00 as the extremes of their Java types.
     */
    public Object slotOf(Object read) {
        if (read instanceof Double number) {
            boolean negativeZero = number.equals(-0.0);
            return Double.isFinite(number) && !negativeZero ? read : new SpecialValue(number.toString(), number);
        }
        return read instanceof Temporal temporal ? TemporalText.slotOf(temporal, zone) : read;
    }

    @Override
    public @Nullable SpecialValue special(String text) {
        boolean spelled = switch (form) {
            case DOUBLE, SINGLE -> NOT_FINITE.contains(text) || text.equals("-0.0");
            case DECIMAL -> NOT_FINITE.contains(text);
            case TIME -> text.equals(TemporalText.END_OF_DAY);
            case DATE, INSTANT, LOCAL_INSTANT -> TemporalText.isServerSpelling(text, form != Form.DATE);
            default -> false;
        };
        try {
            return spelled && parse(text) instanceof SpecialValue special ? special : null;
        } catch (DateTimeException noSuchDay) {
            return null;
        }
    }

    /** It also takes a number or a flag for a column of another type, as a predicate may compare them. */
    @Override
    public String literal(Object value) {
        String type = declared().name();
        if (form == Form.JSON || value instanceof SpecialValue || (domain && value instanceof Instant)) {
            return SqlText.quoted(text(value)) + "::" + type;
        } else if (value instanceof Double) {
            return SqlText.quoted(value.toString()) + "::" + type;
        } else if (value instanceof Boolean || value instanceof Number) {
            return Values.text(value);
        } else if (value instanceof String text) {
            return SqlText.quoted(text);
        } else if (value instanceof Bytes bytes) {
            return SqlText.quoted(hexText(bytes)) + "::bytea";
        } else if (value instanceof Instant instant && form == Form.LOCAL_INSTANT) {
            return SqlText.quoted(LocalDateTime.ofInstant(instant, zone).toString()) + "::timestamp";
        }
        return SqlText.quoted(Values.text(value)) + "::" + type;
    }

    @Override
    public String comparable(String expression) {
        return form == Form.JSON && !declared().name().equals("jsonb") ? "(" + expression + ")::jsonb" : expression;
    }

    @Override
    boolean alike(Object left, Object right) {
        return switch (form) {
            case JSON -> Values.fingerprint(left).equals(Values.fingerprint(right));
            case PADDED_TEXT -> parse((String) left).equals(parse((String) right));
            case DECIMAL -> Values.same(left, right);
            default -> false;
        };
    }

    @Override
    String ordinaryIdentity(Object value) {
        return switch (form) {
            case JSON, DECIMAL -> Values.fingerprint(value);
            case PADDED_TEXT -> unpadded((String) value);
            case TEXT ->
                declared().name().equals("citext") ? ((String) value).toLowerCase(Locale.ROOT) : (String) value;
            default -> ordinaryText(value);
        };
    }

    @Override
    public boolean isJudgedByDatabase() {
        return domain;
    }

    private static String unpadded(String text) {
        int end = text.length();
        while (end > 0 && text.charAt(end - 1) == ' ') {
            end--;
        }
        return text.substring(0, end);
    }

    private static String hexText(Bytes bytes) {
        return "\\x" + HexFormat.of().formatHex(bytes.toByteArray());
    }

    /** In either spelling that {@code bytea_output} offers. */
    private static Bytes bytes(String text) {
        if (text.startsWith("\\x")) {
            return Bytes.of(HexFormat.of().parseHex(text, 2, text.length()));
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int at = 0; at < text.length(); at++) {
            if (text.charAt(at) != '\\' || text.charAt(++at) == '\\') {
                bytes.write(text.charAt(at));
            } else {
                bytes.write(Integer.parseInt(text, at, at + 3, 8));
                at += 2;
            }
        }
        return Bytes.of(bytes.toByteArray());
    }
}
