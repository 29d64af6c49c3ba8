package dev.rubric.forms;

import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.Settings;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.internal.value.Values;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Values as controls hold them, and back. Both directions are the same in every locale. */
final class ControlText {
    private ControlText() {}

    static String of(@Nullable Object value, ValueModel model, Settings settings) {
        if (value == null) {
            return "";
        } else if (value instanceof UncastValue uncast) {
            return uncast.given() instanceof String typed ? typed : Json.write(uncast.given());
        } else if (model.stored().isJson()) {
            return Json.write(value);
        } else if (model.type() instanceof Type.Enumeration enumeration) {
            return enumeration.members().entrySet().stream()
                    .filter(member -> member.getValue().equals(value))
                    .map(Map.Entry::getKey)
                    .findFirst()
                    .orElse(Values.text(value));
        } else if (value instanceof Instant instant) {
            // Browsers take no finer time than a millisecond.
            return instant.atZone(settings.zone())
                    .toLocalDateTime()
                    .truncatedTo(ChronoUnit.MILLIS)
                    .toString();
        } else if (value instanceof LocalTime time) {
            return time.truncatedTo(ChronoUnit.MILLIS).toString();
        } else if (value instanceof BigDecimal amount && model.type() == Scalar.MONEY) {
            BigDecimal bare = amount.stripTrailingZeros();
            return bare.setScale(Math.max(2, bare.scale())).toPlainString();
        }
        return Values.text(value);
    }

    /** The input that a control's text stands for. Text that does not fit is returned for validation to refuse. */
    static Object read(String text, ValueModel model, Settings settings) {
        if (model.type() instanceof Type.Enumeration enumeration) {
            Object member = enumeration.members().get(text);
            if (member != null && model.coercers().isEmpty()) {
                return member;
            }
        }
        if (!model.coercers().isEmpty()) {
            return text;
        } else if (model.stored().isJson()) {
            Object parsed = Json.read(text, settings.limits());
            return parsed == null ? "" : parsed instanceof UncastValue && model.type() == Scalar.ANY ? text : parsed;
        } else if (model.type() == Scalar.BOOL && text.equals("on")) {
            return true;
        } else if (model.strict()) {
            // A form has only text, so strictness about types cannot apply to it.
            Object cast = settings.cast(ValueModel.of(model.type())).apply(text);
            return cast instanceof UncastValue ? text : cast;
        }
        return text;
    }

    /** Whether a control that showed this value came back untouched. */
    static boolean isUnchanged(String text, @Nullable Object value, ValueModel model, Settings settings) {
        String shown = of(value, model, settings).replace("\r\n", "\n").replace('\r', '\n');
        if (value == null || value instanceof UncastValue) {
            return false;
        } else if (text.equals(shown)) {
            return true;
        }
        // A browser spells a time its own way: without trailing zeros, or with seconds.
        return model.stored().isTemporal()
                && shown.equals(of(settings.cast(ValueModel.of(model.type())).apply(text), model, settings));
    }
}
