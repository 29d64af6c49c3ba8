package dev.rubric.jpa.internal.jdbc;

import dev.rubric.internal.message.FieldError;
import java.sql.SQLException;

/** The database's refusal of one field's value, which the server's own error does not place. */
public final class RefusedValue extends SQLException {
    private static final long serialVersionUID = 1;
    private static final String DATA_EXCEPTION = "22000";

    private final FieldError error;

    public RefusedValue(FieldError error, SQLException cause) {
        super(cause.getMessage(), DATA_EXCEPTION, cause);
        this.error = error;
    }

    public FieldError error() {
        return error;
    }
}
