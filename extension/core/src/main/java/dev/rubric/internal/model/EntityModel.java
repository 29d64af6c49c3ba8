package dev.rubric.internal.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a schema with a key adds. Fields are given by name; timestamps, soft delete, the version and a generated key
 * show in their {@link FieldModel.Role}.
 *
 * @param tableWas the table's or schema's name before a rename
 * @param databaseSchema null for the connection's own
 * @param externalClass the application's {@code @Entity} that this schema stands for
 * @param uniqueKeys those beside the primary key
 * @param indexes those declared with {@code @index}
 */
public record EntityModel(
        String table,
        @Nullable String tableWas,
        @Nullable String databaseSchema,
        @Nullable String externalClass,
        List<String> key,
        @Nullable Long idStart,
        List<UniqueKey> uniqueKeys,
        List<List<String>> indexes,
        List<Reference> references,
        List<Relation> relations,
        Map<String, Condition> scopes,
        @Nullable Condition defaultScope) {

    /** A unique key, and the field that a clash is reported on. */
    public record UniqueKey(List<String> fields, String reportedOn) {}

    /** A foreign key from one field to the single key field of another entity. */
    public record Reference(String field, String target, OnDelete onDelete, boolean indexed) {}

    public enum OnDelete {
        RESTRICT,
        CASCADE,
        SET_NULL
    }

    /**
     * A way from a record to others.
     *
     * @param by the referring field: this schema's for {@code belongsTo}; else the target's, or the join schema's
     * @param through present when the way leads over a join schema
     */
    public record Relation(
            String name,
            Kind kind,
            String target,
            String by,
            @Nullable Through through) {
        public enum Kind {
            BELONGS_TO,
            HAS_ONE,
            HAS_MANY
        }
    }

    /** A join schema, and its field that refers to the relation's target. */
    public record Through(String schema, String targetField) {}

    public Optional<Relation> findRelation(String name) {
        return Names.find(name, relations, Relation::name);
    }
}
