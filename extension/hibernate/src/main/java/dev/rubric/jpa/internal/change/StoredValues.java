package dev.rubric.jpa.internal.change;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.SpecialValue;
import dev.rubric.internal.value.UncastValue;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** When a value of the input counts as the stored one, and what follows from that. */
public final class StoredValues {
    private final TableLayout layout;
    private final BitSet json = new BitSet(0);
    private final BitSet judged = new BitSet(0);

    StoredValues(TableLayout layout) {
        this.layout = layout;
        for (TableSpec.Column column : layout.table().columns()) {
            ValueModel value = column.field().model().value();
            boolean holdsJson = !value.isArray() && (value.stored() == Scalar.JSON || value.stored() == Scalar.ANY);
            json.set(TableLayout.index(column), holdsJson);
            judged.set(TableLayout.index(column), column.columnType().isJudgedByDatabase());
        }
    }

    /** Whether the input leaves a stored JSON null in this field. A reader sees that as null, and so writes null back. */
    public boolean keepsJsonNull(RowInput input, int field) {
        return json.get(field) && input.isBlank(field) && !input.isAsStored(field);
    }

    /** Whether the input's value for this field is the stored one. */
    boolean repeats(RowInput input, int field, @Nullable Object[] stored) {
        Object value = input.values()[field];
        return (keepsJsonNull(input, field) && SpecialValue.JSON_NULL.equals(stored[field]))
                || (!(value instanceof UncastValue)
                        && layout.codecs().get(field).same(value, stored[field]));
    }

    /** The fields whose value is not the stored one in Java, and may be once the database has respelled it. */
    public BitSet inDoubt(RowInput input, @Nullable Object[] stored) {
        BitSet fields = new BitSet(0);
        for (int field = judged.nextSetBit(0); field >= 0; field = judged.nextSetBit(field + 1)) {
            if (input.supplies(field)
                    && input.values()[field] != null
                    && stored[field] != null
                    && input.faults().isEmpty()
                    && !layout.filled().generated().get(field)
                    && !repeats(input, field, stored)) {
                fields.set(field);
            }
        }
        return fields;
    }

    /** The faults that refuse the input whichever row it meets. */
    public List<FieldError> certainFaults(RowInput input) {
        return input.faults().isEmpty()
                ? List.of()
                : input.faults().stream()
                        .filter(fault -> !mayExcuse(input, fault))
                        .toList();
    }

    /** The faults that refuse the input over this row. What is stored already has not to pass a rule again. */
    List<FieldError> faults(RowInput input, @Nullable Object[] stored) {
        if (input.faults().isEmpty()) {
            return List.of();
        }
        return input.faults().stream()
                .filter(fault -> {
                    CompiledField field = fieldOf(fault);
                    return !mayExcuse(input, fault) || (field != null && !repeats(input, field.index(), stored));
                })
                .toList();
    }

    private boolean mayExcuse(RowInput input, FieldError fault) {
        CompiledField field = fieldOf(fault);
        if (field == null) {
            // A rule of the whole record, which runs again if the row changes.
            return fault.code().equals(ErrorCodes.CHECK)
                    && IntStream.range(0, input.presence().length).anyMatch(input::isAsStored);
        }
        return input.isAsStored(field.index())
                ? !(input.values()[field.index()] instanceof UncastValue)
                : fault.code().equals(ErrorCodes.REQUIRED)
                        && input.supplies(field.index())
                        && keepsJsonNull(input, field.index());
    }

    private @Nullable CompiledField fieldOf(FieldError fault) {
        String path = fault.field();
        int end = 0;
        while (end < path.length() && path.charAt(end) != '.' && path.charAt(end) != '[') {
            end++;
        }
        return layout.schema().findField(path.substring(0, end));
    }

    /** A patch laid over its row for hooks to see, with the stored value wherever the write will leave that. */
    public ArrayRecord laidOver(ArrayRecord stored, ArrayRecord patch) {
        ArrayRecord whole = stored.patched(patch);
        for (int field = 0; field < layout.codecs().size(); field++) {
            boolean blank = patch.isChanged(field) && (patch.slot(field) == null || patch.isReset(field));
            boolean ignored =
                    layout.filled().generated().get(field) && ((blank && !patch.isStored()) || ignoresGenerated(patch));
            if (ignored || (blank && !patch.isAsStored(field) && SpecialValue.JSON_NULL.equals(stored.slot(field)))) {
                whole = whole.withValue(field, stored.slot(field));
            }
        }
        return whole;
    }

    /**
     * Blanks the generated values that merely come along with others, as in an export, so that no rule or hook takes
     * them for true. One in a key stays, to find the row by.
     */
    public ArrayRecord withoutGenerated(ArrayRecord record) {
        BitSet generated = layout.filled().generated();
        if (!ignoresGenerated(record)) {
            return record;
        }
        BitSet ignored = (BitSet) generated.clone();
        layout.keys().forEach(key -> ignored.andNot(layout.fields(key.columns())));
        ArrayRecord rest = record;
        for (int field = ignored.nextSetBit(0); field >= 0; field = ignored.nextSetBit(field + 1)) {
            rest = record.slot(field) == null ? rest : rest.withValue(field, null);
        }
        return rest;
    }

    /** Whether the record was given, and sets more than generated values and one field to find its row by. */
    private boolean ignoresGenerated(ArrayRecord record) {
        BitSet generated = layout.filled().generated();
        return !generated.isEmpty()
                && !record.isStored()
                && layout.dataFields().stream().anyMatch(record::isSupplied)
                && layout.everyField().stream()
                                .filter(field ->
                                        !generated.get(field) && field != layout.tenant() && record.isSupplied(field))
                                .count()
                        > 1;
    }
}
