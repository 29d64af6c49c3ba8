package dev.rubric.forms;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.FieldDescriptor;
import dev.rubric.KeyDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.Schema;
import dev.rubric.SchemaDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.ValueDescriptor;
import dev.rubric.ValueType;
import dev.rubric.internal.bridge.RecordAccess;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.internal.bridge.SpecialValues;
import dev.rubric.internal.bridge.ValueReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns a post into the fields of a record, led by the schema, so that no name reaches anything that the schema lacks. */
final class PostBinder {
    private final ValueReader reader;

    PostBinder(Schema schema) {
        this.reader = new ValueReader(schema);
    }

    /** The key of a stored record: to change it would be to write another row. */
    static List<String> fixedKey(SchemaRecord record) {
        return RecordAccess.isStored(record)
                ? record.schema()
                        .descriptor()
                        .primaryKey()
                        .map(KeyDescriptor::fieldNames)
                        .orElse(List.of())
                : List.of();
    }

    SchemaRecord create(Schema schema, PostedValues posted) {
        return schema.recordFromRequest(entries(schema.descriptor(), posted, null));
    }

    /** What the post does not mention stays, at any depth. */
    SchemaRecord edit(SchemaRecord before, PostedValues posted) {
        Schema schema = before.schema();
        if (schema.descriptor().kind() == SchemaDescriptor.Kind.UNION) {
            return create(schema, posted);
        }
        Map<String, @Nullable Object> input = entries(schema.descriptor(), posted, before);
        SchemaRecord patch = RecordAccess.fromEdit(before, input);
        Map<String, @Nullable Object> revised = new HashMap<>();
        for (FieldDescriptor field : schema.descriptor().fields()) {
            PostedValues branch = posted.field(field.name());
            if (input.containsKey(field.name()) && branch.text() == null) {
                Object old = RecordAccess.held(before, field.name());
                revised.put(field.name(), revise(old, RecordAccess.held(patch, field.name()), branch));
            }
        }
        revised.values().removeIf(Objects::isNull);
        return RecordAccess.merge(RecordAccess.merge(before, patch), revised);
    }

