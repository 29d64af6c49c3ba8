package dev.rubric.internal.model;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a schema with a key, or a view, adds. Fields are given by name; timestamps, soft delete, the version and a
 * generated key show in their {@link FieldModel.Role}.
 *
 * @param tableWas the table's or schema's name before a rename
 * @param databaseSchema null for the connection's own
 * @param externalClass the application's {@code @Entity} that this schema stands for
 * @param unit the persistence unit whose database has the table; null for the default one
 * @param view whether it is only read
 * @param history whether the database keeps each state of its rows
 * @param key empty only for a view. Like the other keys and the references, it leaves the tenant field out, unless that is all of it
 * @param uniqueKeys those beside the primary key
 * @param indexes those declared with {@code @index}
 */
public record EntityModel(
        String table,
        @Nullable String tableWas,
        @Nullable String databaseSchema,
        @Nullable String externalClass,
        @Nullable String unit,
        boolean view,
        @Nullable Tenant tenant,
        boolean history,
        List<String> key,
        @Nullable Long idStart,
        List<UniqueKey> uniqueKeys,
        List<Index> indexes,
        List<Reference> references,
        List<Relation> relations,
        Map<String, Condition> scopes,
        @Nullable Condition defaultScope) {

    /**
     * A unique key.
     *
     * @param reportedOn the field that a clash is reported on
     * @param where the rows that it holds for; null for all
     * @param deferral null where it is not said
     */
    public record UniqueKey(
            List<String> fields,
            String reportedOn,
            boolean nullsEqual,
            @Nullable Condition where,
            @Nullable Deferral deferral,
            boolean acrossTenants) {}

    /** The field that says whose a row is, and whether a policy of the table holds plain SQL to it too. */
    public record Tenant(String field, boolean rowSecurity) {}

    /**
     * An index on fields, or on what {@code sql} says.
     *
     * @param using its method; null for a B-tree
     */
    public record Index(
            List<String> fields,
            @Nullable String sql,
            @Nullable String using,
            @Nullable Condition where) {}

    /**
     * A foreign key.
     *
     * @param referred the target's primary key or one of its unique keys, in the order of {@code fields}
     * @param onUpdate null where it is not said; so too {@code deferral}
     */
    public record Reference(
            List<String> fields,
            String target,
            List<String> referred,
            OnDelete onDelete,
            @Nullable OnDelete onUpdate,
            @Nullable Deferral deferral,
            boolean indexed) {}

    /** What becomes of a row when the one that it refers to is deleted, or changes its key. */
    public enum OnDelete {
        RESTRICT,
        CASCADE,
        SET_NULL
    }

    /** When a constraint is checked. */
    public enum Deferral {
        NOT_DEFERRABLE,
        /** After each statement, unless the transaction puts it off. */
        DEFERRABLE,
        /** At the commit. */
        DEFERRED
    }

    /**
     * A way from a record to others.
     *
     * @param fields those that refer: this schema's for {@code belongsTo}; else the target's, or the join schema's
     * @param referred those that they refer to: the target's for {@code belongsTo}; else this schema's
     * @param through present when the way leads over a join schema
     * @param owned whether the related rows, or with a join schema the links, are written with the record
     * @param order of the target's rows, before that of their key
     */
    public record Relation(
            String name,
            Kind kind,
            String target,
            List<String> fields,
            List<String> referred,
            @Nullable Through through,
            boolean owned,
            List<Order> order) {

        /** The schema that has the referring {@link #fields}, unless this is a {@code belongsTo}. */
        public String holder() {
            return through == null ? target : through.schema();
        }

        public enum Kind {
            BELONGS_TO,
            HAS_ONE,
            HAS_MANY
        }
    }

    public record Order(String field, boolean descending) {}

    /** A join schema, its fields that refer to the relation's target, and the target's that they refer to. */
    public record Through(String schema, List<String> fields, List<String> referred) {}

    public List<Relation> ownedRelations() {
        return relations.stream().filter(Relation::owned).toList();
    }

    public boolean sharesUnit(EntityModel other) {
        return Objects.equals(unit, other.unit);
    }

    /** A persistence unit, for a message. */
    public static String unitPhrase(@Nullable String unit) {
        return unit == null ? "the default unit" : "the unit `" + unit + "`";
    }

    public Optional<Relation> findRelation(String name) {
        return Names.find(name, relations, Relation::name);
    }
}
