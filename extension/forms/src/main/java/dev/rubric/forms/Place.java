package dev.rubric.forms;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.syntax.Spelling;
import dev.rubric.internal.value.Settings;
import dev.rubric.internal.value.Values;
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
 */
record Place(
        String name,
        @Nullable String path,
        CompiledSchema owner,
        FieldModel field,
        ValueModel model,
        @Nullable Object value,
        Posted posted,
        boolean optional) {

    /** The whole form, as if it were a nested field. */
    static Place root(CompiledSchema schema, ArrayRecord record, Posted posted) {
        ValueModel model = ValueModel.of(new Type.Nested(schema.name()));
        FieldModel field = new FieldModel("", model, true, null, false, FieldModel.Role.DATA, "", null, Map.of());
        return new Place("", "", schema, field, model, record, posted, false);
    }

    /** The place at a path such as {@code lines[2].price}; an unknown one is an {@link IllegalArgumentException}. */
    Place at(String wanted) {
        Place place = this;
        for (String step : Posted.steps(wanted)) {
            Place parent = place;
            if (parent.model.type() instanceof Type.ListOf && Posted.isIndex(step)) {
                place = parent.row(Integer.parseInt(step));
            } else {
                List<Place> fields = parent.fields();
                List<String> names =
                        fields.stream().map(one -> one.field.name()).toList();
                place = Names.find(step, fields, one -> one.field.name())
                        .orElseThrow(() -> new IllegalArgumentException(owner.name() + " has no field `" + wanted + "`"
                                + (names.isEmpty() ? "" : "; " + Spelling.suggest(step, names))));
            }
        }
        return place;
    }

    /** The schema that it holds, if it holds one. */
    @Nullable
    CompiledSchema nested() {
        if (name.isEmpty()) {
            return owner;
        }
        return model.type() instanceof Type.Nested nested ? owner.schemas().get(nested.schema()) : null;
    }

    /** Its fields. A union has its tag, and the fields of every variant, of which the tag picks those that count. */
    List<Place> fields() {
        CompiledSchema schema = nested();
        SchemaModel.Union union = schema == null ? null : schema.model().union();
        if (schema == null) {
            return List.of();
        } else if (union == null) {
            return schema.model().fields().stream()
                    .map(one -> child(schema, one, one.value(), false))
                    .toList();
        }
        Map<String, Place> places = new LinkedHashMap<>();
        for (String variantName : union.variants().values()) {
            CompiledSchema variant = schema.schemas().get(variantName);
            FieldModel tag = variant.model().field(union.tag());
            List<Object> tags = List.copyOf(union.variants().keySet());
            ValueModel anyTag = new ValueModel(
                    tag.value().type(), null, null, null, null, tags, List.of(), false, null, null, null);
            places.putIfAbsent(tag.name(), child(variant, tag, anyTag, false));
            variant.model()
                    .fields()
                    .forEach(one -> places.putIfAbsent(one.name(), child(variant, one, one.value(), true)));
        }
        return List.copyOf(places.values());
    }

    private Place child(CompiledSchema schema, FieldModel child, ValueModel childModel, boolean ofVariant) {
        String step = name.isEmpty() ? child.name() : "." + child.name();
        Object held = value instanceof Map<?, ?> map ? map.get(child.name()) : null;
        if (value instanceof ArrayRecord record && record.schema().findField(child.name()) != null) {
            held = record.slot(record.schema().field(child.name()).index());
        }
        return new Place(
                name + step,
                path == null ? null : path + step,
                schema,
                child,
                childModel,
                held,
                child.readOnly() ? new Posted() : posted.field(child.name()),
                ofVariant || !isRequired());
    }

    /** The rows of a list, as posted or as held, and a blank one to add to it. */
    List<Place> rows() {
        List<Place> rows = new ArrayList<>();
        int next = 0;
        boolean lastIsBlank = false;
        if (posted.isGiven()) {
            int position = 0;
            for (Map.Entry<Integer, Posted> row : posted.rows().entrySet()) {
                lastIsBlank = !row.getValue().isFilled();
                rows.add(row(row.getKey(), lastIsBlank ? -1 : position++, row.getValue()));
                next = row.getKey() + 1;
            }
        } else if (value instanceof List<?> items) {
            for (; next < items.size(); next++) {
                rows.add(row(next, next, new Posted()));
            }
        }
        ValueModel.Bound max = model.max();
        int wanted = Math.max(rows.size() + (lastIsBlank ? 0 : 1), size(model.min()));
        while (rows.size() < (max == null ? wanted : Math.min(wanted, size(max)))) {
            rows.add(row(next++, -1, new Posted()));
        }
        return rows;
    }

    private static int size(ValueModel.@Nullable Bound bound) {
        return bound == null ? 0 : (int) Math.min((Long) bound.value(), Integer.MAX_VALUE);
    }

    private Place row(int index) {
        if (!posted.isGiven()) {
            return row(index, index, new Posted());
        }
        String wanted = name + "[" + index + "]";
        return rows().stream()
                .filter(row -> row.name.equals(wanted))
                .findFirst()
                .orElseGet(() -> row(index, -1, new Posted()));
    }

    private Place row(int index, int position, Posted typed) {
        Object item =
                value instanceof List<?> items && position >= 0 && position < items.size() ? items.get(position) : null;
        return new Place(
                name + "[" + index + "]",
                path == null || position < 0 ? null : path + "[" + position + "]",
                owner,
                field,
                itemModel(),
                item,
                typed,
                true);
    }

    /** That of a list's items; else its own. */
    ValueModel itemModel() {
        return model.type() instanceof Type.ListOf list ? list.item() : model;
    }

    boolean isRequired() {
        return field.required() && !optional;
    }

    Widget widget() {
        return Widget.of(field, model);
    }

    String text(@Nullable Object held) {
        return ControlText.of(held, itemModel(), owner.schemas().settings());
    }

    /** What its control shows: what was typed, else what the record holds, and never a password. */
    String text() {
        if (holdsPassword(new HashSet<>())) {
            return "";
        }
        return requireNonNullElse(
                posted.text(), ControlText.of(value, model, owner.schemas().settings()));
    }

    /** In depth, since a textarea shows a nested value whole. */
    private boolean holdsPassword(Set<String> seen) {
        if (model.type() instanceof Type.ListOf) {
            return row(0, -1, new Posted()).holdsPassword(seen);
        } else if (model.type() instanceof Type.Nested nested) {
            return seen.add(nested.schema()) && fields().stream().anyMatch(one -> one.holdsPassword(seen));
        }
        return widget() == Widget.PASSWORD;
    }

    /** What is chosen, among boxes, radio buttons or options. */
    List<String> chosen() {
        if (widget() == Widget.PASSWORD) {
            return List.of();
        } else if (model.type() instanceof Type.ListOf && value instanceof List<?> items) {
            return items.stream().map(this::text).toList();
        }
        return value == null ? List.of() : List.of(text(value));
    }

    /** Whether a choice is chosen, however it is spelt: an enum's member by name or value, 1.5 or 1.50. */
    boolean isChosen(String choice) {
        List<String> chosen = chosen();
        if (chosen.contains(choice) || itemModel().stored().isJson()) {
            return chosen.contains(choice);
        }
        Settings settings = owner.schemas().settings();
        ValueModel bare = ValueModel.of(itemModel().type());
        Object cast = settings.cast(bare).apply(ControlText.read(choice, bare, settings));
        Stream<?> held = value instanceof List<?> items ? items.stream() : Stream.ofNullable(value);
        return !chosen.isEmpty()
                && held.anyMatch(item -> item != null && item.getClass() == cast.getClass() && Values.same(item, cast));
    }
}
