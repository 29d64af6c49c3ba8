package dev.rubric.internal.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One field.
 *
 * @param required whether validation needs a value; a column that the database fills may be not null all the same
 * @param defaultValue a {@link Default#NOW}, or the literal as it was written, which the engine casts
 * @param column the column's name, declared or derived
 * @param was the field's or column's name before a rename
 * @param relation the {@code belongsTo} whose key it is, and whose name people know it by
 */
public record FieldModel(
        String name,
        ValueModel value,
        boolean required,
        @Nullable Object defaultValue,
        boolean readOnly,
        Role role,
        String column,
        @Nullable String was,
        Map<String, @Nullable Object> metadata,
        ColumnTraits traits,
        @Nullable String relation) {

    /** Who gives the field its value. */
    public enum Role {
        DATA,
        GENERATED_KEY,
        CREATED_AT,
        UPDATED_AT,
        DELETED_AT,
        VERSION,
        TENANT,
        CREATED_BY,
        UPDATED_BY
    }

    /** A default that is not a literal. */
    public enum Default {
        NOW
    }

    /** A field that no schema declares, and that has no column. */
    public static FieldModel synthetic(String name, ValueModel value, boolean required) {
        return new FieldModel(
                name, value, required, null, false, Role.DATA, "", null, Map.of(), ColumnTraits.NONE, null);
    }

    public String title() {
        return metadata.get("title") instanceof String title
                ? title
                : Names.titleCase(relation == null ? name : relation);
    }

    public boolean hidden() {
        return Boolean.TRUE.equals(metadata.get("hidden"));
    }

    /** Whether the database gives it a value when a write does not. A generated key is known by its role instead. */
    public boolean isFilledByDatabase() {
        return traits.sqlDefault() != null || traits.sequence() || isGenerated();
    }

    /** Whether a new row can do without it as a part of its key. */
    public boolean mayBeGenerated() {
        return role == Role.GENERATED_KEY || isFilledByDatabase();
    }

    /** Whether the database always computes it, so that it is never written. */
    public boolean isGenerated() {
        return traits.sqlGenerated() != null;
    }

    public FieldModel asRequired() {
        return new FieldModel(name, value, true, defaultValue, readOnly, role, column, was, metadata, traits, relation);
    }

    /** Optional, and with no default. */
    public FieldModel asPartial() {
        return new FieldModel(name, value, false, null, readOnly, role, column, was, metadata, traits, relation);
    }
}