    /** A nested record, or a list of them, with the post laid over the old one; null for any other value. */
    private @Nullable Object revise(@Nullable Object old, @Nullable Object fresh, PostedValues posted) {
        if (old instanceof SchemaRecord before && fresh instanceof SchemaRecord after) {
            return before.schema().name().equals(after.schema().name()) ? edit(before, posted) : null;
        } else if (old instanceof List<?> before && fresh instanceof List<?> after) {
            List<Object> items = new ArrayList<>();
            for (Map.Entry<Integer, PostedValues> row : posted.rows().entrySet()) {
                if (row.getValue().isFilled()) {
                    if (items.size() >= after.size() || !(after.get(items.size()) instanceof SchemaRecord item)) {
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
            SchemaDescriptor declared, PostedValues posted, @Nullable SchemaRecord before) {
        SchemaDescriptor schema = variant(declared, posted);
        Map<String, @Nullable Object> input = new LinkedHashMap<>();
        // A transform may read a key that is no field.
        posted.fields().forEach((name, branch) -> {
            boolean owned = schema.findRelation(name)
                    .filter(RelationDescriptor::isOwned)
                    .isPresent();
            if (schema.findField(name).isEmpty() && !owned && branch.isGiven()) {
                input.put(name, branch.isFilled() ? branch.text() : null);
            }
        });
        for (FieldDescriptor field : schema.fields()) {
            PostedValues branch = posted.field(field.name());
            Object old = before == null ? null : RecordAccess.held(before, field.name());
            if (field.isReadOnly() || isLeftAlone(field, branch, old)) {
                continue;
            }
            Object value = value(field, field, branch, old);
            if (value == null && old == null && (before != null || field.isFilledByDatabase())) {
                // It was blank and is blank, or is left for the database to fill.
                continue;
            } else if (value == null && field.type() == ValueType.LIST) {
                // Null would bring the default back, or change a list that was empty already.
                value = field.hasDefault()
                                || field.isFilledByDatabase()
                                || List.of().equals(old)
                        ? List.of()
                        : null;
            }
            input.put(field.name(), value);
        }
        String tag = declared.tag().map(FieldDescriptor::name).orElse(null);
        if (tag != null && before != null && !input.containsKey(tag)) {
            // A tag that was left alone must still pick its variant.
            input.put(tag, before.get(tag));
        }
        return input;
    }

    private boolean isLeftAlone(FieldDescriptor field, PostedValues posted, @Nullable Object old) {
        WidgetKind widget = WidgetKind.of(field, field);
        String text = posted.text();
        if (!posted.isFilled()
                && (posted.isKept() || widget == WidgetKind.PASSWORD || field.role() == FieldDescriptor.Role.VERSION)) {
            return true;
        } else if (SpecialValues.isSpecial(old)
                && !posted.isFilled()
                && (field.type() == ValueType.LIST || widget == WidgetKind.GROUP)) {
            // Its controls had no way to show it.
            return true;
        } else if (old instanceof List<?> items && posted.isGiven() && isUnchanged(field, items, posted)) {
            return true;
        } else if (!posted.isGiven()) {
            return !(WidgetKind.isOffered(field) && WidgetKind.isSilentWhenEmpty(field, field));
        }
        // Reading it again could lose what a control cannot hold, or run a coercer twice.
        return text != null && ControlText.isUnchanged(text, old, field, reader);
    }

    /** Boxes show neither order nor repeats, and a row cannot show that its item is null or empty. */
    private boolean isUnchanged(FieldDescriptor field, List<?> items, PostedValues posted) {
        ValueDescriptor item = field.item().orElse(null);
        if (item == null || item.type() == ValueType.NESTED || item.type() == ValueType.LIST) {
            return false;
        } else if (WidgetKind.isSilentWhenEmpty(field, field) && !posted.texts().isEmpty()) {
            return Set.copyOf(posted.texts())
                    .equals(items.stream()
                            .filter(Objects::nonNull)
                            .map(each -> ControlText.of(each, item, reader))
                            .collect(Collectors.toSet()));
        }
        List<PostedValues> rows = List.copyOf(posted.rows().values());
        for (int i = 0; i < rows.size(); i++) {
            Object old = i < items.size() ? items.get(i) : null;
            String text = requireNonNullElse(rows.get(i).text(), "");
            if (old == null ? rows.get(i).isFilled() : !ControlText.isUnchanged(text, old, item, reader)) {
                return false;
            }
        }
        return rows.size() >= items.size();
    }

    private @Nullable Object value(
            FieldDescriptor field, ValueDescriptor model, PostedValues posted, @Nullable Object old) {
        String text = posted.text();
        if (model.type() == ValueType.NESTED && text == null) {
            SchemaRecord before = old instanceof SchemaRecord record ? record : null;
            boolean needed = field.isRequired() || (before != null && hasMoreThan(posted, before));
            return posted.isFilled() || needed ? entries(model.nested().orElseThrow(), posted, before) : null;
        } else if (!posted.isFilled()) {
            return (!posted.isGiven() && model.type() == ValueType.BOOL) ? false : null;
        } else if (model.type() == ValueType.LIST && !isJsonList(model, posted)) {
            return posted.rows().values().stream()
                    .filter(PostedValues::isFilled)
                    .map(row -> value(field, model.item().orElseThrow(), row, null))
                    .toList();
        } else if (text == null) {
            // Paths under a plain value: a json field takes them, and any other refuses them.
            return plain(posted);
        }
        return text.isBlank() ? null : ControlText.read(text, model, reader);
    }

    /** A list of records may come whole, from a textarea. */
    private static boolean isJsonList(ValueDescriptor list, PostedValues posted) {
        return list.item().orElseThrow().type() == ValueType.NESTED
                && posted.texts().size() == 1;
    }

    private static @Nullable Object plain(PostedValues posted) {
        if (posted.text() != null || !posted.isFilled()) {
            return posted.isFilled() ? posted.text() : null;
        } else if (posted.fields().isEmpty()) {
            return posted.rows().values().stream().map(PostBinder::plain).toList();
        }
        Map<String, @Nullable Object> entries = new LinkedHashMap<>();
        posted.fields().forEach((name, branch) -> entries.put(name, plain(branch)));
        return entries;
    }

    /** Whether the record holds something that the form did not show, which a blank form must not take with it. */
    private static boolean hasMoreThan(PostedValues posted, SchemaRecord before) {
        return before.schema().descriptor().fields().stream().anyMatch(field -> {
            PostedValues branch = posted.field(field.name());
            boolean shown = branch.isGiven() || (!branch.isKept() && WidgetKind.isSilentWhenEmpty(field, field));
            return RecordAccess.held(before, field.name()) != null && WidgetKind.isOffered(field) && !shown;
        });
    }

    /** The variant of a union that the post's tag picks; else the schema itself. */
    private SchemaDescriptor variant(SchemaDescriptor schema, PostedValues posted) {
        String name = schema.tag().map(FieldDescriptor::name).orElse(null);
        String text = name == null ? null : posted.field(name).text();
        if (name != null && text != null) {
            for (Map.Entry<Object, SchemaDescriptor> variant : schema.variants().entrySet()) {
                FieldDescriptor tag = variant.getValue().field(name);
                if (variant.getKey().equals(SchemaAccess.cast(tag, ControlText.read(text, tag, reader)))) {
                    return variant.getValue();
                }
            }
        }
        return schema;
    }
}
