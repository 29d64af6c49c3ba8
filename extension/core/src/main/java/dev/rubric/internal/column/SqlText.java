package dev.rubric.internal.column;

/** Spells text as a PostgreSQL constant. */
public final class SqlText {
    private SqlText() {}

    /** It reads the same whatever {@code standard_conforming_strings} says. */
    public static String quoted(String text) {
        String quoted = "'" + text.replace("'", "''") + "'";
        return text.contains("\\") ? "E" + quoted.replace("\\", "\\\\") : quoted;
    }
}
