package dev.rubric.jpa.internal.query;

import dev.rubric.TypedRecord;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.model.NestedField;
import dev.rubric.internal.model.Nesting;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.value.FrozenList;
import dev.rubric.internal.value.SpecialValue;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.internal.value.Values;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a JSON list must contain to have an item: the whole of a plain value, or the given fields of a nested one. */
record ListItems(CompiledSchemas schemas, String place) {

    /** A list of the item, as it is stored; null if no stored item can match it. */
    @Nullable
    Object containing(CompiledField list, @Nullable Object item) {
        return part(list, list.model().value(), Collections.singletonList(item));
    }

    private @Nullable Object part(CompiledField field, ValueModel value, Object given) {
        Object source = given instanceof TypedRecord<?> view ? view.record() : given;
        if (Nesting.nestedIn(value).isEmpty()) {
            Object cast = field.cast(source);
            return isStorable(cast) ? cast : null;
        } else if (value.type() instanceof Type.ListOf list && source instanceof Collection<?> items) {
            List<@Nullable Object> parts = new ArrayList<>();
            items.forEach(item -> parts.add(item == null ? null : part(field, list.item(), item)));
            return parts.contains(null) ? null : parts;
        } else if (!(value.type() instanceof Type.Nested && source instanceof Map<?, ?> map)) {
            throw new IllegalArgumentException("Filter.contains on " + place + " needs a "
                    + (value.type() instanceof Type.Nested ? "map or a record" : "list") + " for " + field.name());
        } else {
            return fields(value, map instanceof ArrayRecord record ? supplied(record) : map);
        }
    }

    private @Nullable Object fields(ValueModel value, Map<?, ?> given) {
        Map<String, @Nullable Object> part = new LinkedHashMap<>();
        given.forEach((name, wanted) -> {
            NestedField found = NestedField.find(
                    place,
                    value,
                    String.valueOf(name),
                    shape -> schemas.get(shape).model());
            if (wanted == null) {
                throw new IllegalArgumentException("Filter.contains on " + place + " cannot test `" + name
                        + "` for null, since an item may leave the field out; give it a value, or leave it out");
            }
            CompiledField field = schemas.get(found.owner()).field(found.field().name());
            part.put(field.name(), part(field, field.model().value(), wanted));
        });
        return part.containsValue(null) ? null : part;
    }

    /** A default that the caller did not give is no part of the question. */
    private static Map<String, Object> supplied(ArrayRecord record) {
        if (record.schema().model().union() != null) {
            // The input named no variant, so the record holds only its error.
            record.orThrow();
        }
        Map<String, Object> supplied = new LinkedHashMap<>();
        for (CompiledField field : record.schema().compiledFields()) {
            Object slot = record.slot(field.index());
            if (slot != null && record.isSupplied(field.index())) {
                supplied.put(field.name(), slot);
            }
        }
        return supplied;
    }

    /** Whether a cast value is of its type throughout, and has no text that JSON cannot hold. */
    private boolean isStorable(@Nullable Object slot) {
        if (slot instanceof FrozenList list) {
            return IntStream.range(0, list.size()).allMatch(i -> isStorable(list.slot(i)));
        }
        return slot instanceof String text
                ? Values.unstorable(text, schemas.settings().limits()) == null
                : !(slot instanceof UncastValue || slot instanceof SpecialValue);
    }
}
