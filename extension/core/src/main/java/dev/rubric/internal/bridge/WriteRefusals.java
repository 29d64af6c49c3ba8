package dev.rubric.internal.bridge;

import dev.rubric.InvalidRecordException;
import dev.rubric.Schema;
import dev.rubric.Schemas;
import dev.rubric.ValidationError;
import dev.rubric.internal.engine.CompiledSchema;
import java.util.List;
import java.util.ServiceLoader;

/** Finds the errors of a refused or stale write in what it threw, for forms and problem responses alike. */
public final class WriteRefusals {
    private static final List<Conflicts> CONFLICTS =
            ServiceLoader.load(Conflicts.class, Conflicts.class.getClassLoader()).stream()
                    .map(ServiceLoader.Provider::get)
                    .toList();

    private WriteRefusals() {}

    /** Tells a schema's version conflicts from those of the application's entities, which core cannot. */
    public interface Conflicts {
        /** The errors that this one exception stands for, or none. */
        List<? extends ValidationError> errorsOf(Throwable failure, Schemas schemas);
    }

    /** The errors that this one exception stands for. There are none if it is not about a record. */
    public static List<? extends ValidationError> errorsOf(Throwable failure, Schemas schemas) {
        if (failure instanceof InvalidRecordException refusal) {
            return refusal.errors();
        }
        return CONFLICTS.stream()
                .<ValidationError>flatMap(conflicts -> conflicts.errorsOf(failure, schemas).stream())
                .toList();
    }

    /** The errors of the first cause that has any, from a write of this schema or of one that was loaded with it. */
    public static List<? extends ValidationError> errorsIn(Throwable failure, Schema schema) {
        for (Throwable cause : FailureCauses.of(failure).toList()) {
            List<? extends ValidationError> errors =
                    errorsOf(cause, CompiledSchema.of(schema).schemas());
            if (!errors.isEmpty()) {
                return errors;
            }
        }
        return List.of();
    }
}
