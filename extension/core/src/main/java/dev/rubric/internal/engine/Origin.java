package dev.rubric.internal.engine;

import dev.rubric.SchemaRecord;
import dev.rubric.internal.model.EntityModel;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where a stored record came from. It is shared by the records of one result, and follows them through changes. */
public interface Origin {
    /**
     * Where records were read, in terms that hold in another JVM.
     *
     * @param database names the database and the session's tenant; null if the records do not show what it holds
     * @param tenant the value of their tenant field, even if a projection left it out
     */
    record Place(@Nullable String database, @Nullable Object tenant) {}

    default @Nullable Place place() {
        return null;
    }

    /** Whether {@code get} is to follow this relation, if only to say why it cannot. */
    default boolean answersFor(EntityModel.Relation relation) {
        return true;
    }

    /** Whether the query included this relation. */
    default boolean includes(EntityModel.Relation relation) {
        return false;
    }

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
