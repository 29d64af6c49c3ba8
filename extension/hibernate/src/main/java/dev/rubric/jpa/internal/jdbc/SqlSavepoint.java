package dev.rubric.jpa.internal.jdbc;

import java.sql.SQLException;

/**
 * A savepoint that undoes what was done since, unless that is kept. It is set by SQL, since the driver's XA connection
 * refuses {@code setSavepoint}.
 */
public final class SqlSavepoint implements AutoCloseable {
    private final SqlRunner sql;
    private final String name;
    private boolean kept;

    public SqlSavepoint(SqlRunner sql) throws SQLException {
        this.sql = sql;
        // PostgreSQL nests savepoints of one name, and H2 replaces them.
        this.name = sql.postgres() ? "rubric" : "rubric_" + System.identityHashCode(this);
        sql.execute("SAVEPOINT " + name);
    }

    public void keep() {
        kept = true;
    }

    @Override
    public void close() throws SQLException {
        try {
            if (!kept) {
                sql.execute("ROLLBACK TO SAVEPOINT " + name);
            }
            sql.execute("RELEASE SAVEPOINT " + name);
        } catch (SQLException | RuntimeException failure) {
            sql.source().doom();
            throw failure;
        }
    }
}
