package dev.rubric.jpa.internal.store;

import dev.rubric.InvalidRecordException;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.FieldError;
import dev.rubric.internal.engine.Hook;
import dev.rubric.jpa.internal.entity.EntityMapping;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * The order of validation and hooks around a write.
 *
 * @param hooks those that this kind of write runs
 */
record Lifecycle(InFlight inFlight, EntityMapping mapping, Set<Hook> hooks) {
    static final Set<Hook> ALL = Set.of(Hook.values());

    /** A save cannot know beforehand whether it creates or updates. */
    static final Set<Hook> OF_SAVE = Set.of(
            Hook.BEFORE_VALIDATION,
            Hook.AFTER_VALIDATION,
            Hook.BEFORE_SAVE,
            Hook.AFTER_SAVE,
            Hook.AFTER_COMMIT,
            Hook.AFTER_ROLLBACK);

    static final Set<Hook> NONE = Set.of();

    boolean has(Hook hook) {
        return hooks.contains(hook) && mapping.schema().hasHooks(hook);
    }

    ArrayRecord run(Hook hook, ArrayRecord record) {
        return hooks.contains(hook) ? inFlight.run(mapping, hook, record) : record;
    }

    /** Refuses a patch for what can be seen without its row, unless a hook may yet mend it. */
    void screen(ArrayRecord patch) {
        List<FieldError> errors = has(Hook.BEFORE_VALIDATION) ? List.of() : patch.suppliedFieldErrors();
        if (!errors.isEmpty()) {
            throw new InvalidRecordException(mapping.schema().name(), errors);
        }
    }

    /** Everything before the SQL. Returns the valid record to write. */
    ArrayRecord before(ArrayRecord record, boolean creating) {
        return before(record, creating, whole -> validate(whole, creating));
    }

    /** As {@link #before}, for a stored row with a patch laid over it, which answers only for what it changes. */
    ArrayRecord beforePatch(ArrayRecord patched) {
        return before(patched, false, whole -> whole.validateChanges().orThrow());
    }

    @SuppressWarnings("ReferenceEquality") // The very record that was validated need not be again.
    private ArrayRecord before(ArrayRecord record, boolean creating, UnaryOperator<ArrayRecord> validate) {
        ArrayRecord valid = validate.apply(run(Hook.BEFORE_VALIDATION, record));
        run(Hook.AFTER_VALIDATION, valid);
        ArrayRecord last = run(creating ? Hook.BEFORE_CREATE : Hook.BEFORE_UPDATE, run(Hook.BEFORE_SAVE, valid));
        return last == valid ? valid : validate.apply(last);
    }

    void after(ArrayRecord saved, boolean created) {
        run(created ? Hook.AFTER_CREATE : Hook.AFTER_UPDATE, saved);
        run(Hook.AFTER_SAVE, saved);
    }

    /** A new row has no stored values to stand in for those that a projection left out. */
    private ArrayRecord validate(ArrayRecord record, boolean creating) {
        return (creating && record.isPartial() ? mapping.schema().record(record.data()) : record)
                .validateNow(false)
                .orThrow();
    }
}
