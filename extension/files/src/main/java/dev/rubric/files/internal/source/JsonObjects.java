package dev.rubric.files.internal.source;

import dev.rubric.RelationDescriptor;
import dev.rubric.files.internal.cell.JsonNulls;
import dev.rubric.files.internal.grid.HeaderIndex;
import dev.rubric.files.internal.grid.RejectColumns;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.internal.bridge.CanonicalValues;
import dev.rubric.internal.bridge.SpecialValues;
import dev.rubric.internal.bridge.UncastValues;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Ties the keys of JSON objects to the fields and the owned relations of one schema. */
final class JsonObjects {
    private static final int MOST_IGNORED = 1000;

    private final InputFile input;
    private final HeaderIndex headers;
    private final boolean[] computed;
    private final Map<String, Meaning> meanings = new LinkedHashMap<>();

    /** Shared by all levels, since a schema may own its own kind. */
    private final Map<RelationDescriptor, JsonObjects> children;

    /** A key is a field's place, else an owned relation, else neither. */
    private record Meaning(int place, @Nullable RelationDescriptor relation) {}

    JsonObjects(InputFile input, HeaderIndex headers) {
        this(input, headers, new HashMap<>());
    }

    private JsonObjects(InputFile input, HeaderIndex headers, Map<RelationDescriptor, JsonObjects> children) {
        this.input = input;
        this.headers = headers;
        this.children = children;
        this.computed = new boolean[headers.fields().size()];
        for (int place = 0; place < computed.length; place++) {
            computed[place] = headers.isComputed(headers.fields().get(place));
        }
    }

    RawRecord read(@Nullable Object row, long line) {
        @Nullable Object[] values = new Object[headers.fields().size()];
        boolean[] given = new boolean[values.length];
        if (!(row instanceof Map<?, ?> object)) {
            Object unread = UncastValues.isUncast(row) ? row : UncastValues.notA("record", CanonicalValues.json(row));
            return new RawRecord(line, values, given, Map.of(), Map.of(), unread);
        }
        Map<RelationDescriptor, RawRecord.Branch> branches = new LinkedHashMap<>();
        Map<String, @Nullable Object> ignored = new LinkedHashMap<>();
        Object unread = null;
        for (Map.Entry<?, ?> member : object.entrySet()) {
            String key = (String) member.getKey();
            if (key.equals(JsonNulls.KEY)) {
                continue;
            }
            Object value = member.getValue();
            Meaning meaning = meaning(key);
            int place = meaning.place();
            RelationDescriptor relation = meaning.relation();
            if (relation != null) {
                Object taken =
                        branches.containsKey(relation) ? UncastValues.repeated(value) : branch(relation, value, line);
                branches.put(relation, new RawRecord.Branch(value, taken));
            } else if (place >= 0 && !computed[place]) {
                values[place] = given[place] ? UncastValues.repeated(value) : value;
                given[place] = true;
            } else if (key.equals(RejectColumns.UNREAD) && value != null) {
                unread = RawRecord.stillUnread(value);
            } else if (place < 0 && !RejectColumns.contains(key)) {
                ignored.put(key, value);
            }
        }
        if (object.containsKey(JsonNulls.KEY) && !markJsonNulls(object.get(JsonNulls.KEY), values, given)) {
            unread = RawRecord.unread(
                    CanonicalValues.json(row), JsonNulls.KEY + " must list keys of this object whose fields hold JSON");
        } else if (!ignored.isEmpty() && ignored.size() == object.size()) {
            unread = RawRecord.unread(CanonicalValues.json(row), headers.noFieldAtAll());
        }
        return new RawRecord(line, values, given, branches, ignored, unread);
    }

    /** Children are read as their parent is. What has the wrong shape is left for validation to refuse. */
    private @Nullable Object branch(RelationDescriptor relation, @Nullable Object value, long line) {
        if (relation.through().isPresent()) {
            return value;
        }
        JsonObjects target =
                children.computeIfAbsent(relation, owned -> new JsonObjects(input, headers.below(owned), children));
        return value instanceof List<?> items && relation.kind() == RelationDescriptor.Kind.HAS_MANY
                ? items.stream().map(item -> target.child(item, line)).toList()
                : target.child(value, line);
    }

    private @Nullable Object child(@Nullable Object value, long line) {
        if (!(value instanceof Map)) {
            return value;
        }
        RawRecord child = read(value, line);
        return child.unread() != null ? child.unread() : child.byName(headers);
    }

    /** False if the list is not one of JSON fields. A key that has since been given a value keeps it. */
    private boolean markJsonNulls(@Nullable Object listed, @Nullable Object[] values, boolean[] given) {
        if (!(listed instanceof List<?> keys)) {
            return false;
        }
        for (Object key : keys) {
            int place = meaning(String.valueOf(key)).place();
            boolean isNull = place >= 0 && given[place] && values[place] == null;
            if (isNull && !headers.fields().get(place).baseType().isJson()) {
                return false;
            } else if (isNull && headers.takesJsonNull(headers.fields().get(place))) {
                values[place] = SpecialValues.jsonNull();
            }
        }
        return true;
    }

    private Meaning meaning(String key) {
        Meaning known = meanings.get(key);
        if (known != null) {
            return known;
        }
        RelationDescriptor relation = headers.relations().findOwned(key, headers.find(key) >= 0);
        Meaning meaning = new Meaning(relation == null ? headers.find(key) : -1, relation);
        if (meanings.size() < headers.fields().size() + MOST_IGNORED) {
            meanings.put(key, meaning);
            if (isIgnored(key, meaning)) {
                input.warn(headers.unknown("key", key));
            }
        }
        return meaning;
    }

    private static boolean isIgnored(String key, Meaning meaning) {
        return meaning.place() < 0 && meaning.relation() == null && !RejectColumns.contains(key);
    }

    /** Those seen so far. */
    List<String> fields() {
        return meanings.values().stream()
                .map(Meaning::place)
                .filter(place -> place >= 0 && !computed[place])
                .distinct()
                .map(place -> headers.fields().get(place).name())
                .toList();
    }

    List<String> ignored() {
        return meanings.entrySet().stream()
                .filter(key -> isIgnored(key.getKey(), key.getValue()))
                .map(Map.Entry::getKey)
                .toList();
    }
}
