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
public record BrokenRule(
        String code,
        String key,
        Map<String, Object> parameters,
        @Nullable String text) implements Serializable {
    public static final BrokenRule REQUIRED = of(ErrorCodes.REQUIRED);
    public static final BrokenRule UNIQUE = of(ErrorCodes.UNIQUE);
    public static final BrokenRule UNIQUE_ITEMS = of(ErrorCodes.UNIQUE_ITEMS);
    public static final BrokenRule BAD_CHARACTERS = variant(ErrorCodes.FORMAT, "characters", Map.of());

    public static BrokenRule of(String code) {
        return new BrokenRule(code, code, Map.of(), null);
    }

    public static BrokenRule of(String code, String parameter, Object value) {
        return new BrokenRule(code, code, Map.of(parameter, value), null);
    }

    /** A broken rule whose message is the bundle's {@code CODE.variant}. */
    public static BrokenRule variant(String code, String variant, Map<String, Object> parameters) {
        return new BrokenRule(code, code + "." + variant, parameters, null);
    }

    public static BrokenRule worded(String code, String message) {
        return new BrokenRule(code, message, Map.of(), message);
    }

    public static BrokenRule type(String type) {
        return of(ErrorCodes.TYPE, "type", type);
    }

    public static BrokenRule format(String format) {
        return of(ErrorCodes.FORMAT, "type", format);
    }

    public static BrokenRule notAmong(Collection<?> values) {
        return of(ErrorCodes.ENUM, "values", List.copyOf(values));
    }

    /** A field points to no row of the target. */
    public static BrokenRule reference(String target) {
        return of(ErrorCodes.REFERENCE, "target", target);
    }

    /** A row cannot go while rows of another schema point to it. */
    public static BrokenRule referencedBy(String referrer) {
        return variant(ErrorCodes.REFERENCE, "inUse", Map.of("by", referrer));
    }

    public static BrokenRule tooManyDigits(int max) {
        return variant(ErrorCodes.PRECISION, "digits", Map.of("max", max));
    }

    /** What a value below its {@code min} breaks, in Java and in the database alike. */
    public static BrokenRule below(ValueModel value, ValueModel.Bound min) {
        return bound(value, min, "min", ErrorCodes.MIN_ITEMS, ErrorCodes.MIN_LENGTH, ErrorCodes.MIN_VALUE);
    }

    public static BrokenRule above(ValueModel value, ValueModel.Bound max) {
        return bound(value, max, "max", ErrorCodes.MAX_ITEMS, ErrorCodes.MAX_LENGTH, ErrorCodes.MAX_VALUE);
    }

    /** What a value outside {@link ValueModel#allowed} breaks. */
    public static BrokenRule notAllowed(ValueModel value) {
        return value.oneOf().isEmpty() && value.type() instanceof Type.Enumeration enumeration
                ? notAmong(enumeration.members().keySet())
                : notAmong(value.oneOf());
    }

    private static BrokenRule bound(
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
