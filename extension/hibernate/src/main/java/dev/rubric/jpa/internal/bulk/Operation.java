package dev.rubric.jpa.internal.bulk;

import java.util.List;

/**
 * What a write does with its rows.
 *
 * @param key the fields by which a row is matched with a stored one; empty for the primary key
 */
public record Operation(Kind kind, List<String> key) {
    public enum Kind {
        INSERT,
        UPDATE,
        UPSERT,
        DELETE,
        HARD_DELETE
    }

    public static Operation insert() {
        return new Operation(Kind.INSERT, List.of());
    }

    public static Operation update() {
        return new Operation(Kind.UPDATE, List.of());
    }

    public static Operation save() {
        return upsert(List.of());
    }

    public static Operation upsert(List<String> key) {
        return new Operation(Kind.UPSERT, List.copyOf(key));
    }

    /** Soft, where the schema says so. */
    public static Operation delete() {
        return new Operation(Kind.DELETE, List.of());
    }

    public static Operation hardDelete() {
        return new Operation(Kind.HARD_DELETE, List.of());
    }
}
