package dev.rubric.internal.value;

import dev.rubric.Bytes;
import dev.rubric.ErrorCodes;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.syntax.Limits;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URL;
import java.time.ZoneId;
import java.util.HexFormat;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Turns input into the Java type of one scalar or enum, exactly or not at all. */
public final class Cast {
    private static final int UUID_LENGTH = 36;

    private final ValueModel model;
    private final Scalar scalar;
    private final ZoneId zone;
    private final Limits limits;
    private final boolean strict;
    private final int secondDigits;
    private final boolean singlePrecision;
    private final BrokenRule wrongType;

    public Cast(ValueModel model, ZoneId zone, Limits limits, boolean strict) {
        this.model = model;
        this.scalar = model.stored();
        this.zone = zone;
        this.limits = limits;
        this.strict = strict;
        SqlType sqlType = model.sqlType();
        Integer digits = sqlType == null || sqlType.scalar().isEmpty() ? null : sqlType.firstModifier();
        this.secondDigits = digits == null ? Temporals.MICROS : Math.min(digits, Temporals.MICROS);
        this.singlePrecision = sqlType != null && sqlType.name().equals("float4");
        this.wrongType = BrokenRule.type(scalar.keyword());
    }

    /** The value, or a {@link UncastValue}. */
    public Object apply(Object given) {
        Object input = Values.isPlainScalar(given) || !(given instanceof CharSequence || given instanceof Character)
                ? given
                : given.toString();
        Object result = model.type() instanceof Type.Enumeration members ? member(members, input) : scalar(input);
        if (result == null || result instanceof BrokenRule) {
            return new UncastValue(
                    ValueFreezer.asGiven(given, limits), result == null ? wrongType : (BrokenRule) result);
        }
        return result;
    }

    /** A value wins over a name, so that casting twice changes nothing. */
    private Object member(Type.Enumeration enumeration, Object given) {
        Object input = given instanceof Enum<?> constant ? constant.name() : given;
        Object value = scalar(input);
        for (Object member : enumeration.members().values()) {
            if (value != null && Values.same(member, value)) {
                return member;
            }
        }
        Object named = input instanceof String name ? enumeration.members().get(name) : null;
        return named == null ? BrokenRule.notAllowed(model) : named;
    }

    /** The value; a {@link BrokenRule}; or null for the wrong type. */
    private @Nullable Object scalar(Object input) {
        return switch (scalar) {
            case INT -> whole(input);
            case FLOAT -> floating(input);
            case DECIMAL, MONEY -> decimal(input);
            case BOOL -> flag(input);
            case STRING, EMAIL, URL, PHONE, SLUG, ULID, ZIP -> text(input);
            case UUID -> uuid(input);
            case DATE -> model.lenient() ? Temporals.lenientDate(input, zone) : Temporals.date(input);
            case TIME -> Temporals.time(input, secondDigits);
            case DATETIME ->
                model.lenient()
                        ? Temporals.lenientInstant(input, zone, secondDigits)
                        : Temporals.instant(input, zone, strict, secondDigits);
            case BYTES -> bytes(input);
            case JSON, ANY -> throw new IllegalStateException("JSON is frozen, not cast");
        };
    }

    /** A {@code BigDecimal} within the limit on digits; a {@link BrokenRule}; or null. */
    private @Nullable Object number(Object input) {
        BigDecimal number = null;
        if (input instanceof Number given) {
            number = Numbers.exact(given);
        } else if (input instanceof String text && !strict) {
            String digits = text.strip();
            if (Numbers.isTooLong(digits.length(), limits)) {
                boolean numeric = digits.chars().allMatch(c -> c == '.' || c == '-' || (c >= '0' && c <= '9'));
                return numeric ? BrokenRule.tooManyDigits(limits.digits()) : null;
            }
            number = Numbers.parse(digits);
        }
        return number == null || limits.allows(number) ? number : BrokenRule.tooManyDigits(limits.digits());
    }

