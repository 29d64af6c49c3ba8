package dev.rubric.internal.value;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A broken rule, before it is placed on a field.
 *
 * @param key that of its message in the bundle
 * @param text an application's own message, used when no bundle has it as a key
 */
public record Breach(
        String code,
        String key,
        Map<String, Object> parameters,
        @Nullable String text) implements Serializable {
    public static final Breach REQUIRED = of(ErrorCodes.REQUIRED);
    public static final Breach UNIQUE = of(ErrorCodes.UNIQUE);
    public static final Breach UNIQUE_ITEMS = of(ErrorCodes.UNIQUE_ITEMS);
    public static final Breach BAD_CHARACTERS = variant(ErrorCodes.FORMAT, "characters", Map.of());

    public static Breach of(String code) {
        return new Breach(code, code, Map.of(), null);
    }

    public static Breach of(String code, String parameter, Object value) {
        return new Breach(code, code, Map.of(parameter, value), null);
    }

    /** A breach whose message is the bundle's {@code CODE.variant}. */
    public static Breach variant(String code, String variant, Map<String, Object> parameters) {
        return new Breach(code, code + "." + variant, parameters, null);
    }

    public static Breach worded(String code, String message) {
        return new Breach(code, message, Map.of(), message);
    }

    public static Breach type(String type) {
        return of(ErrorCodes.TYPE, "type", type);
    }

    public static Breach format(String format) {
        return of(ErrorCodes.FORMAT, "type", format);
    }

    public static Breach notAmong(Collection<?> values) {
        return of(ErrorCodes.ENUM, "values", List.copyOf(values));
    }

    /** A field points to no row of the target. */
    public static Breach reference(String target) {
        return of(ErrorCodes.REFERENCE, "target", target);
    }

    /** A row cannot go while rows of another schema point to it. */
    public static Breach referencedBy(String referrer) {
        return variant(ErrorCodes.REFERENCE, "inUse", Map.of("by", referrer));
    }

    public static Breach tooManyDigits(int max) {
        return variant(ErrorCodes.PRECISION, "digits", Map.of("max", max));
    }

    /** What a value below its {@code min} breaks, in Java and in the database alike. */
    public static Breach below(ValueModel value, ValueModel.Bound min) {
        return bound(value, min, "min", ErrorCodes.MIN_ITEMS, ErrorCodes.MIN_LENGTH, ErrorCodes.MIN_VALUE);
    }

    public static Breach above(ValueModel value, ValueModel.Bound max) {
        return bound(value, max, "max", ErrorCodes.MAX_ITEMS, ErrorCodes.MAX_LENGTH, ErrorCodes.MAX_VALUE);
    }

    /** What a value outside {@link ValueModel#allowed} breaks. */
    public static Breach notAllowed(ValueModel value) {
        return value.oneOf().isEmpty() && value.type() instanceof Type.Enumeration enumeration
                ? notAmong(enumeration.members().keySet())
                : notAmong(value.oneOf());
    }

    private static Breach bound(
            ValueModel value, ValueModel.Bound bound, String side, String items, String length, String magnitude) {
        Map<String, Object> parameters = Map.of(side, bound.value());
        if (value.type() == Scalar.BYTES) {
            return variant(length, "bytes", parameters);
        } else if (value.isSized()) {
            return of(value.type() instanceof Type.ListOf ? items : length, side, bound.value());
        }
        return bound.exclusive() ? variant(magnitude, "exclusive", parameters) : of(magnitude, side, bound.value());
    }
}
