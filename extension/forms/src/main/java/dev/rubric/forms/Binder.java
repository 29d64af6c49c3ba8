package dev.rubric.forms;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.value.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns a post into a record, led by the schema, so that no name reaches anything that the schema lacks. */
final class Binder {
    private final CompiledSchemas schemas;
    private final Settings settings;

    Binder(CompiledSchemas schemas) {
        this.schemas = schemas;
        this.settings = schemas.settings();
    }

    /** The key of a stored record: to change it would be to write another row. */
    static List<String> fixedKey(ArrayRecord record) {
        return record.isStored() ? record.schema().model().requireEntity().key() : List.of();
    }

    ArrayRecord create(CompiledSchema schema, Posted posted) {
        return schema.request(entries(schema, posted, null));
    }

    /** What the post does not mention stays, at any depth. */
    ArrayRecord edit(ArrayRecord before, Posted posted) {
        CompiledSchema schema = before.schema();
        if (schema.model().union() != null) {
            return create(schema, posted);
        }
        Map<String, @Nullable Object> input = entries(schema, posted, before);
        ArrayRecord patch = schema.request(input);
        Map<String, @Nullable Object> revised = new HashMap<>();
        for (CompiledField field : schema.compiledFields()) {
            Posted branch = posted.field(field.name());
            if (input.containsKey(field.name()) && branch.text() == null) {
                Object old = before.slot(field.index());
                revised.put(field.name(), revise(old, patch.slot(field.index()), branch));
            }
        }
        revised.values().removeIf(Objects::isNull);
        return before.merge(patch).merge(revised);
    }

    /** A nested record, or a list of them, with the post laid over the old one; null for any other value. */
    private @Nullable Object revise(@Nullable Object old, @Nullable Object fresh, Posted posted) {
        if (old instanceof ArrayRecord before && fresh instanceof ArrayRecord after) {
            return before.schema().name().equals(after.schema().name()) ? edit(before, posted) : null;
        } else if (old instanceof List<?> before && fresh instanceof List<?> after) {
            List<Object> items = new ArrayList<>();
            for (Map.Entry<Integer, Posted> row : posted.rows().entrySet()) {
                if (row.getValue().isFilled()) {
                    if (items.size() >= after.size() || !(after.get(items.size()) instanceof ArrayRecord item)) {
                        return null;
                    }
                    Object was = row.getKey() < before.size() ? before.get(row.getKey()) : null;
                    items.add(requireNonNullElse(revise(was, item, row.getValue()), item));
                }
            }
            return items;
        }
        return null;
    }

    private Map<String, @Nullable Object> entries(
            CompiledSchema declared, Posted posted, @Nullable ArrayRecord before) {
        CompiledSchema schema = variant(declared, posted);
        Map<String, @Nullable Object> input = new LinkedHashMap<>();
        // A transform may read a key that is no field.
        posted.fields().forEach((name, branch) -> {
            if (schema.findField(name) == null && branch.isGiven()) {
                input.put(name, branch.isFilled() ? branch.text() : null);
            }
        });
        for (CompiledField compiled : schema.compiledFields()) {
            FieldModel field = compiled.model();
            Posted branch = posted.field(field.name());
            CompiledField twin = before == null ? null : before.schema().findField(field.name());
            Object old = before == null || twin == null ? null : before.slot(twin.index());
            if (field.readOnly() || isLeftAlone(field, branch, old)) {
                continue;
            }
            Object value = value(field, field.value(), branch, old);
            if (value == null && old == null && before != null) {
                // It was blank and is blank.
                continue;
            } else if (value == null && field.value().type() instanceof Type.ListOf) {
                // Null would bring the default back, or change a list that was empty already.
                value = field.defaultValue() != null || List.of().equals(old) ? List.of() : null;
            }
            input.put(field.name(), value);
        }
        SchemaModel.Union union = declared.model().union();
        if (union != null && before != null && !input.containsKey(union.tag())) {
            // A tag that was left alone must still pick its variant.
            input.put(union.tag(), before.get(union.tag()));
        }
        return input;
    }

    private boolean isLeftAlone(FieldModel field, Posted posted, @Nullable Object old) {
        Widget widget = Widget.of(field, field.value());
        String text = posted.text();
        if (!posted.isFilled()
                && (posted.isKept() || widget == Widget.PASSWORD || field.role() == FieldModel.Role.VERSION)) {
            return true;
        } else if (!posted.isGiven()) {
            return !(Widget.isOffered(field) && Widget.isSilentWhenEmpty(field, field.value()));
        }
        // Reading it again could lose what a control cannot hold, or run a coercer twice.
        return text != null && ControlText.isUnchanged(text, old, field.value(), settings);
    }

    private @Nullable Object value(FieldModel field, ValueModel model, Posted posted, @Nullable Object old) {
        String text = posted.text();
        if (model.type() instanceof Type.Nested nested && text == null) {
            ArrayRecord before = old instanceof ArrayRecord record ? record : null;
            boolean needed = field.required() || (before != null && hasMoreThan(posted, before));
            return posted.isFilled() || needed ? entries(schemas.get(nested.schema()), posted, before) : null;
        } else if (!posted.isFilled()) {
            return (!posted.isGiven() && model.type() == Scalar.BOOL) ? false : null;
        } else if (model.type() instanceof Type.ListOf list && !isJsonList(list, posted)) {
            return posted.rows().values().stream()
                    .filter(Posted::isFilled)
                    .map(row -> value(field, list.item(), row, null))
                    .toList();
        } else if (text == null) {
            // Paths under a plain value: a json field takes them, and any other refuses them.
            return plain(posted);
        }
        return text.isBlank() ? null : ControlText.read(text, model, settings);
    }

    /** A list of records may come whole, from a textarea. */
    private static boolean isJsonList(Type.ListOf list, Posted posted) {
        return list.item().type() instanceof Type.Nested && posted.texts().size() == 1;
    }

    private static @Nullable Object plain(Posted posted) {
        if (posted.text() != null || !posted.isFilled()) {
            return posted.isFilled() ? posted.text() : null;
        } else if (posted.fields().isEmpty()) {
            return posted.rows().values().stream().map(Binder::plain).toList();
        }
        Map<String, @Nullable Object> entries = new LinkedHashMap<>();
        posted.fields().forEach((name, branch) -> entries.put(name, plain(branch)));
        return entries;
    }

    /** Whether the record holds something that the form did not show, which a blank form must not take with it. */
    private static boolean hasMoreThan(Posted posted, ArrayRecord before) {
        return before.schema().compiledFields().stream().anyMatch(compiled -> {
            FieldModel field = compiled.model();
            Posted branch = posted.field(field.name());
            boolean shown = branch.isGiven() || (!branch.isKept() && Widget.isSilentWhenEmpty(field, field.value()));
            return before.slot(compiled.index()) != null && Widget.isOffered(field) && !shown;
        });
    }

    /** The variant of a union that the post's tag picks; else the schema itself. */
    private CompiledSchema variant(CompiledSchema schema, Posted posted) {
        SchemaModel.Union union = schema.model().union();
        String text = union == null ? null : posted.field(union.tag()).text();
        if (union != null && text != null) {
            for (Map.Entry<Object, String> entry : union.variants().entrySet()) {
                CompiledSchema variant = schemas.get(entry.getValue());
                CompiledField tag = variant.field(union.tag());
                if (entry.getKey()
                        .equals(tag.cast(ControlText.read(text, tag.model().value(), settings)))) {
                    return variant;
                }
            }
        }
        return schema;
    }
}
