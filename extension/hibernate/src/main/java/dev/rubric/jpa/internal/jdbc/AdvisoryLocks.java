package dev.rubric.jpa.internal.jdbc;

import java.sql.SQLException;
import java.util.List;

/** Rubric's advisory locks, one for each relation. They last until the transaction or its savepoint rolls back or commits. */
public final class AdvisoryLocks {
    /** "Rubr", to keep clear of the application's own locks. */
    private static final int SPACE = 0x52756272;

    private AdvisoryLocks() {}

    /** The relation is given by its quoted name or its oid. */
    public static void take(SqlRunner sql, String relation) throws SQLException {
        sql.execute("SELECT pg_advisory_xact_lock(" + SPACE + ", ?::regclass::oid::int4)", List.of(relation));
    }
}
