package dev.rubric.internal.engine;

import dev.rubric.ErrorCodes;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.syntax.Limits;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.FrozenList;
import dev.rubric.internal.value.ValueFreezer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Runs a schema's rules on a record: every field, then the checks, then the derived fields. */
final class RecordValidator {
    private RecordValidator() {}

    /** All but the asynchronous rules. A partial pass leaves out the fields that were not supplied. */
    static ArrayRecord validate(ArrayRecord record, boolean partial) {
        return validate(record, partial, false);
    }

    /** With {@code trustStored}, a field that is as it was read passes its own rules unseen. */
    static ArrayRecord validate(ArrayRecord record, boolean partial, boolean trustStored) {
        CompiledSchema schema = record.schema();
        if (record.unreadable()) {
            return record;
        }
        FieldSlots slots = record.slots();
        List<FieldError> errors = new ArrayList<>();
        List<CompiledField> fields = schema.compiledFields();
        boolean copied = false;
        boolean complete = true;
        for (int i = 0; i < fields.size(); i++) {
            if (slots.presence()[i] == FieldSlots.INHERITED) {
                continue;
            } else if (partial && !record.isSupplied(i)) {
                complete = false;
                continue;
            } else if (trustStored && !record.isChanged(i)) {
                continue;
            }
            Object slot = slots.values()[i];
            Object checked = fields.get(i).check(slot, errors);
            if (checked != slot) {
                slots = copied ? slots : new FieldSlots(slots.values().clone(), slots.presence(), slots.children());
                copied = true;
                slots.values()[i] = checked;
            }
        }
        if (!errors.isEmpty()) {
            return record.with(slots, RecordVerdict.failed(errors, false));
        }
        ArrayRecord passed = record.with(slots, RecordVerdict.VALID);
        if (!schema.hasRecordRules()) {
            return passed;
        }
        checkWhole(passed, complete, errors);
        if (!errors.isEmpty()) {
            return record.with(slots, RecordVerdict.failed(errors, complete));
        }
        return complete
                ? derive(passed)
                : record.with(slots, new RecordVerdict(true, false, List.of(), List.of(), Map.of()));
    }

    /** Of an incomplete record, only the checks whose fields were all supplied can be judged. */
    static void checkWhole(ArrayRecord record, boolean complete, List<FieldError> errors) {
        CompiledSchema schema = record.schema();
        for (SchemaModel.Check check : schema.model().checks()) {
            boolean known = complete || check.condition().fields().allMatch(record::isSupplied);
            if (known && Boolean.FALSE.equals(ConditionEvaluator.test(check.condition(), record))) {
                errors.add(failed(schema, check.field(), check.message()));
            }
        }
        for (AttachedBehaviour.Ensure<Predicate<SchemaRecord>> ensure : schema.attached().ensures) {
            if (complete && !AttachedBehaviour.passes(ensure.test(), record)) {
                errors.add(failed(schema, ensure.field(), ensure.message()));
            }
        }
    }

    private static FieldError failed(CompiledSchema schema, String field, String message) {
        return schema.fieldError(field, BrokenRule.worded(ErrorCodes.CHECK, message), null);
    }

    /** Each derived field sees those before it. */
    static ArrayRecord derive(ArrayRecord valid) {
        ArrayRecord record = valid;
        Limits limits = valid.schema().schemas().settings().limits();
        for (Map.Entry<String, Function<SchemaRecord, @Nullable Object>> field :
                valid.schema().attached().derived.entrySet()) {
            Map<String, @Nullable Object> derived =
                    new LinkedHashMap<>(record.verdict().derived());
            try {
                derived.put(
                        field.getKey(), ValueFreezer.containers(field.getValue().apply(record), limits));
            } catch (RuntimeException thrown) {
                BrokenRule brokenRule = BrokenRule.variant(ErrorCodes.CHECK, "derived", Map.of());
                return valid.with(
                        valid.slots(),
                        RecordVerdict.failed(
                                List.of(valid.schema().fieldError(field.getKey(), brokenRule, null)), true));
            }
            record = valid.with(valid.slots(), new RecordVerdict(true, true, List.of(), List.of(), derived));
        }
        return record;
    }

    /** The asynchronous rules all start at once, after the others; their errors come in the order attached. */
    static CompletableFuture<ArrayRecord> validateAsync(ArrayRecord record, boolean partial) {
        return withAsyncRules(validate(record, partial));
    }

    static CompletableFuture<ArrayRecord> withAsyncRules(ArrayRecord checked) {
        List<CompletableFuture<Optional<FieldError>>> answers = new ArrayList<>();
        start(checked, "", answers);
        return CompletableFuture.allOf(answers.toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> {
                    List<FieldError> errors = new ArrayList<>(checked.verdict().errors());
                    answers.forEach(answer -> answer.join().ifPresent(errors::add));
                    return errors.isEmpty()
                            ? checked
                            : checked.with(checked.slots(), RecordVerdict.failed(errors, false));
                });
    }

    private static void start(
            @Nullable Object value, String path, List<CompletableFuture<Optional<FieldError>>> answers) {
        if (value instanceof FrozenList list) {
            for (int i = 0; i < list.size(); i++) {
                start(list.slot(i), path + "[" + i + "]", answers);
            }
        } else if (value instanceof ArrayRecord record) {
            CompiledSchema schema = record.schema();
            for (CompiledField field : schema.compiledFields()) {
                start(record.slot(field.index()), path.isEmpty() ? field.name() : path + "." + field.name(), answers);
            }
            if (record.verdict().fieldsPassed()) {
                schema.attached()
                        .asyncEnsures
                        .forEach(ensure -> answers.add(CompletableFuture.completedFuture(record)
                                .thenCompose(valid -> ensure.test().apply(valid).thenApply(Boolean.TRUE::equals))
                                .handle((passed, thrown) -> Boolean.TRUE.equals(passed)
                                        ? Optional.empty()
                                        : Optional.of(failed(schema, ensure.field(), ensure.message())
                                                .under(path)))));
            }
        }
    }

    /** Drops each failing field, within nested records too, then judges what is left. */
    static ArrayRecord validateLoosely(ArrayRecord record) {
        if (record.unreadable()) {
            return validate(record, false);
        }
        FieldSlots slots = record.slots().copy();
        List<FieldError> warnings = new ArrayList<>();
        boolean complete = true;
        for (CompiledField field : record.schema().compiledFields()) {
            int index = field.index();
            List<FieldError> found = new ArrayList<>();
            slots.values()[index] = (record.isPartial() && !record.isPresent(index))
                            || slots.presence()[index] == FieldSlots.INHERITED
                    ? null
                    : field.check(record.slot(index), found);
            ArrayRecord rest = !found.isEmpty() && record.slot(index) instanceof ArrayRecord nested
                    ? validateLoosely(nested)
                    : null;
            if (rest != null && rest.isValid() && !rest.verdict().warnings().isEmpty()) {
                slots.values()[index] = rest;
            } else if (!found.isEmpty()) {
                slots.set(index, null, FieldSlots.ABSENT);
            }
            complete &= found.isEmpty();
            warnings.addAll(found);
        }
        if (complete) {
            return validate(record, record.isPartial());
        }
        List<FieldError> errors = new ArrayList<>();
        checkWhole(record.with(slots, RecordVerdict.VALID), false, errors);
        return record.with(slots, new RecordVerdict(true, false, List.copyOf(errors), List.copyOf(warnings), Map.of()));
    }
}
