package dev.rubric.notations.internal.rip;

import java.util.Locale;

/** The symbol after {@code schema}. */
enum RipKind {
    INPUT,
    SHAPE,
    ENUM,
    MIXIN,
    MODEL,
    UNION;

    String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    String symbol() {
        return ":" + word();
    }
}
