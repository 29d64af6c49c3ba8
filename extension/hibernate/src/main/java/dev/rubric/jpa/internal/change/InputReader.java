package dev.rubric.jpa.internal.change;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.UncastValue;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Validates records for one kind of write. */
public record InputReader(RowRules rules) {
    /** Takes any object, since what is not a record is one more row with an error. It runs no hook. */
    public RowInput read(int index, @Nullable Object input) {
        CompiledSchema schema = rules.layout().schema();
        ArrayRecord record = rules.layout().storedValues().withoutGenerated(rules.admit(schema.adopt(input)));
        WriteKind kind = rules.kind();
        if (record.unreadable()) {
            return row(index, record, record, record.fieldErrors(), record.fieldErrors());
        } else if (kind.inserts()) {
            ArrayRecord checked = asNew(record).validateNow(false);
            List<FieldError> found = checked.fieldErrors();
            boolean mayBePatch = !found.isEmpty() && kind == WriteKind.UPSERT;
            return row(
                    index,
                    record,
                    checked,
                    mayBePatch ? record.validateNow(true).fieldErrors() : found,
                    found);
        }
        ArrayRecord checked = kind.deletes() ? record : record.validateNow(true);
        List<FieldError> faults = withMissingKey(kind.deletes() ? deleteFaults(record) : checked.fieldErrors(), record);
        return row(index, record, checked, faults, faults);
    }

    /** For a record that has just been validated, between its hooks. Only its tenant can still be at fault. */
    public RowInput trusted(ArrayRecord valid) {
        ArrayRecord record = rules.admit(valid);
        List<FieldError> faults = TenantPolicy.faults(rules.layout(), record);
        return row(0, record, record, faults, faults);
    }

    /** The record as it is, with the faults that were found in it. */
    public static RowInput faulty(ArrayRecord record, List<FieldError> faults) {
        return row(0, record, record, faults, faults);
    }

    /** A new row has no stored values to stand in for those that a projection left out. */
    public static ArrayRecord asNew(ArrayRecord record) {
        return record.isPartial() ? record.schema().record(record).withAddedErrorsOf(record) : record;
    }

    private static RowInput row(
            int index, ArrayRecord given, ArrayRecord checked, List<FieldError> faults, List<FieldError> faultsIfNew) {
        int size = given.schema().compiledFields().size();
        @Nullable Object[] values = new Object[size];
        byte[] presence = new byte[size];
        for (int field = 0; field < size; field++) {
            values[field] = checked.slot(field);
            boolean changed = given.isChanged(field);
            if (changed && given.isAsStored(field) && given.addedErrors().isEmpty()) {
                presence[field] = RowInput.AS_STORED;
            } else if (changed) {
                presence[field] = given.isRequested(field)
                        ? RowInput.REQUESTED
                        : given.isReset(field) ? RowInput.RESET : RowInput.SUPPLIED;
            } else {
                presence[field] = given.isSupplied(field) ? RowInput.AS_READ : RowInput.ABSENT;
            }
        }
        return new RowInput(index, values, presence, faults, faultsIfNew);
    }

    /** A delete reads only the key and the version, and a stored row may break any rule but their types. */
    private List<FieldError> deleteFaults(ArrayRecord record) {
        List<FieldError> faults = new ArrayList<>(record.addedErrors());
        for (CompiledField field : record.schema().compiledFields()) {
            if (record.slot(field.index()) instanceof UncastValue uncast
                    && (rules.isKeyField(field.name()) || field.model().role() == FieldModel.Role.VERSION)) {
                faults.add(field.fieldError(uncast.brokenRule(), uncast));
            }
        }
        return faults;
    }

    private List<FieldError> withMissingKey(List<FieldError> found, ArrayRecord record) {
        List<FieldError> faults = new ArrayList<>(found);
        for (TableSpec.Column column : rules.key().columns()) {
            CompiledField field = column.field();
            boolean takesNull = rules.key().nullsEqual() && column.nullable() && record.isSupplied(field.index());
            if (record.slot(field.index()) == null
                    && !takesNull
                    && found.stream().noneMatch(fault -> fault.field().equals(field.name()))) {
                faults.add(field.fieldError(BrokenRule.REQUIRED, null));
            }
        }
        return List.copyOf(faults);
    }
}
