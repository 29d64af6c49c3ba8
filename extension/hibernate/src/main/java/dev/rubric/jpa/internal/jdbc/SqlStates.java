package dev.rubric.jpa.internal.jdbc;

import java.sql.SQLException;
import java.util.Set;

/** What the SQL state of a failure says. The server's text is never read for this, as it depends on its language. */
public final class SqlStates {
    public static final String NOT_NULL = "23502";
    public static final String FOREIGN_KEY = "23503";
    public static final String RESTRICT = "23001";
    public static final String UNIQUE = "23505";
    public static final String EXCLUSION = "23P01";
    public static final String ABORTED = "25P02";
    public static final String SERIALIZATION_FAILURE = "40001";
    public static final String DEADLOCK = "40P01";
    public static final String NO_PRIVILEGE = "42501";
    public static final String LIMIT_EXCEEDED = "54000";
    public static final String INTERNAL = "XX000";

    /** What input functions raise beside data exceptions: bad syntax, a name that is not there, or no state of their own. */
    private static final Set<String> OF_INPUT =
            Set.of("42601", "42602", "42704", "42P01", "42883", "42725", "3F000", "0A000", "XX000");

    private SqlStates() {}

    public static boolean is(SQLException failure, String state) {
        return state.equals(failure.getSQLState());
    }

    public static boolean isConstraintViolation(SQLException failure) {
        return String.valueOf(failure.getSQLState()).startsWith("23");
    }

    /** Whether the fault lies with a row's values, and not with the statement or the connection. */
    public static boolean isRefusal(SQLException failure) {
        return isConstraintViolation(failure)
                || String.valueOf(failure.getSQLState()).startsWith("22")
                || is(failure, LIMIT_EXCEEDED);
    }

    /** Whether a type's input function may have raised it. A statement's own fault can have the same state. */
    public static boolean mayBeRefusedValue(SQLException failure) {
        return isRefusal(failure) || OF_INPUT.contains(String.valueOf(failure.getSQLState()));
    }

    /** For a clash with a row that the transaction's snapshot does not show. */
    public static SQLException unseenRival(String schema) {
        return new SQLException(
                "Another transaction stored this " + schema + " after this one began; run this one again",
                SERIALIZATION_FAILURE);
    }
}
