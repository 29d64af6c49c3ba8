package dev.rubric.jpa.internal.session;

import dev.rubric.InvalidRecordException;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.FieldError;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.jpa.internal.entity.EntityLoader;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.jdbc.Broken;
import dev.rubric.jpa.internal.jdbc.RowRefusals;
import jakarta.persistence.OptimisticLockException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.hibernate.JDBCException;
import org.hibernate.NonUniqueObjectException;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/** Turns a violated constraint into the error that Java gives for the same rule. */
public final class Refusals {
    private static final String INTEGRITY_VIOLATION = "23";

    private final EntityLoader entities;
    private final @Nullable PostgresConstraints postgres;

    /**
     * The write that was refused.
     *
     * @param values those written, for {@code explain()}
     */
    public record Attempt(EntityMapping mapping, boolean deleting, Map<String, ?> values) {}

    Refusals(SessionFactoryImplementor factory, EntityLoader entities) {
        this.entities = entities;
        this.postgres = entities.isPostgres() ? new PostgresConstraints(factory, entities) : null;
    }

    /** Reads the catalog ahead of the first write, since a transaction that has failed cannot. */
    public void prepare(SessionImplementor session) {
        if (postgres != null) {
            postgres.prepare(session);
        }
    }

    /** An {@link InvalidRecordException} if a constraint of a schema's table caused the failure, else the failure. */
    public RuntimeException translate(RuntimeException failure, @Nullable Attempt attempt) {
        boolean deleting = attempt != null && attempt.deleting();
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof OptimisticLockException) {
                return failure;
            } else if (cause instanceof InvalidRecordException refusal) {
                // A flush has found the constraint already, but knew nothing of the write.
                if (attempt == null || !refusal.refusedByDatabase() || refusal.getCause() == null) {
                    return refusal;
                }
                return refusal.getCause() instanceof RuntimeException original ? translate(original, attempt) : refusal;
            } else if (cause instanceof NonUniqueObjectException && attempt != null) {
                TableSpec table = attempt.mapping().table();
                return refusal(Broken.of(table, table.primaryKey()), false, attempt, failure);
            } else if (cause instanceof JDBCException jdbc && jdbc.getSQL() != null) {
                deleting |= jdbc.getSQL().startsWith("delete");
            } else if (cause instanceof SQLException sql && RowRefusals.isRefusal(sql)) {
                Broken broken = find(sql, attempt);
                if (broken != null) {
                    return refusal(broken, deleting, attempt, failure);
                }
                if (deleting
                        && attempt != null
                        && postgres != null
                        && sql.getSQLState().startsWith(INTEGRITY_VIOLATION)
                        && !(sql.getCause() instanceof SQLException)) {
                    return inUse(attempt.mapping(), postgres.tableOf(sql), failure);
                }
            }
        }
        return failure;
    }

    /** A value can also be refused by no constraint, as one that is too long for its index is. */
    private @Nullable Broken find(SQLException failure, @Nullable Attempt attempt) {
        if (failure.getSQLState().startsWith(INTEGRITY_VIOLATION)) {
            return postgres != null ? postgres.find(failure) : H2Constraints.find(failure, entities);
        }
        return attempt == null || attempt.deleting()
                ? null
                : Broken.byColumns(
                        attempt.mapping().table(), Broken.Kind.CHECK, List.of(), "SQL state " + failure.getSQLState());
    }

    private InvalidRecordException refusal(
            Broken broken, boolean deleting, @Nullable Attempt attempt, Throwable cause) {
        CompiledSchema schema = broken.table().schema();
        if (deleting && broken.referred() != null) {
            return inUse(
                    attempt != null ? attempt.mapping() : entities.mapping(broken.referred()), schema.name(), cause);
        }
        Object value = attempt != null && attempt.mapping().schema() == schema
                ? attempt.values().get(broken.field())
                : null;
        return InvalidRecordException.fromDatabase(
                schema.name(), List.of(schema.fieldError(broken.field(), broken.brokenRule(), value)), cause);
    }

    private static InvalidRecordException inUse(EntityMapping deleted, String referrer, Throwable cause) {
        FieldError error = deleted.key().get(0).fieldError(BrokenRule.referencedBy(referrer), null);
        return InvalidRecordException.fromDatabase(deleted.schema().name(), List.of(error), cause);
    }
}
