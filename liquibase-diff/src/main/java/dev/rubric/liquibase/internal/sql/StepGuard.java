package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.column.SqlText;

/**
 * A question to the catalog that must find nothing before a step runs. A plan asks the live database, and a file asks
 * again wherever it runs, since the scratch database on which it was made lacks what the schemas cannot say.
 *
 * @param finding a SQL expression that says what is in the way, or is null
 */
public record StepGuard(Kind kind, String finding, String fix) {
    /** How to put SQL before a step. */
    public static final String BY_HAND = "`rubric make NAME --empty` adds a file for SQL of your own";

    public enum Kind {
        PLAIN,
        /** It is about the session or a type, without which the right rows cannot be counted. */
        SESSION,
        /** It tells our constraints by name, so it runs once {@link AdoptedConstraints} has named them. */
        BY_NAME,
        /** It reads a trigger's code, and may be wrong, so the user can overrule it. */
        TRIGGER
    }

    static StepGuard of(SqlTemplate finding, String fix) {
        return new StepGuard(Kind.PLAIN, finding.sql(), fix);
    }

    /** As one of {@link DataChecks}. */
    public String check() {
        return finding + "\n || " + SqlText.quoted("; " + fix);
    }
}
