package dev.rubric.jpa.internal.change;

import dev.rubric.InvalidRecordException;
import dev.rubric.ValidationError;
import dev.rubric.internal.message.FieldError;
import jakarta.persistence.OptimisticLockException;
import java.util.List;

/** A record's version conflict. Its class tells it from one of the application's own entities. */
public final class StaleWrite extends OptimisticLockException {
    private static final long serialVersionUID = 1;

    private final List<FieldError> errors;

    StaleWrite(String schema, List<FieldError> errors) {
        // Among many rows, the cause says which.
        super(
                schema + " was changed since it was read. Reload it and try again",
                errors.get(0).row() == ValidationError.NO_ROW ? null : new InvalidRecordException(schema, errors));
        this.errors = List.copyOf(errors);
    }

    public List<FieldError> errors() {
        return errors;
    }
}
