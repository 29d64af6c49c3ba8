package dev.rubric.forms;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.FieldDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.Schema;
import dev.rubric.SchemaDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.ValueDescriptor;
import dev.rubric.ValueType;
import dev.rubric.internal.bridge.CanonicalValues;
import dev.rubric.internal.bridge.NameForms;
import dev.rubric.internal.bridge.RecordAccess;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.internal.bridge.SpecialValues;
import dev.rubric.internal.bridge.ValueReader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One spot in a form: a field, or a row of a list, with what the record holds there and what was typed.
 *
 * @param name the control's name
 * @param path where the record has it. It differs from the name after a blank row, and is null within one
 * @param owner the schema that declares the field
 * @param optional whether something around it may be left out, so that the browser must not insist on it
 * @param owned set for an owned relation and for its rows
 * @param before for the whole form and for a child, the record that the post edits
 * @param fixed whether a post cannot change it: it is {@code readOnly}, or the key of a stored record
 */
record FormPart(
        String name,
        @Nullable String path,
        SchemaDescriptor owner,
        FieldDescriptor field,
        ValueDescriptor model,
        @Nullable Object value,
        PostedValues posted,
        boolean optional,
        @Nullable OwnedPart owned,
        @Nullable SchemaRecord before,
        boolean fixed) {

    /** The whole form, as if it were a nested field. */
    static FormPart root(
            Schema schema, @Nullable SchemaRecord before, @Nullable SchemaRecord record, PostedValues posted) {
        FieldDescriptor whole = SchemaAccess.asField(schema);
        return new FormPart("", "", schema.descriptor(), whole, whole, record, posted, false, null, before, false);
    }

    /** The place at a path such as {@code lines[2].price}; an unknown one is an {@link IllegalArgumentException}. */
    FormPart at(String wanted) {
        FormPart place = this;
        for (String step : PostedValues.steps(wanted)) {
            FormPart parent = place;
            RelationDescriptor relation = NameForms.find(step, parent.relations(), RelationDescriptor::name)
                    .orElse(null);
            if (parent.model.type() == ValueType.LIST && PostedValues.isIndex(step)) {
                place = parent.row(Integer.parseInt(step));
            } else if (relation != null) {
                place = parent.relation(relation);
            } else {
                List<FormPart> fields = parent.fields();
                List<String> names =
                        fields.stream().map(one -> one.field.name()).toList();
                place = NameForms.find(step, fields, one -> one.field.name())
                        .orElseThrow(() -> new IllegalArgumentException(owner.name() + " has no field `" + wanted + "`"
                                + (names.isEmpty() ? "" : "; " + NameForms.suggest(step, names))));
            }
        }
        return place;
    }

    /** The owned relations of the whole form or of a child. A nested value has none, since it is no row of a table. */
    List<RelationDescriptor> relations() {
        return name.isEmpty() || row() != null ? ChildRows.owned(model.nested().orElseThrow()) : List.of();
    }

    FormPart relation(RelationDescriptor relation) {
        return OwnedPart.of(this, before, relation);
    }

    /** The row of an owned relation that it is. */
    @Nullable
    ChildRow row() {
        return owned == null ? null : owned.row();
    }

    /** The targets of a {@code through} relation before the post; else none. */
    List<String> linked() {
        return owned != null && owned.isLinks()
                ? new LinkChoices(owner, owned.relation()).held(owned.parentBefore())
                : List.of();
    }

    /** Its fields that a person may fill in. */
    List<FormPart> offered() {
        List<String> parent = owned == null ? List.of() : ChildKey.parentFields(owned.relation());
        return fields().stream()
                .filter(part -> WidgetKind.isOffered(part.field) && !parent.contains(part.field.name()))
                .toList();
    }

    /** Its fields. A union has its tag, and the fields of every variant, of which the tag picks those that count. */
    List<FormPart> fields() {
        SchemaDescriptor schema = model.nested().orElse(null);
        if (schema == null) {
            return List.of();
        } else if (schema.kind() != SchemaDescriptor.Kind.UNION) {
            return schema.fields().stream()
                    .map(one -> child(schema, one, one, false))
                    .toList();
        }
        FieldDescriptor tag = schema.tag().orElseThrow();
        Map<String, FormPart> places = new LinkedHashMap<>();
        for (SchemaDescriptor variant : schema.variants().values()) {
            places.putIfAbsent(tag.name(), child(variant, variant.field(tag.name()), tag, false));
            variant.fields().forEach(one -> places.putIfAbsent(one.name(), child(variant, one, one, true)));
        }
        return List.copyOf(places.values());
    }

    private FormPart child(
            SchemaDescriptor schema, FieldDescriptor child, ValueDescriptor childModel, boolean ofVariant) {
        String step = name.isEmpty() ? child.name() : "." + child.name();
        Object held;
        if (value instanceof SchemaRecord record
                && record.schema().descriptor().findField(child.name()).isPresent()) {
            held = RecordAccess.held(record, child.name());
        } else {
            held = value instanceof Map<?, ?> map ? map.get(child.name()) : null;
        }
        return new FormPart(
                name + step,
                path == null ? null : path + step,
                schema,
                child,
                childModel,
                held,
                child.isReadOnly() ? new PostedValues() : posted.field(child.name()),
                ofVariant || !isRequired(),
                null,
                null,
                child.isReadOnly()
                        || (before != null && PostBinder.fixedKey(before).contains(child.name())));
    }

    /** The rows of a list, as posted or as held, and a blank one to add to it. */
    List<FormPart> rows() {
        if (owned != null) {
            return owned.rows(this);
        }
        List<FormPart> rows = new ArrayList<>();
        int next = 0;
        boolean lastIsBlank = false;
        if (posted.isGiven()) {
            int position = 0;
            for (Map.Entry<Integer, PostedValues> row : posted.rows().entrySet()) {
                lastIsBlank = !row.getValue().isFilled();
                rows.add(row(row.getKey(), lastIsBlank ? -1 : position++, row.getValue()));
                next = row.getKey() + 1;
            }
        } else if (value instanceof List<?> items) {
            for (; next < items.size(); next++) {
                rows.add(row(next, next, new PostedValues()));
            }
        }
        int most = model.max().map(FormPart::size).orElse(Integer.MAX_VALUE);
        int wanted = Math.max(
                rows.size() + (lastIsBlank ? 0 : 1),
                model.min().map(FormPart::size).orElse(0));
        while (rows.size() < Math.min(wanted, most)) {
            rows.add(row(next++, -1, new PostedValues()));
        }
        return rows;
    }

    private static int size(ValueDescriptor.Bound bound) {
        return (int) Math.min((Long) bound.value(), Integer.MAX_VALUE);
    }

    private FormPart row(int index) {
        if (owned != null && !owned.isLinks()) {
            return owned.row(this, index);
        } else if (owned != null || !posted.isGiven()) {
            return row(index, index, new PostedValues());
        }
        String wanted = name + "[" + index + "]";
        return rows().stream()
                .filter(row -> row.name.equals(wanted))
                .findFirst()
                .orElseGet(() -> row(index, -1, new PostedValues()));
    }

    private FormPart row(int index, int position, PostedValues typed) {
        Object item =
                value instanceof List<?> items && position >= 0 && position < items.size() ? items.get(position) : null;
        return new FormPart(
                name + "[" + index + "]",
                path == null || position < 0 ? null : path + "[" + position + "]",
                owner,
                field,
                itemModel(),
                item,
                typed,
                true,
                null,
                null,
                fixed);
    }

    /** That of a list's items; else its own. */
    ValueDescriptor itemModel() {
        return model.item().orElse(model);
    }

    private ValueReader reader() {
        return new ValueReader(owner.schema());
    }

    boolean isRequired() {
        return field.isRequired() && !field.isFilledByDatabase() && !optional;
    }

    WidgetKind widget() {
        if (owned != null && owned.isLinks()) {
            return WidgetKind.CHECKBOXES;
        }
        return isUneditable() ? WidgetKind.INPUT : WidgetKind.of(field, model);
    }

    /** Whether it is an array that no rows can show, such as one of several dimensions. */
    boolean isUneditable() {
        return model.type() == ValueType.LIST && SpecialValues.isSpecial(value) && !SpecialValues.isJsonNull(value);
    }

    String text(@Nullable Object held) {
        return ControlText.of(held, itemModel(), reader());
    }

    /** What its control shows: what was typed, else what the record holds, and never a password. */
    String text() {
        if (holdsPassword(new HashSet<>())) {
            return "";
        }
        return requireNonNullElse(posted.text(), ControlText.of(value, model, reader()));
    }

    /** In depth, since a textarea shows a nested value whole. */
    private boolean holdsPassword(Set<String> seen) {
        if (model.type() == ValueType.LIST) {
            return row(0, -1, new PostedValues()).holdsPassword(seen);
        } else if (model.type() == ValueType.NESTED) {
            return seen.add(model.nested().orElseThrow().name())
                    && fields().stream().anyMatch(one -> one.holdsPassword(seen));
        }
        return widget() == WidgetKind.PASSWORD;
    }

    /** What is chosen, among boxes, radio buttons or options. */
    List<String> chosen() {
        if (widget() == WidgetKind.PASSWORD) {
            return List.of();
        } else if (model.type() == ValueType.LIST && value instanceof List<?> items) {
            return items.stream().map(this::text).toList();
        }
        return value == null || SpecialValues.isJsonNull(value) ? List.of() : List.of(text(value));
    }

    /** Whether a choice is chosen, however it is spelled: an enum's member by name or value, 1.5 or 1.50. */
    boolean isChosen(String choice) {
        List<String> chosen = chosen();
        if (chosen.contains(choice) || itemModel().baseType().isJson()) {
            return chosen.contains(choice);
        }
        Object cast = reader().cast(
                        itemModel(), requireNonNullElse(ControlText.readByType(choice, itemModel(), reader()), choice));
        Stream<?> held = value instanceof List<?> items ? items.stream() : Stream.ofNullable(value);
        return !chosen.isEmpty()
                && held.anyMatch(
                        item -> item != null && item.getClass() == cast.getClass() && CanonicalValues.same(item, cast));
    }
}
