package dev.rubric.forms;

import dev.rubric.FieldDescriptor;
import dev.rubric.internal.bridge.FormAccess;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The controls that add and remove the rows of an owned relation, and the hidden inputs that say what was shown. */
record RowControls(ControlRenderer controls) {
    Html addButton(FormPart place) {
        if (place.owned() == null || place.widget() != WidgetKind.ROWS) {
            throw new IllegalArgumentException(
                    "`" + place.name() + "` is not an owned hasMany, so it has no rows to add");
        } else if (place.rows().size() >= ChildRows.MOST_ROWS) {
            return Html.NOTHING;
        }
        // Enter presses a form's first button, which must save and not add.
        Html save = Html.element("button", "").with("type", "submit").with("hidden", "");
        Html add = Html.element("button", caption(place, "FORM.add", controls.rowName(place)))
                .with("type", "submit")
                .with("name", place.name() + "." + PostedValues.ADD)
                .with("value", "")
                .with("formnovalidate", "");
        return Html.element("div", Map.of("class", "add"), List.of(save, add));
    }

    Html removeBox(FormPart place) {
        ChildRow row = place.row();
        if (row == null) {
            throw new IllegalArgumentException(
                    "`" + place.name() + "` is not a child of an owned relation, so it cannot be removed");
        } else if (row.fate() == ChildRow.Fate.BLANK) {
            return Html.NOTHING;
        }
        String id = controls.id(place) + "." + ChildRow.REMOVE;
        Html box = Html.element("input", "")
                .with("id", id)
                .with("name", place.name() + "." + ChildRow.REMOVE)
                .with("type", "checkbox")
                .with("value", "true");
        Html label = Html.element("label", caption(place, "FORM.remove", controls.title(place)))
                .with("for", id);
        return Html.element(
                "div",
                Map.of("class", "field choice remove"),
                List.of(ChildRow.asksRemoval(row.posted()) ? box.with("checked", "") : box, label));
    }

    private String caption(FormPart place, String key, String title) {
        return FormAccess.caption(place.owner().schema(), key, title, controls.locale());
    }

    /** A row's key and version, or those of the linked targets that are on the page; else none. */
    static List<Html> state(FormPart place, Predicate<String> isOnPage) {
        OwnedPart owned = place.owned();
        ChildRow row = place.row();
        List<Html> hidden = new ArrayList<>();
        if (owned != null && row != null) {
            hidden.add(Html.hidden(
                    place.name() + "." + ChildKey.of(owned.relation()).parameter(), row.key()));
            place.fields().stream()
                    .filter(part -> part.field().role() == FieldDescriptor.Role.VERSION
                            && !row.key().isEmpty())
                    .forEach(version -> hidden.add(Html.hidden(version.name(), version.text())));
        } else if (owned != null && owned.isLinks()) {
            String name = place.name() + "." + LinkChoices.SHOWN;
            place.linked().stream().filter(isOnPage).forEach(choice -> hidden.add(Html.hidden(name, choice)));
            if (hidden.isEmpty()) {
                hidden.add(Html.hidden(name, ""));
            }
        }
        return hidden;
    }
}
