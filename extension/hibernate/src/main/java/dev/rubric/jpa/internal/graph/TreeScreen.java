package dev.rubric.jpa.internal.graph;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.Children;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.change.InputReader;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.WriteKind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Finds what is wrong with a tree whatever the database holds, so that no SQL is spent on it. */
record TreeScreen(TreeTables tables) {

    /** With {@code isNew}, the record has to be whole. */
    List<FieldError> errorsOf(TableLayout layout, ArrayRecord record, boolean isNew) {
        List<FieldError> errors = new ArrayList<>(own(layout, record, isNew));
        for (Children children : record.children()) {
            Ownership ownership = tables.ownership(layout, children.relation());
            errors.addAll(children.refusals(layout.schema()));
            for (int place = 0; place < children.records().size(); place++) {
                ArrayRecord child = ownership.admit(
                        layout.tenantOf(record), children.records().get(place));
                boolean childIsNew = child.unreadable()
                        || (!child.isStored() && !child.hasGeneratedKey() && (isNew || !mayMatch(ownership, child)));
                for (FieldError error : errorsOf(ownership.layout(), child, childIsNew)) {
                    errors.add(children.placed(layout.schema(), place, error));
                }
            }
        }
        return errors;
    }

    /** The rules that are written in Java run only once, in the plan. */
    private List<FieldError> own(TableLayout layout, ArrayRecord record, boolean isNew) {
        if (record.unreadable()) {
            return record.fieldErrors();
        } else if (record.isAsRead()) {
            return List.of();
        } else if (layout.schema().hasJavaRecordRules()) {
            return record.isStored() ? List.of() : record.suppliedFieldErrors();
        }
        InputReader reader = new InputReader(tables.rules(layout, WriteKind.UPSERT));
        RowInput input = reader.read(0, record);
        return isNew ? input.faultsIfNew() : layout.storedValues().certainFaults(input);
    }

    private static boolean mayMatch(Ownership ownership, ArrayRecord child) {
        Predicate<List<TableSpec.Column>> isGiven = columns -> columns.stream()
                .allMatch(column ->
                        ownership.referring().contains(column) || child.slot(TableLayout.index(column)) != null);
        return isGiven.test(ownership.identity())
                || ownership.keysWithinParent().stream()
                        .anyMatch(key -> key.nullsEqual() || isGiven.test(key.columns()));
    }
}
