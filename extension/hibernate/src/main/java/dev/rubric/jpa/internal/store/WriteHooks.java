package dev.rubric.jpa.internal.store;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.Hook;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.change.InputReader;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.TenantPolicy;
import dev.rubric.jpa.internal.entity.EntityMapping;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The order of validation and hooks around a write. None of it throws for a record that is invalid.
 *
 * @param enabled those that this kind of write runs
 */
record WriteHooks(RunningHooks running, EntityMapping mapping, Set<Hook> enabled) {
    static final Set<Hook> ALL = Set.of(Hook.values());

    /** A save cannot know beforehand whether it creates or updates, unless it reads the row first. */
    static final Set<Hook> OF_SAVE = Set.of(
            Hook.BEFORE_VALIDATION,
            Hook.AFTER_VALIDATION,
            Hook.BEFORE_SAVE,
            Hook.AFTER_SAVE,
            Hook.AFTER_COMMIT,
            Hook.AFTER_ROLLBACK);

    /** Finds the live row that a record names, as a record. */
    interface RowLookup {
        @Nullable
        ArrayRecord find(ArrayRecord record);
    }

    /**
     * A record after its before-hooks.
     *
     * @param record what the caller supplied, with what the hooks changed
     * @param whole as the hooks left it, validated
     * @param stored the row that it was laid over, or null
     */
    record Prepared(
            ArrayRecord record, ArrayRecord whole, @Nullable ArrayRecord stored) {}

    boolean has(Hook hook) {
        return enabled.contains(hook) && mapping.schema().hasHooks(hook);
    }

    /** Whether any hook runs before an insert or an update. */
    boolean runBefore() {
        return has(Hook.BEFORE_VALIDATION)
                || has(Hook.AFTER_VALIDATION)
                || has(Hook.BEFORE_SAVE)
                || has(Hook.BEFORE_CREATE)
                || has(Hook.BEFORE_UPDATE);
    }

    ArrayRecord run(Hook hook, ArrayRecord record) {
        return enabled.contains(hook) ? running.run(mapping, hook, record) : record;
    }

    /** What is wrong with a patch that can be seen without its row, unless a hook may yet fix it. */
    List<FieldError> screen(ArrayRecord patch) {
        List<FieldError> errors = has(Hook.BEFORE_VALIDATION) ? List.of() : patch.suppliedFieldErrors();
        if (errors.isEmpty()) {
            return errors;
        }
        return mapping.layout().storedValues().certainFaults(InputReader.faulty(patch, errors));
    }

    ArrayRecord laidOver(ArrayRecord stored, ArrayRecord patch) {
        return mapping.layout().storedValues().laidOver(stored, patch);
    }

    /** Everything before the SQL of an insert. Returns the record to write, or one with errors. */
    ArrayRecord beforeInsert(ArrayRecord record) {
        return validateNew(run(Hook.BEFORE_VALIDATION, record));
    }

    private ArrayRecord validateNew(ArrayRecord record) {
        return validate(
                record, Hook.BEFORE_CREATE, whole -> InputReader.asNew(whole).validateNow(false));
    }

    /** As {@link #beforeInsert}, for a whole record that was read. */
    ArrayRecord beforeUpdate(ArrayRecord read) {
        return validate(run(Hook.BEFORE_VALIDATION, read), Hook.BEFORE_UPDATE, whole -> whole.validateNow(false));
    }

    /** As {@link #beforeInsert}, for a stored row with a patch laid over it, which answers only for what it changes. */
    ArrayRecord beforePatch(ArrayRecord patched) {
        return validate(run(Hook.BEFORE_VALIDATION, patched), Hook.BEFORE_UPDATE, ArrayRecord::validateChanges);
    }

    /** For a record that is laid over the row of its key if there is one, and else inserted. */
    Prepared beforeSave(ArrayRecord record, TableSpec.Key key, RowLookup lookup) {
        if (!TenantPolicy.faults(mapping.layout(), record).isEmpty()) {
            // It names no row of this tenant, and may well be a patch.
            return new Prepared(record, record.validateNow(true), null);
        }
        ArrayRecord stored = lookup.find(record);
        if (stored != null) {
            return over(stored, record, beforePatch(laidOver(stored, record)));
        }
        ArrayRecord normal = run(Hook.BEFORE_VALIDATION, record);
        // A hook that tidies the key may lead to a row after all.
        boolean sameKey = key.columns().stream()
                .map(TableLayout::index)
                .allMatch(i -> Objects.equals(record.slot(i), normal.slot(i)));
        stored = sameKey ? null : lookup.find(normal);
        if (stored != null) {
            return over(
                    stored,
                    normal,
                    validate(laidOver(stored, normal), Hook.BEFORE_UPDATE, ArrayRecord::validateChanges));
        }
        ArrayRecord whole = validateNew(normal);
        return new Prepared(whole, whole, null);
    }

    Prepared over(ArrayRecord stored, ArrayRecord record, ArrayRecord hooked) {
        return new Prepared(withChanges(record, laidOver(stored, record), hooked), hooked, stored);
    }

    /** Hooks see the whole row, but only what they change joins the fields that the caller supplied. */
    static ArrayRecord withChanges(ArrayRecord record, ArrayRecord shown, ArrayRecord hooked) {
        ArrayRecord ready = record;
        for (int i = 0; i < record.schema().compiledFields().size(); i++) {
            if (hooked.isSupplied(i) && !Objects.equals(shown.slot(i), hooked.slot(i))) {
                ready = ready.withValue(i, hooked.slot(i));
            }
        }
        return ready;
    }

    @SuppressWarnings("ReferenceEquality") // The very record that was validated need not be again.
    private ArrayRecord validate(ArrayRecord record, Hook last, UnaryOperator<ArrayRecord> rules) {
        ArrayRecord valid = rules.apply(record);
        if (!valid.fieldErrors().isEmpty()) {
            return valid;
        }
        run(Hook.AFTER_VALIDATION, valid);
        ArrayRecord hooked = run(last, run(Hook.BEFORE_SAVE, valid));
        return hooked == valid ? valid : rules.apply(hooked);
    }

    /** Runs the hooks that follow a change. */
    void after(RowChange change, ArrayRecord saved) {
        if (change.deletes()) {
            run(Hook.AFTER_DESTROY, saved);
        } else {
            run(change.before() == null ? Hook.AFTER_CREATE : Hook.AFTER_UPDATE, saved);
            run(Hook.AFTER_SAVE, saved);
        }
    }

    /** Whether any hook follows a change, now or at the end of the transaction. */
    boolean runAfter() {
        return has(Hook.AFTER_CREATE)
                || has(Hook.AFTER_UPDATE)
                || has(Hook.AFTER_SAVE)
                || has(Hook.AFTER_DESTROY)
                || followOutcome();
    }

    boolean followOutcome() {
        return has(Hook.AFTER_COMMIT) || has(Hook.AFTER_ROLLBACK);
    }
}
