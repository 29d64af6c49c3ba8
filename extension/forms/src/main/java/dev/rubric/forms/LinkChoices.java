package dev.rubric.forms;

import dev.rubric.FieldDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.SchemaDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.bridge.CanonicalValues;
import dev.rubric.internal.bridge.RecordAccess;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.internal.bridge.UncastValues;
import dev.rubric.internal.bridge.ValueReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A {@code through} relation as a multiple choice, whose values are the keys of its targets. */
record LinkChoices(SchemaDescriptor owner, RelationDescriptor relation) {
    /** Under the relation's name, the choices that were ticked when the page was made. */
    static final String SHOWN = "_shown";

    private List<FieldDescriptor> key() {
        return SchemaAccess.linkedKey(owner, relation).stream()
                .map(relation.target()::field)
                .toList();
    }

    /** The choice that stands for a target or its key. A composite key is a JSON list. */
    String text(@Nullable Object target) {
        List<FieldDescriptor> key = key();
        List<@Nullable Object> values = new ArrayList<>();
        for (int i = 0; i < key.size(); i++) {
            FieldDescriptor field = key.get(i);
            Object value = target instanceof SchemaRecord record
                    ? RecordAccess.held(record, field.name())
                    : SchemaAccess.cast(field, part(target, field, i));
            values.add(value != null && UncastValues.isUncast(value) ? UncastValues.given(value) : value);
        }
        Object only = values.size() == 1 ? values.get(0) : null;
        return only != null ? CanonicalValues.text(only) : CanonicalValues.json(values);
    }

    private static @Nullable Object part(@Nullable Object key, FieldDescriptor field, int index) {
        if (key instanceof Map<?, ?> named) {
            return named.get(field.name());
        }
        return key instanceof List<?> parts && index < parts.size() ? parts.get(index) : key;
    }

    List<String> held(@Nullable SchemaRecord parent) {
        return ChildRows.held(parent, relation).stream().map(this::text).toList();
    }

    /**
     * The targets after a post. Only what the person changed counts, so a link that someone else has made or removed
     * since stays so. A post that does not say what it was shown gives the whole set.
     */
    List<Object> bind(@Nullable SchemaRecord parent, PostedValues posted) {
        Map<String, Object> ticked = new LinkedHashMap<>();
        for (PostedValues choice : posted.rows().values()) {
            String typed = choice.text();
            if (typed != null && !typed.isBlank()) {
                Object key = read(typed);
                ticked.put(text(key), key);
            }
        }
        PostedValues shown = posted.field(SHOWN);
        Set<String> wasTicked = Set.copyOf(shown.texts());
        Map<String, Object> targets = new LinkedHashMap<>();
        for (Object target : ChildRows.held(parent, relation)) {
            String text = text(target);
            if (ticked.containsKey(text) || (shown.isGiven() && !wasTicked.contains(text))) {
                targets.put(text, target);
            }
        }
        if (parent != null && RecordAccess.isStored(parent)) {
            ticked.keySet().removeAll(wasTicked);
        }
        ticked.forEach(targets::putIfAbsent);
        return List.copyOf(targets.values());
    }

    private Object read(String typed) {
        List<FieldDescriptor> key = key();
        if (key.size() > 1
                && new ValueReader(relation.target().schema()).json(typed) instanceof List<?> parts
                && parts.size() == key.size()) {
            return parts;
        }
        Object cast = key.size() == 1 ? SchemaAccess.cast(key.get(0), typed) : null;
        return cast == null || UncastValues.isUncast(cast) ? typed : cast;
    }
}
