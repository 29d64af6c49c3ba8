package dev.rubric.files.internal.sink;

import dev.rubric.FieldDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.files.internal.cell.JsonNulls;
import dev.rubric.internal.bridge.IncludedRelation;
import dev.rubric.internal.bridge.RecordAccess;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.internal.bridge.SpecialValues;
import dev.rubric.internal.bridge.UncastValues;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes the row that a {@link RowSink} writes for a record. */
public final class RecordRows {
    private RecordRows() {}

    public static Map<String, @Nullable Object> of(
            SchemaRecord record, List<String> fields, List<IncludedRelation> included) {
        Map<String, @Nullable Object> row = new LinkedHashMap<>();
        for (String field : fields) {
            if (record.containsKey(field)) {
                // What `get` gives may be a stand-in, or an object of the application's.
                Object held = RecordAccess.held(record, field);
                row.put(
                        field,
                        held == null || isUnwritable(record, field, held)
                                ? record.get(field)
                                : UncastValues.given(held));
            }
        }
        for (IncludedRelation each : included) {
            String name = each.relation().name();
            // Input that lacks a relation leaves it untouched, which an empty list would not.
            if (record.isSupplied(name) || RecordAccess.isStored(record)) {
                row.put(name, each.isLinked() ? keys(record, each) : related(record, each));
            }
        }
        return row;
    }

    /** JSON that Java cannot hold would come back as a string, so {@code get} is left to refuse it. */
    private static boolean isUnwritable(SchemaRecord record, String name, Object held) {
        if (!SpecialValues.isSpecial(held) || SpecialValues.isJsonNull(held)) {
            return false;
        }
        FieldDescriptor field = record.schema().descriptor().field(name);
        return field.baseType().isJson() && !SchemaAccess.isArray(field);
    }

    private static @Nullable Object keys(SchemaRecord record, IncludedRelation included) {
        String name = included.relation().name();
        if (record.isSupplied(name)) {
            return record.get(name);
        }
        List<String> key = SchemaAccess.linkedKey(included.owner(), included.relation());
        return record.many(name).stream()
                .map(target -> new ArrayList<>(of(target, key, List.of()).values()))
                .distinct()
                .map(parts -> parts.size() == 1 ? parts.get(0) : parts)
                .toList();
    }

    private static @Nullable Object related(SchemaRecord record, IncludedRelation included) {
        RelationDescriptor relation = included.relation();
        List<String> fields = new ArrayList<>(relation.target().schema().fields());
        if (relation.kind() != RelationDescriptor.Kind.BELONGS_TO) {
            relation.foreignKey().forEach(field -> fields.remove(field.name()));
        }
        if (relation.kind() != RelationDescriptor.Kind.HAS_MANY) {
            SchemaRecord target = record.one(relation.name());
            return target == null ? null : JsonNulls.listedIn(of(target, fields, included.below()));
        } else if (record.isSupplied(relation.name()) && record.get(relation.name()) == null) {
            // What was given is no list, and an empty one would remove every child.
            return null;
        }
        return record.many(relation.name()).stream()
                .map(child -> JsonNulls.listedIn(of(child, fields, included.below())))
                .toList();
    }
}
