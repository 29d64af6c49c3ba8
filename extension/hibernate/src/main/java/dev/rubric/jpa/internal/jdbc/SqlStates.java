package dev.rubric.jpa.internal.jdbc;

import java.sql.SQLException;

/** What the SQL state of a failure says. The server's text is never read for this, as it depends on its language. */
public final class SqlStates {
    public static final String NOT_NULL = "23502";
    public static final String FOREIGN_KEY = "23503";
    public static final String RESTRICT = "23001";
    public static final String UNIQUE = "23505";
    public static final String EXCLUSION = "23P01";
    public static final String SERIALIZATION_FAILURE = "40001";
    public static final String DEADLOCK = "40P01";
    public static final String NO_PRIVILEGE = "42501";
    public static final String LIMIT_EXCEEDED = "54000";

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

    /** For a clash with a row that the transaction's snapshot does not show. */
    public static SQLException unseenRival(String schema) {
        return new SQLException(
                "Another transaction stored this " + schema + " after this one began; run this one again",
                SERIALIZATION_FAILURE);
    }
}
