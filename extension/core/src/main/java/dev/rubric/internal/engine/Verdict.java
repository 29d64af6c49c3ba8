package dev.rubric.internal.engine;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What validation found.
 *
 * @param fieldsPassed whether the rules on the whole record were run
 * @param derived the derived fields, once the record is valid
 */
record Verdict(
        boolean validated,
        boolean fieldsPassed,
        List<FieldError> errors,
        List<FieldError> warnings,
        Map<String, @Nullable Object> derived) {
    static final Verdict PENDING = new Verdict(false, false, List.of(), List.of(), Map.of());
    static final Verdict VALID = new Verdict(true, true, List.of(), List.of(), Map.of());

    static Verdict failed(List<FieldError> errors, boolean fieldsPassed) {
        return new Verdict(true, fieldsPassed, List.copyOf(errors), List.of(), Map.of());
    }

    Verdict withErrors(List<FieldError> replaced) {
        return new Verdict(validated, fieldsPassed, List.copyOf(replaced), warnings, derived);
    }
}
