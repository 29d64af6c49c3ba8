package dev.rubric.jpa.internal.bulk;

import dev.rubric.ErrorCodes;
import dev.rubric.TypedRecord;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.FieldError;
import dev.rubric.internal.engine.Hook;
import dev.rubric.internal.table.TableSpec.Column;
import dev.rubric.internal.value.BrokenRule;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Validates input for a write. */
final class RowMaker {
    private final Job job;
    private final CompiledSchema schema;
    private final boolean hooks;

    RowMaker(Job job) {
        this.job = job;
        this.schema = job.layout().schema;
        this.hooks = !job.deletes() && schema.hasHooks(Hook.BEFORE_VALIDATION);
    }

    Row fromInput(int index, @Nullable Object input) {
        ArrayRecord record = schema.adopt(input);
        boolean readable = input instanceof Map || input instanceof TypedRecord;
        return fromRecord(index, hooks && readable ? schema.run(Hook.BEFORE_VALIDATION, record) : record);
    }

    Row fromRecord(int index, ArrayRecord record) {
        ArrayRecord whole = record.isPartial() && job.inserts() ? schema.record(record) : record;
        ArrayRecord checked = whole.validateNow(!job.inserts());
        int size = schema.compiledFields().size();
        @Nullable Object[] values = new Object[size];
        byte[] presence = new byte[size];
        for (int field = 0; field < size; field++) {
            values[field] = checked.slot(field);
            presence[field] =
                    record.isChanged(field) ? Row.SUPPLIED : record.isSupplied(field) ? Row.AS_READ : Row.ABSENT;
        }
        List<FieldError> found = checked.fieldErrors();
        if (!job.inserts()) {
            List<FieldError> faults = ofExistingRow(found, values);
            return new Row(index, values, presence, faults, faults);
        }
        boolean mayBePatch = !found.isEmpty() && job.kind() == Operation.Kind.UPSERT;
        return new Row(
                index, values, presence, mayBePatch ? record.validateNow(true).fieldErrors() : found, found);
    }

    /** An update or a delete needs its key, and a delete needs nothing else. */
    private List<FieldError> ofExistingRow(List<FieldError> found, @Nullable Object[] values) {
        if (found.stream()
                .anyMatch(fault -> fault.field().isEmpty() && !fault.code().equals(ErrorCodes.CHECK))) {
            return found; // It is not a record at all.
        }
        List<FieldError> faults = new ArrayList<>(found);
        if (job.deletes()) {
            int version = job.layout().version;
            String versionName = version == Layout.NONE
                    ? null
                    : schema.compiledFields().get(version).name();
            faults.removeIf(fault -> !job.isKeyFault(fault) && !fault.field().equals(versionName));
        }
        for (Column column : job.key().columns()) {
            String field = column.field().name();
            if (values[Layout.index(column)] == null
                    && faults.stream().noneMatch(fault -> fault.field().equals(field))) {
                faults.add(column.field().fieldError(BrokenRule.REQUIRED, null));
            }
        }
        return List.copyOf(faults);
    }
}
