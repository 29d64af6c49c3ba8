package dev.rubric.liquibase;

import org.jspecify.annotations.Nullable;

/** A migration command did not do its work. The message says what stopped it and the fix. */
public final class MigrationException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Why it stopped. */
    public enum Reason {
        /** A gate or a data check said no. */
        REFUSED,
        /** The call or the changelog is wrong. */
        INVALID,
        /** The database or a file failed. */
        FAILED
    }

    private final Reason reason;

    MigrationException(Reason reason, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.reason = reason;
    }

    static MigrationException refused(String message) {
        return new MigrationException(Reason.REFUSED, message, null);
    }

    static MigrationException invalid(String message) {
        return new MigrationException(Reason.INVALID, message, null);
    }

    public Reason reason() {
        return reason;
    }
}
