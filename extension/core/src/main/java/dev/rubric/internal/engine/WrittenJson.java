package dev.rubric.internal.engine;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.value.ValueFreezer;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes a record of the JSON that a record gave: its values are cast, and no coercer, transform or default runs. */
public final class WrittenJson {
    private WrittenJson() {}

    /** From parsed JSON. The record is validated, and has its errors. */
    public static ArrayRecord read(CompiledSchema schema, @Nullable Object json) {
        return take(schema, json).validateTreeNow(false);
    }

    private static ArrayRecord take(CompiledSchema schema, @Nullable Object json) {
        RecordIntake intake = schema.intake(RecordIntake.Mode.AS_STORED);
        if (!(json instanceof Map<?, ?> map)) {
            return schema.take(json, intake);
        }
        ArrayRecord record = schema.hasRecords() ? schema.maker().fromMap(map, intake) : schema.take(map, intake);
        if (record.unreadable()) {
            return record;
        }
        // It is ordinary input to a write, with none of the rights of an import.
        byte[] presence = record.slots().presence().clone();
        for (int i = 0; i < presence.length; i++) {
            presence[i] = presence[i] == FieldSlots.AS_STORED ? FieldSlots.SUPPLIED : presence[i];
        }
        record = record.with(new FieldSlots(record.slots().values(), presence), RecordVerdict.PENDING);
        EntityModel entity = record.schema().model().entity();
        for (Relation relation : entity == null ? List.<Relation>of() : entity.relations()) {
            if (map.containsKey(relation.name())) {
                record = withRelated(record, relation, map.get(relation.name()));
            }
        }
        return record;
    }

    /**
     * JSON does not say whether a list was given or included, and an included one may be filtered or out of date. So
     * children are input, but a write removes none that the JSON did not list.
     */
    private static ArrayRecord withRelated(ArrayRecord record, Relation relation, @Nullable Object json) {
        CompiledSchema target = record.schema().schemas().get(relation.target());
        boolean many = relation.kind() == Relation.Kind.HAS_MANY;
        Collection<?> items = many ? ValueFreezer.items(json) : json == null ? List.of() : List.of(json);
        boolean areRecords = items != null && items.stream().allMatch(Map.class::isInstance);
        if (items == null || !areRecords) {
            if (!relation.owned()) {
                throw new IllegalArgumentException(record.schema().name() + "." + relation.name() + " must be "
                        + (many ? "an array of objects" : "an object or null"));
            }
            Children given =
                    Objects.requireNonNull(record.withChildren(Collections.singletonMap(relation.name(), json), true)
                            .children(relation.name()));
            return record.withChildren(new Children(relation, given.records(), given.refusal(), List.of()));
        } else if (!relation.owned() || relation.through() != null) {
            List<ArrayRecord> related =
                    items.stream().map(item -> read(target, item)).toList();
            // A target without the key that leads to it is nothing that a query gives.
            boolean asRead = relation.kind() != Relation.Kind.BELONGS_TO
                    || relation.fields().stream().allMatch(record::isSupplied);
            return KnownRelations.give(
                    record, relation.name(), many ? related : related.isEmpty() ? null : related.get(0), asRead);
        }
        List<CompiledField> parentKey =
                relation.fields().stream().map(target::field).toList();
        List<ArrayRecord> children = items.stream()
                .map(item -> take(target, item))
                .map(child -> parentKey.stream().allMatch(field -> child.slot(field.index()) != null)
                        ? child
                        : child.inheriting(parentKey))
                .toList();
        return record.withChildren(new Children(relation, children, null, children));
    }
}
