package dev.rubric.jpa.internal.session;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.InvalidRecordException;
import dev.rubric.jpa.internal.catalog.ConstraintErrors;
import dev.rubric.jpa.internal.catalog.TableCatalog;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.jdbc.SqlStates;
import dev.rubric.jpa.internal.row.RowTable;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PersistenceException;
import java.sql.SQLException;
import java.util.List;
import org.hibernate.JDBCException;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/** Runs a write's statements in a session, and turns their failures into what the application is promised. */
public record SessionSql(RubricUnit unit, SessionImplementor session) {
    /** Statements of Rubric's own, on one table. */
    public interface TableWork<T extends @Nullable Object> {
        T run(RowTable table) throws SQLException;
    }

    /**
     * Runs Rubric's own SQL. Any failure but a refusal in Java dooms the transaction.
     *
     * @param attempt the row that a refusal by the database is about, where there is just one
     */
    public <T extends @Nullable Object> T run(
            EntityMapping mapping, ConstraintErrors.@Nullable Attempt attempt, TableWork<T> work) {
        SqlRunner sql = new SqlRunner(new SessionStatements(session), unit.isPostgres());
        TableCatalog catalog = unit.catalog(session);
        try {
            catalog.readIfExpired(sql);
            return work.run(new RowTable(mapping.rowSql(), sql, catalog));
        } catch (SQLException failure) {
            session.markForRollbackOnly();
            throw attempt != null && SqlStates.isRefusal(failure)
                    ? refusal(failure, attempt, failure)
                    : session.getExceptionConverter()
                            .convert(session.getJdbcServices()
                                    .getSqlExceptionHelper()
                                    .convert(
                                            failure,
                                            "Could not write "
                                                    + mapping.schema().name()));
        } catch (InvalidRecordException | PersistenceException failure) {
            throw fail(failure);
        } finally {
            session.getJdbcCoordinator().afterStatementExecution();
        }
    }

    /** Runs Rubric's own queries, which need no transaction. */
    public <T extends @Nullable Object> T read(EntityMapping mapping, TableWork<T> work) {
        SqlRunner sql = new SqlRunner(new SessionStatements(session), unit.isPostgres());
        try {
            return work.run(new RowTable(mapping.rowSql(), sql, unit.catalog(session)));
        } catch (SQLException failure) {
            throw session.getExceptionConverter()
                    .convert(session.getJdbcServices()
                            .getSqlExceptionHelper()
                            .convert(
                                    failure,
                                    "Could not read " + mapping.schema().name()));
        } finally {
            session.getJdbcCoordinator().afterStatementExecution();
        }
    }

    /** Dooms the transaction, unless the failure is a refusal in Java, and returns it to be thrown. */
    public RuntimeException fail(RuntimeException failure) {
        if (!(failure instanceof InvalidRecordException refusal) || refusal.refusedByDatabase()) {
            session.markForRollbackOnly();
        }
        return failure;
    }

    /** Reads the catalog ahead of a statement of Hibernate's, since a transaction that has failed cannot. */
    public void prepare(EntityMapping mapping) {
        if (!unit.catalog(session).isCurrent()) {
            run(mapping, null, table -> table);
        }
    }

    /**
     * For a failure of Hibernate's own statements: an {@link InvalidRecordException} if the row of the attempt or a
     * constraint of a schema's table caused it, else the failure.
     */
    public RuntimeException translate(RuntimeException failure, ConstraintErrors.@Nullable Attempt attempt) {
        boolean removing = false;
        SQLException refused = null;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof OptimisticLockException) {
                return failure;
            } else if (cause instanceof InvalidRecordException refusal) {
                return refusal;
            } else if (cause instanceof JDBCException jdbc && jdbc.getSQL() != null) {
                removing |= jdbc.getSQL().startsWith("delete");
            } else if (cause instanceof SQLException sql && SqlStates.isRefusal(sql)) {
                // A batch wraps the failure that has the server's fields.
                refused = sql;
            }
        }
        if (refused == null) {
            return failure;
        }
        return attempt != null
                ? refusal(refused, attempt, failure)
                : requireNonNullElse(errors().refusalOf(refused, removing, failure), failure);
    }

    private InvalidRecordException refusal(SQLException failure, ConstraintErrors.Attempt attempt, Throwable cause) {
        return InvalidRecordException.fromDatabase(
                attempt.layout().schema().name(), List.of(errors().explain(failure, attempt)), cause);
    }

    /** Whether a refusal named a constraint that was made after the catalog was read. */
    boolean needsCatalog() {
        return !unit.catalog(session).isCurrent();
    }

    /** In a new transaction, the catalog can tell which field such a constraint is on. */
    InvalidRecordException refine(InvalidRecordException refusal, SQLException cause) {
        prepare(unit.mapping(refusal.schemaName()));
        InvalidRecordException known = errors().refusalOf(cause, false, cause);
        return known == null || !known.schemaName().equals(refusal.schemaName()) ? refusal : known;
    }

    private ConstraintErrors errors() {
        return new ConstraintErrors(unit.catalog(session), unit.isPostgres());
    }
}
