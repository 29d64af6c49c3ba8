package dev.rubric.liquibase.internal.run;

import org.jspecify.annotations.Nullable;

/** Stops a command from below the API package, which rethrows it as the public {@code MigrationException}. */
public final class MigrationStop extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** It has the constants of the public {@code MigrationException.Reason}. */
    public enum Reason {
        REFUSED,
        INVALID,
        FAILED
    }

    private final Reason reason;

    MigrationStop(Reason reason, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.reason = reason;
    }

    public static MigrationStop refused(String message) {
        return new MigrationStop(Reason.REFUSED, message, null);
    }

    public static MigrationStop invalid(String message) {
        return new MigrationStop(Reason.INVALID, message, null);
    }

    public Reason reason() {
        return reason;
    }
}
