package dev.rubric.jpa.internal.change;

/** What a write does with a row of input. */
public enum WriteKind {
    INSERT,
    UPDATE,
    /** An update for which a missing row is an error. */
    STRICT_UPDATE,
    UPSERT,
    /** Soft, where the schema says so. */
    DELETE,
    HARD_DELETE,
    RESTORE;

    public boolean inserts() {
        return this == INSERT || this == UPSERT;
    }

    public boolean deletes() {
        return this == DELETE || this == HARD_DELETE;
    }
}
