package dev.rubric.internal.engine;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What validation found.
 *
 * @param fieldsPassed whether the rules on the whole record were run
 * @param derived the derived fields, once the record is valid
 * @param added the errors that the application added, which no rule would find again
 */
record Verdict(
        boolean validated,
        boolean fieldsPassed,
        List<FieldError> errors,
        List<FieldError> warnings,
        Map<String, @Nullable Object> derived,
        List<FieldError> added) {
    static final Verdict PENDING = new Verdict(false, false, List.of(), List.of(), Map.of());
    static final Verdict VALID = new Verdict(true, true, List.of(), List.of(), Map.of());

    Verdict(
            boolean validated,
            boolean fieldsPassed,
            List<FieldError> errors,
            List<FieldError> warnings,
            Map<String, @Nullable Object> derived) {
        this(validated, fieldsPassed, errors, warnings, derived, List.of());
    }

    static Verdict failed(List<FieldError> errors, boolean fieldsPassed) {
        return new Verdict(true, fieldsPassed, List.copyOf(errors), List.of(), Map.of());
    }

    /** With these errors in place of any at their paths. They are shown, but do not outlast validation for a write. */
    Verdict showing(List<FieldError> more) {
        return new Verdict(validated, fieldsPassed, replacing(errors, more), warnings, derived, added);
    }

    /** As {@link #showing}, for errors that must also refuse a write. */
    Verdict adding(List<FieldError> more) {
        return more.isEmpty()
                ? this
                : new Verdict(
                        validated, fieldsPassed, replacing(errors, more), warnings, derived, replacing(added, more));
    }

    private static List<FieldError> replacing(List<FieldError> old, List<FieldError> more) {
        Set<String> paths = more.stream().map(FieldError::field).collect(Collectors.toSet());
        return Stream.concat(old.stream().filter(error -> !paths.contains(error.field())), more.stream())
                .toList();
    }
}
