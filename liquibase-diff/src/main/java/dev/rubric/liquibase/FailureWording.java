package dev.rubric.liquibase;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.bridge.FailureCauses;
import dev.rubric.liquibase.MigrationException.Reason;
import dev.rubric.liquibase.internal.run.MigrationStop;
import dev.rubric.liquibase.internal.sql.DataChecks;
import dev.rubric.liquibase.internal.sql.TypeGuards;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.sql.SQLException;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import liquibase.exception.ChangeLogParseException;
import liquibase.exception.PreconditionFailedException;
import liquibase.exception.ValidationFailedException;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** Words what Liquibase, the driver and the file system throw. Their own messages quote whole statements and rows. */
final class FailureWording {
    private static final Set<String> ALREADY_EXISTS = Set.of("42P07", "42701", "42710");

    /** A type, collation, function, sequence or database schema is missing. */
    private static final Set<String> UNDEFINED = Set.of("42704", "42883", "42P01", "3F000");

    private FailureWording() {}

    private static <T extends Throwable> Optional<T> find(Throwable thrown, Class<T> type) {
        return FailureCauses.of(thrown).filter(type::isInstance).map(type::cast).findFirst();
    }

    /** Its SQLSTATE, or {@code ""}. */
    static String state(Throwable thrown) {
        return find(thrown, SQLException.class).map(SQLException::getSQLState).orElse("");
    }

    /** PostgreSQL's words with no detail, which may hold a row's values; else those of the deepest cause. */
    static String words(Throwable thrown) {
        return find(thrown, PSQLException.class)
                .map(PSQLException::getServerErrorMessage)
                .map(ServerErrorMessage::getMessage)
                .orElseGet(() -> {
                    Throwable telling = Stream.of(
                                    SQLException.class, ValidationFailedException.class, ChangeLogParseException.class)
                            .<Throwable>flatMap(type ->
                                    FailureCauses.of(thrown).filter(type::isInstance).reduce((a, b) -> b).stream())
                            .findFirst()
                            .orElseGet(() -> FailureCauses.of(thrown).reduce(thrown, (outer, inner) -> inner));
                    return telling instanceof AccessDeniedException denied
                            ? denied.getFile() + ": permission denied"
                            : requireNonNullElse(telling.getMessage(), telling.toString())
                                    .strip();
                });
    }

    /** Runs a command, and words what it throws. */
    static <T> T call(Callable<T> command) {
        try {
            return command.call();
        } catch (Exception failure) {
            throw of(failure);
        }
    }

    private static RuntimeException of(Exception thrown) {
        if (thrown instanceof MigrationException worded) {
            return worded;
        } else if (thrown instanceof MigrationStop stop) {
            MigrationException worded = new MigrationException(
                    Reason.valueOf(stop.reason().name()), String.valueOf(stop.getMessage()), stop.getCause());
            worded.setStackTrace(stop.getStackTrace());
            Stream.of(stop.getSuppressed()).forEach(worded::addSuppressed);
            return worded;
        } else if (find(thrown, SQLException.class).isPresent()) {
            return new MigrationException(Reason.FAILED, "The database failed: " + words(thrown), thrown);
        } else if (find(thrown, ChangeLogParseException.class).isPresent()
                || find(thrown, ValidationFailedException.class).isPresent()) {
            return new MigrationException(Reason.INVALID, "The changelog is wrong. " + words(thrown), thrown);
        } else if (thrown instanceof RuntimeException unchecked
                && find(thrown, IOException.class).isEmpty()) {
            return unchecked;
        }
        return new MigrationException(Reason.FAILED, words(thrown), thrown);
    }

    /**
     * Of one changeset.
     *
     * @param stopped what stopped, and where
     * @param outcome what the database has been left with
     * @param command the one to run again
     */
    static MigrationException of(Exception thrown, String stopped, String outcome, String command) {
        String state = state(thrown);
        String again = "run `rubric " + command + "` again.";
        Reason reason = Reason.FAILED;
        String fix = "Fix the cause, then " + again;
        if (state.equals(DataChecks.WOULD_DISCARD)) {
            reason = Reason.REFUSED;
            fix = "Pass --allow-destructive to discard this data.";
        } else if (state.equals(DataChecks.IN_THE_WAY) || state.startsWith("23")) {
            reason = Reason.REFUSED;
            fix = "Fix the rows or objects that block it, then " + again
                    + (command.equals("migrate") ? " `rubric plan` lists them, with the keys of the rows." : "");
        } else if (find(thrown, PreconditionFailedException.class).isPresent()) {
            reason = Reason.REFUSED;
        } else if (state.equals("55P03")) {
            fix =
                    "Another session held a lock that it needs, and it stopped waiting so that other queries are not blocked. Wait, then "
                            + again;
        } else if (state.equals("42501") && words(thrown).contains("row-level security")) {
            reason = Reason.REFUSED;
            fix = "This role cannot see every row. Connect as one that can, such as one with BYPASSRLS, then " + again;
        } else if (UNDEFINED.contains(state) && command.equals("make")) {
            fix = "Check the name, or " + TypeGuards.CREATE_FIRST + ".";
        } else if (ALREADY_EXISTS.contains(state) && command.equals("migrate")) {
            fix = "If the database already matches the changelog, `rubric baseline` records that; `rubric plan` shows"
                    + " what differs.";
        }
        return new MigrationException(reason, stopped + ":\n" + words(thrown).indent(2) + outcome + " " + fix, thrown);
    }
}
