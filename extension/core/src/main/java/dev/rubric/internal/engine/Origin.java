package dev.rubric.internal.engine;

import dev.rubric.SchemaRecord;
import dev.rubric.internal.model.EntityModel;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where a stored record came from. It is shared by the records of one result, and follows them through changes. */
public interface Origin {
    /** The {@code SchemaRecord} or null of a to-one relation, or the {@code RecordTable} of a to-many. */
    @Nullable
    Object related(ArrayRecord record, EntityModel.Relation relation);

    /** The records that a relation has loaded for this record; null if it is not loaded. It runs no query. */
    default @Nullable List<ArrayRecord> loaded(ArrayRecord record, EntityModel.Relation relation) {
        return null;
    }

    /** The relations that the query included, by name. They appear in the record's JSON. */
    default Map<String, @Nullable Object> included(ArrayRecord record) {
        return Map.of();
    }

    default Map<String, SchemaRecord.Change> savedChanges(ArrayRecord record) {
        return Map.of();
    }
}
