package dev.rubric.internal.engine;

import dev.rubric.internal.engine.SerialForm.Mismatch;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Nesting;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.value.FrozenList;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.SpecialValue;
import dev.rubric.internal.value.UncastValue;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Holds a deserialized record to its schema as that is now. No coercer or transform runs. */
final class CopyCheck {
    private CopyCheck() {}

    /**
     * The fields that break a rule in a record that is valid all the same: a stored value, a patch's missing field, or
     * what loose validation dropped. The copy is excused for these, and for no others.
     */
    static List<String> excusedFields(ArrayRecord record) {
        return !record.isValid()
                ? List.of()
                : record.schema().compiledFields().stream()
                        .filter(field -> !errorsOf(record, field).isEmpty())
                        .map(CompiledField::name)
                        .toList();
    }

    private static List<FieldError> errorsOf(ArrayRecord record, CompiledField field) {
        List<FieldError> errors = new ArrayList<>(0);
        if (!record.isInherited(field.index()) && (record.isPresent(field.index()) || !record.isPartial())) {
            field.check(recast(field, record.slot(field.index())), errors);
        }
        return errors;
    }

    /** Only a cast sees whether a value is a member of its enum, or within its precision. */
    private static @Nullable Object recast(CompiledField field, @Nullable Object slot) {
        if (slot instanceof SpecialValue
                || Nesting.nestedIn(field.model().value()).isPresent()) {
            return slot;
        }
        Object cast = field.cast(slot);
        return hasUncast(cast) ? cast : slot;
    }

    private static boolean hasUncast(@Nullable Object slot) {
        return slot instanceof UncastValue
                || (slot instanceof FrozenList list
                        && IntStream.range(0, list.size()).anyMatch(i -> hasUncast(list.slot(i))));
    }

    /** The value for a slot. One that is as the database gave it stays so, whatever the field's rules say. */
    static @Nullable Object value(CompiledSchema schema, CompiledField field, @Nullable Object value, boolean asRead) {
        if (value instanceof SpecialValue written) {
            if (field.cast(written) instanceof SpecialValue special) {
                return special;
            } else if (field.model().value().stored().isJson()
                    && field.fromColumnText(written.text()) instanceof SpecialValue tooDeep) {
                return tooDeep;
            }
        } else if (hasType(value, field.model().value(), schema.schemas())) {
            return asRead ? value : recast(field, value);
        }
        throw new Mismatch(
                schema.name(),
                "its `" + field.name() + "` is not of the field's type, "
                        + field.model().value().typeName());
    }

    private static boolean hasType(@Nullable Object value, ValueModel model, CompiledSchemas schemas) {
        if (value == null || value instanceof UncastValue) {
            return true;
        } else if (model.type() instanceof Type.Nested nested) {
            return value instanceof ArrayRecord record && isOf(record, schemas.get(nested.schema()));
        } else if (model.type() instanceof Type.ListOf type) {
            return value instanceof FrozenList list
                    && IntStream.range(0, list.size()).allMatch(i -> hasType(list.slot(i), type.item(), schemas));
        }
        return model.stored().isJson()
                ? isJson(value)
                : model.stored().javaType().isInstance(value)
                        && (!(value instanceof BigDecimal number) || Json.isStorable(number));
    }

    private static boolean isJson(@Nullable Object value) {
        if (value instanceof FrozenList list) {
            return IntStream.range(0, list.size()).allMatch(i -> isJson(list.slot(i)));
        } else if (value instanceof Map<?, ?> map) {
            return !(map instanceof ArrayRecord) && map.values().stream().allMatch(CopyCheck::isJson);
        }
        return value == null
                || value instanceof String
                || value instanceof Long
                || value instanceof Boolean
                || (value instanceof BigDecimal number && Json.isStorable(number));
    }

    /** Whether the record is one of this schema, or of a variant of this union. */
    static boolean isOf(ArrayRecord record, CompiledSchema schema) {
        SchemaModel.Union union = schema.model().union();
        String name = record.schema().name();
        return name.equals(schema.name()) || (union != null && union.variants().containsValue(name));
    }

    /** Whether a stored row has a value for it though nobody gave one. */
    static boolean isAlwaysFilled(CompiledField field) {
        FieldModel model = field.model();
        return model.required() || model.isFilledByDatabase() || model.role() != FieldModel.Role.DATA;
    }

    /** A record that says it is valid, with the errors that it turns out to have. Any other stays as it is. */
    static ArrayRecord judged(ArrayRecord record, List<String> excused) {
        if (!record.isValid()) {
            return record;
        }
        CompiledSchema schema = record.schema();
        List<FieldError> errors = new ArrayList<>();
        schema.compiledFields().stream()
                .filter(field -> !excused.contains(field.name()))
                .forEach(field -> errors.addAll(errorsOf(record, field)));
        // A row as it was read is not held to the rules of the whole record, just as when it is read.
        if (errors.isEmpty() && excused.isEmpty() && schema.hasRecordRules() && !hasStoredValues(record)) {
            RecordValidator.checkWhole(record, record.verdict().fieldsPassed() && !record.isPartial(), errors);
        }
        for (Children children : record.children()) {
            for (int place = 0; place < children.records().size(); place++) {
                for (FieldError error : children.records().get(place).fieldErrors()) {
                    errors.add(children.placed(schema, place, error));
                }
            }
        }
        return errors.isEmpty() ? record : record.with(record.slots(), RecordVerdict.failed(errors, false));
    }

    private static boolean hasStoredValues(ArrayRecord record) {
        return record.isStored()
                && IntStream.range(0, record.slots().values().length)
                        .allMatch(i -> Objects.equals(record.slot(i), record.storedValue(i)));
    }

    /** The record with its derived fields worked out again, since they may be any of the application's objects. */
    static ArrayRecord derived(ArrayRecord record, boolean hadDerived) {
        RecordVerdict verdict = record.verdict();
        boolean due = verdict.fieldsPassed() && (hadDerived || (record.isValid() && !record.isPartial()));
        if (!due || record.schema().attached().derived.isEmpty()) {
            return record;
        }
        RecordVerdict found = RecordValidator.derive(record.with(record.slots(), RecordVerdict.VALID))
                .verdict();
        List<FieldError> errors = Stream.concat(verdict.errors().stream(), found.errors().stream())
                .toList();
        return record.with(
                record.slots(),
                new RecordVerdict(
                        verdict.validated(), true, errors, verdict.warnings(), found.derived(), verdict.added()));
    }
}
