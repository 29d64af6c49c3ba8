package dev.rubric.liquibase;

import static java.util.Objects.requireNonNull;

import dev.rubric.liquibase.internal.changelog.ChangelogState;
import dev.rubric.liquibase.internal.changelog.ChangelogState.ChangeSetState;
import dev.rubric.liquibase.internal.changelog.RunHistory;
import dev.rubric.liquibase.internal.run.LiquibaseRunner;
import dev.rubric.liquibase.internal.run.PlainStatements;
import dev.rubric.liquibase.internal.sql.DataChecks;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import liquibase.change.Change;
import liquibase.change.core.EmptyChange;
import liquibase.change.core.RawSQLChange;
import liquibase.changelog.ChangeSet;

/** Undoes the file that ran last. */
final class Rollback {
    private static final String UNCHANGED = "Nothing was changed.";

    private final LiquibaseRunner runner;
    private final boolean mayDiscard;

    Rollback(LiquibaseRunner runner, boolean mayDiscard) {
        this.runner = runner;
        this.mayDiscard = mayDiscard;
    }

    Optional<String> run(ChangelogState state) throws Exception {
        if (!state.unknown().isEmpty()) {
            throw MigrationException.refused("The database has run " + String.join(", ", state.unknown())
                    + ", which this changelog lacks. Roll back with the changelog that has it.");
        }
        // One that runs every time is always the latest, and undoing it would never lead further back.
        List<ChangeSetState> ran = state.requireUnedited().where(ChangeSetState::hasRun).stream()
                .sorted(Comparator.comparingInt(ChangeSetState::order).reversed())
                .toList();
        Optional<String> last = ran.stream()
                .filter(entry -> !entry.changeSet().shouldAlwaysRun())
                .map(ChangeSetState::file)
                .findFirst();
        if (last.isPresent()) {
            undo(
                    last.get(),
                    ran.stream()
                            .filter(entry -> entry.file().equals(last.get()))
                            .toList());
        }
        return last;
    }

    private void undo(String file, List<ChangeSetState> entries) throws Exception {
        entries.forEach(this::requireUndoable);
        keepData(!mayDiscard);
        try {
            tryChecks(file, entries);
            String outcome = UNCHANGED;
            for (ChangeSetState entry : entries) {
                try {
                    runner.undo(entry.changeSet());
                } catch (Exception failure) {
                    String stopped = "The rollback of " + file + " stopped at changeset "
                            + entry.changeSet().getId();
                    throw FailureWording.of(failure, stopped, outcome, "rollback");
                }
                outcome = "The file is partly undone; `rubric migrate` would apply it again.";
            }
        } finally {
            if (!runner.connection().isClosed()) {
                keepData(false);
            }
        }
    }

    private void requireUndoable(ChangeSetState entry) {
        ChangeSet changeSet = entry.changeSet();
        RunHistory.RanChangeSet row = requireNonNull(entry.row());
        List<Change> undo = changeSet.getRollback().getChanges();
        if (!runner.canUndo(changeSet)) {
            throw MigrationException.invalid("Changeset " + changeSet.getId() + " of " + entry.file()
                    + " has no rollback. Add one, or <rollback/> if there is nothing to undo. " + UNCHANGED);
        } else if (mayDiscard || (!undo.isEmpty() && undo.stream().allMatch(EmptyChange.class::isInstance))) {
            return;
        } else if (row.marked() && row.isMade()) {
            throw MigrationException.refused(entry.file() + " never ran here: a baseline marked it. Its rollback would"
                    + " drop what the database had before. Pass --allow-destructive to do that.");
        } else if (!row.isMade()) {
            throw MigrationException.refused(entry.file() + " is hand-written, so Rubric cannot tell whether its"
                    + " rollback discards data. Read it, then pass --allow-destructive.");
        }
    }

    private void keepData(boolean keep) throws SQLException {
        PlainStatements.execute(runner.connection(), "SET " + DataChecks.KEEP_DATA + " = " + (keep ? "'on'" : "'off'"));
        runner.connection().commit();
    }

    /** Each changeset checks for itself, but by then the later ones would be undone. */
    private void tryChecks(String file, List<ChangeSetState> entries) throws SQLException {
        Connection connection = runner.connection();
        List<SQLException> complaints = new ArrayList<>();
        for (ChangeSetState entry : entries) {
            for (Change change : entry.changeSet().getRollback().getChanges()) {
                if (change instanceof RawSQLChange raw && raw.getSql().strip().startsWith(DataChecks.UNDO_PREFIX)) {
                    try {
                        PlainStatements.execute(connection, raw.getSql());
                    } catch (SQLException failure) {
                        complaints.add(failure);
                    } finally {
                        connection.rollback();
                    }
                }
            }
        }
        // Any other failure is of a check that reads what an earlier undo brings back.
        for (String state : List.of(DataChecks.IN_THE_WAY, DataChecks.WOULD_DISCARD)) {
            List<String> words = complaints.stream()
                    .filter(complaint -> state.equals(complaint.getSQLState()))
                    .map(FailureWording::words)
                    .toList();
            if (!words.isEmpty()) {
                SQLException all = new SQLException(String.join("\n", words), state);
                throw FailureWording.of(all, file + " was not rolled back", UNCHANGED, "rollback");
            }
        }
    }
}
