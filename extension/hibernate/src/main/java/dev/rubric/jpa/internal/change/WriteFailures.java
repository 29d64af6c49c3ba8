package dev.rubric.jpa.internal.change;

import dev.rubric.ErrorCodes;
import dev.rubric.InvalidRecordException;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.message.FieldError;
import jakarta.persistence.PersistenceException;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The exceptions that a write ends with, the same on every path. */
public final class WriteFailures {
    private WriteFailures() {}

    /** For errors that Java found, some of which may stand for what the database would have refused. */
    public static RuntimeException refusal(CompiledSchema schema, List<FieldError> errors) {
        return refusal(schema, errors, false, null);
    }

    public static RuntimeException refusal(
            CompiledSchema schema, List<FieldError> errors, boolean byDatabase, @Nullable SQLException cause) {
        String name = schema.name();
        if (errors.stream().allMatch(error -> isOwn(error, ErrorCodes.STALE))) {
            return new StaleWrite(name, errors);
        }
        boolean clash = errors.stream()
                .anyMatch(error -> isOwn(error, ErrorCodes.UNIQUE) || isOwn(error, ErrorCodes.REFERENCE));
        return byDatabase || clash
                ? InvalidRecordException.fromDatabase(name, errors, cause)
                : new InvalidRecordException(name, errors);
    }

    /** For a write that the database accepted and did not carry out, where no count can say so. */
    public static PersistenceException skipped(CompiledSchema schema) {
        return new PersistenceException(
                "A trigger, a rule or a row-security policy of the table, or an event listener, kept this "
                        + schema.name() + " from being written. The transaction must roll back");
    }

    /** An application's rule may use one of these codes too, and is still a refusal in Java. */
    private static boolean isOwn(FieldError error, String code) {
        return error.code().equals(code) && error.brokenRule().text() == null;
    }
}
