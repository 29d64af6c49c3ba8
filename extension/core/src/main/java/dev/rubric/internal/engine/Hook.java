package dev.rubric.internal.engine;

/** The points in a stored record's life at which attached code runs. */
public enum Hook {
    BEFORE_VALIDATION,
    AFTER_VALIDATION,
    BEFORE_SAVE,
    BEFORE_CREATE,
    AFTER_CREATE,
    BEFORE_UPDATE,
    AFTER_UPDATE,
    AFTER_SAVE,
    BEFORE_DESTROY,
    AFTER_DESTROY,
    AFTER_COMMIT,
    AFTER_ROLLBACK
}
