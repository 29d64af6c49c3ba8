package dev.rubric.forms;

import dev.rubric.FieldDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.SchemaDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.bridge.FormAccess;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link FormPart} knows when it is an owned relation, or one of its rows. A {@code hasOne} is its only row.
 *
 * @param parentBefore the record that has the relation, as it was before the post
 * @param number of the row on the page, counted from 1
 */
record OwnedPart(
        RelationDescriptor relation,
        @Nullable SchemaRecord parentBefore,
        @Nullable ChildRow row,
        int number) {

    /** The place of a relation. Making it loads the children of a stored record. */
    static FormPart of(FormPart parent, @Nullable SchemaRecord parentBefore, RelationDescriptor relation) {
        SchemaRecord record = parent.value() instanceof SchemaRecord held ? held : null;
        PostedValues posted = parent.posted().field(relation.name());
        String step = (parent.name().isEmpty() ? "" : ".") + relation.name();
        SchemaDescriptor owner = parent.model().nested().orElseThrow();
        FieldDescriptor field = FormAccess.asField(relation);
        OwnedPart owned = new OwnedPart(relation, posted.isGiven() ? parentBefore : record, null, 0);
        FormPart place = new FormPart(
                parent.name() + step,
                parent.path() == null ? null : parent.path() + step,
                owner,
                field,
                field,
                owned.isLinks() ? new LinkChoices(owner, relation).held(record) : ChildRows.children(record, relation),
                posted,
                true,
                owned,
                null,
                false);
        return ChildRows.isSingle(relation) ? owned.rows(place).get(0) : place;
    }

    boolean isLinks() {
        return relation.through().isPresent();
    }

    /** The rows as posted or as held, with a blank one at the end, and another if the post asked for it. */
    List<FormPart> rows(FormPart place) {
        List<ChildRow> rows = new ArrayList<>(ChildRows.match(relation, parentBefore, place.posted()));
        boolean wanted = rows.isEmpty()
                || (!ChildRows.isSingle(relation)
                        && (rows.get(rows.size() - 1).fate() != ChildRow.Fate.BLANK
                                || place.posted().field(PostedValues.ADD).isGiven()));
        if (wanted && rows.size() < ChildRows.MOST_ROWS) {
            rows.add(ChildRow.blank(
                    rows.isEmpty() ? 0 : rows.get(rows.size() - 1).index() + 1));
        }
        List<FormPart> parts = new ArrayList<>();
        int position = 0;
        for (ChildRow each : rows) {
            parts.add(part(place, each, each.isHeld() ? position++ : -1, parts.size() + 1));
        }
        return parts;
    }

    /** The row whose controls have this index; a blank one if there is none. */
    FormPart row(FormPart place, int index) {
        return rows(place).stream()
                .filter(part -> part.row() != null && part.row().index() == index)
                .findFirst()
                .orElseGet(() -> part(place, ChildRow.blank(index), -1, index + 1));
    }

    private FormPart part(FormPart place, ChildRow shown, int position, int ordinal) {
        boolean single = ChildRows.isSingle(relation);
        boolean held = place.path() != null && position >= 0;
        return new FormPart(
                place.name() + (single ? "" : "[" + shown.index() + "]"),
                // The errors of a hasOne are its place's, even while it has no child.
                single ? place.path() : held ? place.path() + "[" + position + "]" : null,
                place.owner(),
                place.field(),
                place.itemModel(),
                held && place.value() instanceof List<?> children && position < children.size()
                        ? children.get(position)
                        : shown.before(),
                shown.posted().without(shown.before() == null ? List.of() : PostBinder.fixedKey(shown.before())),
                true,
                new OwnedPart(relation, parentBefore, shown, ordinal),
                shown.before(),
                false);
    }
}
