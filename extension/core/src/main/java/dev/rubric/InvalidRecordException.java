package dev.rubric;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A record or a table was refused, by validation or by the database.
 *
 * <p>The message ends up in logs, so it names schema, field and rule, and no value. {@link #explain} has the values.
 */
public final class InvalidRecordException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int ERRORS_IN_MESSAGE = 10;

    private final String schemaName;
    private final List<ValidationError> errors;
    private final boolean refusedByDatabase;

    /** A refusal made in Java, which leaves an open transaction usable. */
    public InvalidRecordException(String schemaName, List<? extends ValidationError> errors) {
        this(schemaName, errors, false, null);
    }

    private InvalidRecordException(
            String schemaName,
            List<? extends ValidationError> errors,
            boolean refusedByDatabase,
            @Nullable Throwable cause) {
        super(summary(schemaName, errors, refusedByDatabase), cause);
        this.schemaName = schemaName;
        this.errors = List.copyOf(errors);
        this.refusedByDatabase = refusedByDatabase;
    }

    /** A refusal made by the database, which dooms the transaction. */
    public static InvalidRecordException fromDatabase(
            String schemaName, List<? extends ValidationError> errors, @Nullable Throwable cause) {
        return new InvalidRecordException(schemaName, errors, true, cause);
    }

    public String schemaName() {
        return schemaName;
    }

    public List<ValidationError> errors() {
        return errors;
    }

    /** The code of the first error at this path. */
    public @Nullable String errorCode(String path) {
        return errors.stream()
                .filter(error -> error.field().equals(path))
                .map(ValidationError::code)
                .findFirst()
                .orElse(null);
    }

    /** Whether the database refused, so that the transaction can only roll back. */
    public boolean refusedByDatabase() {
        return refusedByDatabase;
    }

    /** A sentence for each error, with the refused value unless its field is {@code hidden}. Not for logs. */
    public String explain() {
        return errors.stream()
                .map(error -> "I can't save this %s%s because %s."
                        .formatted(
                                schemaName,
                                error.row() == ValidationError.NO_ROW ? "" : " in row " + error.row(),
                                error.explain()))
                .collect(Collectors.joining("\n"));
    }

    private static String summary(String schemaName, List<? extends ValidationError> errors, boolean byDatabase) {
        String listed = errors.stream()
                .limit(ERRORS_IN_MESSAGE)
                .map(error -> (error.row() == ValidationError.NO_ROW ? "" : "row " + error.row() + ": ")
                        + (error.field().isEmpty() ? "" : error.field() + " ")
                        + error.code())
                .collect(Collectors.joining(", "));
        String rest = errors.size() > ERRORS_IN_MESSAGE ? " and " + (errors.size() - ERRORS_IN_MESSAGE) + " more" : "";
        return byDatabase
                ? "The database refused " + schemaName + ": " + listed + rest + ". The transaction must roll back"
                : "Invalid " + schemaName + ": " + listed + rest;
    }
}
