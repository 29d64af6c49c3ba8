package dev.rubric.jpa.internal.change;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.FieldModel.Role;
import dev.rubric.internal.table.TableSpec;
import java.util.BitSet;
import java.util.List;

/** What the rules of a write have to see of the stored rows. */
public record StoredReads(RowRules rules) {
    /** Whether the input can only be judged beside the stored row, so that no statement may apply it unseen. */
    public boolean needsRow(RowInput input, RowPatch patch) {
        TableLayout layout = rules.layout();
        if (layout.schema().hasJavaRecordRules()
                || (!rules.key().equals(layout.table().primaryKey()) && input.wasRead())
                || !rules.checks().againstFilled(input, patch, null).isEmpty()) {
            return true;
        }
        for (BitSet check : layout.checks()) {
            long supplied = check.stream().filter(input::supplies).count();
            if (supplied > 0 && supplied < check.cardinality()) {
                return true;
            }
        }
        return false;
    }

    /** The stored fields that {@link RowRules#decide} reads for these rows. */
    public BitSet fields(List<RowInput> inputs) {
        TableLayout layout = rules.layout();
        if (layout.schema().hasJavaRecordRules()) {
            return layout.everyField();
        }
        BitSet needed = new BitSet();
        layout.checks().forEach(needed::or);
        for (TableSpec.Key any : layout.keys()) {
            needed.or(layout.fields(any.columns()));
            needed.or(layout.fields(layout.predicateColumns(any)));
        }
        layout.table().foreignKeys().stream()
                .filter(reference -> reference.columns().size() > 1)
                .forEach(reference -> needed.or(layout.fields(reference.columns())));
        for (CompiledField field : layout.schema().compiledFields()) {
            int index = field.index();
            boolean given = !rules.kind().deletes() && inputs.stream().anyMatch(input -> input.has(index));
            if (given || field.model().role() == Role.VERSION || field.model().role() == Role.DELETED_AT) {
                needed.set(index);
            }
        }
        return needed;
    }
}
