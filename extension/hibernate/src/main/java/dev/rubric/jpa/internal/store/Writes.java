package dev.rubric.jpa.internal.store;

import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.jpa.MutationException;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.query.Result;
import dev.rubric.jpa.internal.session.Unit;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What all the writes of one unit share. */
record Writes(Unit unit, InFlight inFlight, PersistedKeys persisted) {
    /** The record behind a record or a typed view, and otherwise null. */
    static @Nullable SchemaRecord recordIn(@Nullable Object object) {
        if (object instanceof TypedRecord<?> view) {
            return view.record();
        }
        return object instanceof SchemaRecord record ? record : null;
    }

    /** The entity schema of a record, or the one that its shape was derived from. */
    EntityMapping mappingOf(SchemaRecord record) {
        return unit.mapping(record.schema().source().orElse(record.schema()).name());
    }

    static void requireSchema(EntityMapping mapping, Schema given) {
        String name = mapping.schema().name();
        if (!given.name().equals(name) && !given.source().orElse(given).name().equals(name)) {
            throw MutationException.schemaMismatch(name, given.name());
        }
    }

    /** A row as a record of the store's schema. It counts as read only if it shows this table's row of the same key. */
    static ArrayRecord take(EntityMapping mapping, @Nullable Object row) {
        SchemaRecord given = recordIn(row);
        if (given == null) {
            return mapping.schema().adopt(row);
        } else if (given.schema() != mapping.schema()) {
            requireSchema(mapping, given.schema());
        }
        if (!given.schema().name().equals(mapping.schema().name())) {
            Map<String, @Nullable Object> supplied = new HashMap<>(given);
            supplied.keySet().removeIf(field -> !given.isSupplied(field));
            return mapping.schema().record(supplied);
        }
        ArrayRecord record = mapping.schema().adopt(given);
        if (!record.isStored()) {
            return record;
        }
        boolean sameRow = record.origin() instanceof Result result
                && result.reflects(mapping)
                && mapping.key().stream().noneMatch(field -> record.isChanged(field.index()));
        return sameRow ? record : record.asInput();
    }
}
