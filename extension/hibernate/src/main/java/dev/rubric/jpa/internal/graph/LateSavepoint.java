package dev.rubric.jpa.internal.graph;

import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.jdbc.SqlSavepoint;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A savepoint that is set only once it is needed, so that input which is refused outright costs no SQL. */
final class LateSavepoint implements AutoCloseable {
    private final SqlRunner sql;
    private @Nullable SqlSavepoint savepoint;

    LateSavepoint(SqlRunner sql) {
        this.sql = sql;
    }

    void set() throws SQLException {
        savepoint = savepoint == null ? new SqlSavepoint(sql) : savepoint;
    }

    void keep() {
        if (savepoint != null) {
            savepoint.keep();
        }
    }

    @Override
    public void close() throws SQLException {
        if (savepoint != null) {
            savepoint.close();
        }
    }
}