    private @Nullable Object whole(Object input) {
        if (input instanceof Long) {
            return input;
        } else if (input instanceof Integer small) {
            return small.longValue();
        }
        Long plain = input instanceof String text && !strict ? Numbers.plainLong(text) : null;
        if (plain != null) {
            return plain;
        }
        return number(input) instanceof BigDecimal number ? Numbers.whole(number) : null;
    }

    private @Nullable Object floating(Object input) {
        double value;
        if (input instanceof Double given) {
            value = given;
        } else if (number(input) instanceof BigDecimal number && (number.doubleValue() != 0 || number.signum() == 0)) {
            value = number.doubleValue();
        } else {
            return null;
        }
        if (!Double.isFinite(value)) {
            return null;
        } else if (singlePrecision && Float.isInfinite((float) value)) {
            return value < 0
                    ? BrokenRule.of(ErrorCodes.MIN_VALUE, "min", -Float.MAX_VALUE)
                    : BrokenRule.of(ErrorCodes.MAX_VALUE, "max", Float.MAX_VALUE);
        } else if (singlePrecision && Double.parseDouble(Float.toString((float) value)) != value) {
            return BrokenRule.tooManyDigits(6);
        }
        // Adding zero turns -0.0 into 0.0, which is all that jsonb can hold.
        return value + 0.0;
    }

    private @Nullable Object decimal(Object input) {
        Object read = number(input);
        if (!(read instanceof BigDecimal number)) {
            return read;
        }
        Integer precision = model.precision();
        Integer scale = model.scale();
        if (precision == null || scale == null) {
            return Numbers.plain(number);
        } else if (number.scale() > scale && number.stripTrailingZeros().scale() > scale) {
            return BrokenRule.of(ErrorCodes.PRECISION, "scale", scale);
        }
        BigDecimal scaled = number.setScale(scale, RoundingMode.UNNECESSARY);
        return scaled.precision() > precision
                ? BrokenRule.variant(ErrorCodes.PRECISION, "whole", Map.of("max", precision - scale))
                : Numbers.plain(scaled);
    }

    private @Nullable Object flag(Object input) {
        if (input instanceof Boolean || strict) {
            return input instanceof Boolean ? input : null;
        }
        String text = input instanceof String given
                ? given.strip()
                : input instanceof Number ? String.valueOf(whole(input)) : "";
        if (text.equals("1") || text.equalsIgnoreCase("true")) {
            return true;
        }
        return (text.equals("0") || text.equalsIgnoreCase("false")) ? false : null;
    }

    private @Nullable Object text(Object input) {
        if (input instanceof String) {
            return input;
        } else if (input instanceof Number && !strict) {
            Object read = number(input);
            return read instanceof BigDecimal number ? number.toPlainString() : read;
        }
        return null;
    }

    private static @Nullable Object uuid(Object input) {
        if (input instanceof String text) {
            return isUuid(text) ? UUID.fromString(text) : BrokenRule.format("uuid");
        }
        return input instanceof UUID ? input : null;
    }

    /** {@link UUID#fromString} alone would take {@code 1-1-1-1-1}. */
    static boolean isUuid(String text) {
        for (int i = 0; i < text.length() && i < UUID_LENGTH; i++) {
            boolean dash = i == 8 || i == 13 || i == 18 || i == 23;
            if (dash ? text.charAt(i) != '-' : !HexFormat.isHexDigit(text.charAt(i))) {
                return false;
            }
        }
        return text.length() == UUID_LENGTH;
    }

    private @Nullable Object bytes(Object input) {
        long size = input instanceof Bytes bytes
                ? bytes.length()
                : input instanceof byte[] array
                        ? array.length
                        : input instanceof String text ? text.length() / 4 * 3L - 2 : 0;
        if (size > limits.bytes()) {
            return ValueBudget.tooLarge(limits);
        } else if (input instanceof String text) {
            try {
                return Bytes.fromBase64(text);
            } catch (IllegalArgumentException notBase64) {
                return null;
            }
        }
        return input instanceof byte[] array ? Bytes.of(array) : input instanceof Bytes ? input : null;
    }
}
