package dev.rubric.internal.engine;

import java.util.Locale;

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
    AFTER_ROLLBACK;

    /** The method of {@code Behaviour} that attaches it, such as {@code beforeSave}. */
    public String methodName() {
        String[] words = name().toLowerCase(Locale.ROOT).split("_", 2);
        return words[0] + Character.toUpperCase(words[1].charAt(0)) + words[1].substring(1);
    }
}
