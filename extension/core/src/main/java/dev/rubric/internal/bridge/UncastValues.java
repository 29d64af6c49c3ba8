package dev.rubric.internal.bridge;

import dev.rubric.ErrorCodes;
import dev.rubric.Schema;
import dev.rubric.ValidationError;
import dev.rubric.ValueType;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.UncastValue;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes and reads the stand-ins for input that could not be cast. As input, one fails its field or its record. */
public final class UncastValues {
    private UncastValues() {}

    public static Object worded(@Nullable Object given, String code, String message) {
        return new UncastValue(given, BrokenRule.worded(code, message));
    }

    /** It fails with {@code TYPE}, and a message that names the type, such as {@code record}. */
    public static Object notA(String type, @Nullable Object given) {
        return new UncastValue(given, BrokenRule.type(type));
    }

    public static Object notA(ValueType type, @Nullable Object given) {
        return notA(Scalar.valueOf(type.name()).keyword(), given);
    }

    /** For a field that the input names twice. */
    public static Object repeated(@Nullable Object given) {
        return new UncastValue(given, BrokenRule.variant(ErrorCodes.TYPE, "twice", Map.of()));
    }

    public static boolean isUncast(@Nullable Object value) {
        return value instanceof UncastValue;
    }

    /** Whether it stands for text that is not well-formed JSON. */
    public static boolean isMalformedJson(@Nullable Object value) {
        return value instanceof UncastValue uncast && uncast.brokenRule().key().equals("TYPE.json");
    }

    /** What a stand-in was given as; any other value as it is. */
    public static @Nullable Object given(@Nullable Object value) {
        return UncastValue.unwrap(value);
    }

    /** The error of a stand-in for a schema's whole input. */
    public static ValidationError error(Schema schema, Object uncast) {
        return CompiledSchema.of(schema).fieldError("", ((UncastValue) uncast).brokenRule(), null);
    }
}
