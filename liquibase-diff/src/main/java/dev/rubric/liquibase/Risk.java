package dev.rubric.liquibase;

import java.util.Locale;

/** The class of a step: what it can do to stored data. */
public enum Risk {
    /** Every stored value stays and fits. */
    SAFE,
    /** Stored rows may not fit. If any does not, the migration stops; no value is cut or rounded. */
    LOSSY,
    /** It discards a table, a column or a nested field. */
    DESTRUCTIVE,
    /** There is no automatic way; the step's notes give the fix. */
    BLOCKED;

    /** In lower case, as a plan shows it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
