package dev.rubric.forms;

import dev.rubric.ValueDescriptor;
import dev.rubric.ValueType;
import dev.rubric.internal.bridge.CanonicalValues;
import dev.rubric.internal.bridge.SpecialValues;
import dev.rubric.internal.bridge.UncastValues;
import dev.rubric.internal.bridge.ValueReader;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Values as controls hold them, and back. Both directions are the same in every locale. */
final class ControlText {
    private ControlText() {}

    static String of(@Nullable Object value, ValueDescriptor model, ValueReader reader) {
        if (value == null) {
            return "";
        } else if (UncastValues.isUncast(value)) {
            Object given = UncastValues.given(value);
            return given instanceof String typed ? typed : CanonicalValues.json(given);
        } else if (SpecialValues.isSpecial(value)) {
            return CanonicalValues.text(value);
        } else if (model.baseType().isJson()) {
            return CanonicalValues.json(value);
        } else if (model.type() == ValueType.ENUM) {
            return model.members().entrySet().stream()
                    .filter(member -> member.getValue().equals(value))
                    .map(Map.Entry::getKey)
                    .findFirst()
                    .orElse(CanonicalValues.text(value));
        } else if (value instanceof Instant instant) {
            // Browsers take no finer time than a millisecond.
            return instant.atZone(reader.zone())
                    .toLocalDateTime()
                    .truncatedTo(ChronoUnit.MILLIS)
                    .toString();
        } else if (value instanceof LocalTime time) {
            return time.truncatedTo(ChronoUnit.MILLIS).toString();
        } else if (value instanceof BigDecimal amount && model.type() == ValueType.MONEY) {
            BigDecimal bare = amount.stripTrailingZeros();
            return bare.setScale(Math.max(2, bare.scale())).toPlainString();
        }
        return CanonicalValues.text(value);
    }

    /** The input that a control's text stands for. Text that does not fit is returned for validation to refuse. */
    static @Nullable Object read(String text, ValueDescriptor model, ValueReader reader) {
        if (!model.coercers().isEmpty()) {
            return text;
        }
        return readByType(text, model, reader);
    }

    /** As {@link #read}, where no coercer is to see the text. */
    static @Nullable Object readByType(String text, ValueDescriptor model, ValueReader reader) {
        Object member = model.members().get(text);
        if (member != null) {
            return member;
        } else if (model.baseType().isJson()) {
            Object parsed = reader.json(text);
            return UncastValues.isUncast(parsed) && model.type() == ValueType.ANY ? text : parsed;
        } else if (model.type() == ValueType.BOOL && text.equals("on")) {
            return true;
        } else if (model.isStrict()) {
            // A form has only text, so strictness about types cannot apply to it.
            Object cast = reader.cast(model, text);
            return UncastValues.isUncast(cast) ? text : cast;
        }
        return text;
    }

    /** Whether a control that showed this value came back untouched. */
    static boolean isUnchanged(String text, @Nullable Object value, ValueDescriptor model, ValueReader reader) {
        String shown = of(value, model, reader).replace("\r\n", "\n").replace('\r', '\n');
        if (value == null || UncastValues.isUncast(value)) {
            return false;
        } else if (text.equals(shown)) {
            return true;
        }
        // A browser spells a time its own way: without trailing zeros, or with seconds.
        return model.baseType().isTemporal()
                && !SpecialValues.isSpecial(value)
                && shown.equals(of(reader.cast(model, text), model, reader));
    }
}
