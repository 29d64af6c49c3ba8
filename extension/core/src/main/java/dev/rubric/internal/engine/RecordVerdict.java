package dev.rubric.internal.engine;

import dev.rubric.internal.message.FieldError;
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
record RecordVerdict(
        boolean validated,
        boolean fieldsPassed,
        List<FieldError> errors,
        List<FieldError> warnings,
        Map<String, @Nullable Object> derived,
        List<FieldError> added) {
    static final RecordVerdict PENDING = new RecordVerdict(false, false, List.of(), List.of(), Map.of());
    static final RecordVerdict VALID = new RecordVerdict(true, true, List.of(), List.of(), Map.of());

    RecordVerdict(
            boolean validated,
            boolean fieldsPassed,
            List<FieldError> errors,
            List<FieldError> warnings,
            Map<String, @Nullable Object> derived) {
        this(validated, fieldsPassed, errors, warnings, derived, List.of());
    }

    static RecordVerdict failed(List<FieldError> errors, boolean fieldsPassed) {
        return new RecordVerdict(true, fieldsPassed, List.copyOf(errors), List.of(), Map.of());
    }

    /** With these errors in place of any at their paths. They are shown, but do not outlast validation for a write. */
    RecordVerdict showing(List<FieldError> more) {
        return new RecordVerdict(validated, fieldsPassed, replacing(errors, more), warnings, derived, added);
    }

    /** As {@link #showing}, for errors that must also refuse a write. */
    RecordVerdict adding(List<FieldError> more) {
        return more.isEmpty()
                ? this
                : new RecordVerdict(
                        validated, fieldsPassed, replacing(errors, more), warnings, derived, replacing(added, more));
    }

    private static List<FieldError> replacing(List<FieldError> old, List<FieldError> more) {
        Set<String> paths = more.stream().map(FieldError::field).collect(Collectors.toSet());
        return Stream.concat(old.stream().filter(error -> !paths.contains(error.field())), more.stream())
                .toList();
    }
}
