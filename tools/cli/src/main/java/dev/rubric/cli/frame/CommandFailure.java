package dev.rubric.cli.frame;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.DeclarationException;
import dev.rubric.InvalidRecordException;
import dev.rubric.internal.bridge.AssumedType;
import dev.rubric.jpa.MissingTenantException;
import dev.rubric.jpa.internal.catalog.RowSecurity;
import dev.rubric.liquibase.internal.run.MigrationStop;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Ends a command with a status, and a message that names the cause and the fix. */
public final class CommandFailure extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int DEEPEST_CAUSE = 20;

    private final ExitStatus exit;

    public CommandFailure(ExitStatus exit, String message) {
        this(exit, message, null);
    }

    public CommandFailure(ExitStatus exit, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.exit = exit;
    }

    public ExitStatus exit() {
        return exit;
    }

    public static CommandFailure missingTenant(String schema, @Nullable Throwable cause) {
        return new CommandFailure(
                ExitStatus.WRONG_CALL,
                schema + " has @tenant; give --tenant VALUE, or --all-tenants for the rows of every tenant",
                cause);
    }

    /** Runs a check of the library's that needs no database, so what it refuses is a wrong call. */
    public static void requirePossible(Runnable check) {
        try {
            check.run();
        } catch (IllegalStateException refusal) {
            throw new CommandFailure(ExitStatus.WRONG_CALL, message(refusal), refusal);
        }
    }

    /** What to tell the user of anything that a command threw. */
    static CommandFailure of(Throwable thrown) {
        Throwable cause = thrown;
        for (int depth = 0; cause != null && depth < DEEPEST_CAUSE; depth++, cause = cause.getCause()) {
            if (cause instanceof CommandFailure failure) {
                return failure;
            } else if (cause instanceof DeclarationException mistakes) {
                return new CommandFailure(ExitStatus.WRONG_CALL, describe(mistakes), cause);
            } else if (cause instanceof InvalidRecordException invalid) {
                return new CommandFailure(ExitStatus.REFUSED, invalid.explain(), cause);
            } else if (cause instanceof MigrationStop stop) {
                ExitStatus exit =
                        stop.reason() == MigrationStop.Reason.INVALID ? ExitStatus.WRONG_CALL : ExitStatus.FAILED;
                return new CommandFailure(exit, message(stop), cause);
            } else if (cause instanceof MissingTenantException missing) {
                return missingTenant(missing.schemaName(), cause);
            } else if (cause instanceof SQLException && RowSecurity.hidesRows(cause)) {
                return new CommandFailure(
                        ExitStatus.FAILED,
                        "row-level security hides rows from this role; --all-tenants needs one with BYPASSRLS, or give --tenant VALUE",
                        cause);
            } else if (cause instanceof SQLException database) {
                return new CommandFailure(ExitStatus.FAILED, describe(database), cause);
            } else if (cause instanceof IOException file) {
                return new CommandFailure(ExitStatus.FAILED, describe(file), cause);
            } else if (cause instanceof OutOfMemoryError) {
                return new CommandFailure(
                        ExitStatus.FAILED,
                        "out of memory; increase the heap, for example with JAVA_OPTS=-Xmx2g",
                        cause);
            }
        }
        return new CommandFailure(
                thrown instanceof IllegalArgumentException ? ExitStatus.WRONG_CALL : ExitStatus.FAILED,
                message(thrown),
                thrown);
    }

    private static String describe(SQLException failure) {
        String fix = switch (requireNonNullElse(failure.getSQLState(), "")) {
            case "42P01", "42703" ->
                "\nThe database is behind the schemas. `rubric plan` shows the differences; `rubric make NAME` and `rubric migrate` fix it.";
            case "28P01", "28000" ->
                "\nCheck the user and password, in the URL or in RUBRIC_DB_USER and RUBRIC_DB_PASSWORD.";
            default -> "";
        };
        return "the database failed: "
                + message(failure).replaceFirst("^(ERROR|FATAL): ", "").replaceFirst("\n\\s*Position: \\d+", "") + fix;
    }

    private static String describe(IOException failure) {
        if (failure instanceof FileSystemException file && file.getReason() == null) {
            if (file instanceof NoSuchFileException) {
                return file.getFile() + ": no such file or folder";
            }
            return file instanceof AccessDeniedException ? file.getFile() + ": permission denied" : file.toString();
        }
        return message(failure);
    }

    private static String message(Throwable thrown) {
        return requireNonNullElse(thrown.getMessage(), thrown + "; --verbose shows the stack trace");
    }

    static String describe(DeclarationException mistakes) {
        return message(mistakes) + AssumedType.advice(mistakes, types -> "--assume " + types);
    }
}
