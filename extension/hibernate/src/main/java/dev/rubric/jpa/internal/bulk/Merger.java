package dev.rubric.jpa.internal.bulk;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.FieldError;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.table.TableSpec.Column;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.Keys;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The meaning of one row: as a new one, or laid over a stored one. */
final class Merger {
    private final Layout layout;
    private final Job job;
    private final BitSet writable = new BitSet();
    private final BitSet checked = new BitSet();
    private final @Nullable Object[] now;

    /** A stored row after one more row of input; or the errors for which it stays as it was. */
    @SuppressWarnings("ArrayRecordComponent")
    record Merged(@Nullable Object[] values, BitSet changed, List<FieldError> errors) {}

    Merger(Job job) {
        this.job = job;
        this.layout = job.layout();
        this.now = new Object[layout.codecs.size()];
        for (CompiledField field : layout.schema.compiledFields()) {
            int index = field.index();
            writable.set(index, field.model().role() == FieldModel.Role.DATA);
            if (index == layout.createdAt || index == layout.updatedAt || index == layout.deletedAt) {
                now[index] = field.cast(job.now());
            }
        }
        writable.andNot(layout.fields(layout.spec.primaryKey().columns()));
        writable.andNot(layout.fields(job.key().columns()));
        layout.schema.model().checks().stream()
                .flatMap(check -> check.condition().fields())
                .forEach(field -> checked.set(layout.schema.field(field).index()));
    }

    /** The stored fields that {@link #merge} reads for these rows. */
    BitSet needs(List<Row> rows) {
        BitSet needed = (BitSet) checked.clone();
        layout.keys.forEach(key -> needed.or(layout.fields(key.columns())));
        for (int i = 0; i < now.length; i++) {
            int field = i;
            boolean supplied =
                    writable.get(field) && !job.deletes() && rows.stream().anyMatch(row -> row.has(field));
            if (supplied || layout.hasBehaviour || field == layout.version || field == layout.deletedAt) {
                needed.set(field);
            }
        }
        return needed;
    }

    /** Timestamps and a version that the row brings are kept, so that an export imports as it was. */
    @Nullable
    Object[] fresh(Row row) {
        @Nullable Object[] values = row.values().clone();
        if (layout.javaKey != Layout.NONE && values[layout.javaKey] == null) {
            values[layout.javaKey] = Keys.generate(layout.spec
                    .columns()
                    .get(layout.javaKey)
                    .field()
                    .model()
                    .value()
                    .stored());
        }
        if (layout.version != Layout.NONE && values[layout.version] == null) {
            values[layout.version] = 0L;
        }
        stampIfMissing(values, layout.createdAt);
        stampIfMissing(values, layout.updatedAt);
        return values;
    }

    private void stampIfMissing(@Nullable Object[] values, int field) {
        if (field != Layout.NONE && values[field] == null) {
            values[field] = now[field];
        }
    }

    Merged merge(Row row, @Nullable Object[] stored) {
        BitSet changed = new BitSet();
        if (!row.faults().isEmpty()) {
            return new Merged(stored, changed, row.faults());
        }
        boolean readFromThisRow = isSameRow(row, stored);
        boolean sets = false;
        @Nullable Object[] values = stored.clone();
        for (int field = writable.nextSetBit(0); field >= 0; field = writable.nextSetBit(field + 1)) {
            if (row.presence()[field] == Row.SUPPLIED || (row.has(field) && !readFromThisRow)) {
                sets = true;
                if (!layout.codecs.get(field).same(row.values()[field], stored[field])) {
                    values[field] = row.values()[field];
                    changed.set(field);
                }
            }
        }
        List<FieldError> errors = sets ? stale(row, stored) : List.of();
        if (errors.isEmpty() && !changed.isEmpty()) {
            errors = brokenTogether(values, changed);
            touch(values, changed);
        }
        return new Merged(values, changed, errors);
    }

    Merged softDelete(@Nullable Object[] stored) {
        @Nullable Object[] values = stored.clone();
        BitSet changed = new BitSet();
        values[layout.deletedAt] = now[layout.deletedAt];
        changed.set(layout.deletedAt);
        touch(values, changed);
        return new Merged(values, changed, List.of());
    }

    List<FieldError> stale(Row row, @Nullable Object[] stored) {
        Object given = layout.version != Layout.NONE && row.has(layout.version) ? row.values()[layout.version] : null;
        if (given == null || given.equals(stored[layout.version])) {
            return List.of();
        }
        BrokenRule brokenRule = BrokenRule.of(ErrorCodes.STALE);
        return List.of(layout.schema.compiledFields().get(layout.version).fieldError(brokenRule, given));
    }

    private boolean isSameRow(Row row, @Nullable Object[] stored) {
        for (Column column : layout.spec.primaryKey().columns()) {
            int field = Layout.index(column);
            if (row.presence()[field] != Row.AS_READ || !Objects.equals(row.values()[field], stored[field])) {
                return false;
            }
        }
        return true;
    }

    /** The rules that span supplied and stored fields. A stored value that breaks a rule of its own is let be. */
    private List<FieldError> brokenTogether(@Nullable Object[] values, BitSet changed) {
        if (!layout.hasBehaviour && !changed.intersects(checked)) {
            return List.of();
        }
        boolean[] read = new boolean[values.length];
        checked.stream().forEach(field -> read[field] = true);
        ArrayRecord record = layout.hasBehaviour
                ? layout.schema.stored(values.clone(), null)
                : layout.schema.storedPart(values, read, null);
        return record.validateChanges().fieldErrors();
    }

    private void touch(@Nullable Object[] values, BitSet changed) {
        if (layout.version != Layout.NONE) {
            values[layout.version] = values[layout.version] instanceof Long version ? version + 1 : 0L;
            changed.set(layout.version);
        }
        if (layout.updatedAt != Layout.NONE) {
            values[layout.updatedAt] = now[layout.updatedAt];
            changed.set(layout.updatedAt);
        }
    }
}
