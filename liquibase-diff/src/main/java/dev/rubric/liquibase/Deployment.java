package dev.rubric.liquibase;

import dev.rubric.Schemas;
import dev.rubric.liquibase.internal.changelog.Changelog;
import dev.rubric.liquibase.internal.changelog.ChangelogState;
import dev.rubric.liquibase.internal.changelog.ChangelogState.ChangeSetState;
import dev.rubric.liquibase.internal.changelog.RunHistory;
import dev.rubric.liquibase.internal.merge.FileLineage;
import dev.rubric.liquibase.internal.run.LiquibaseRunner;
import dev.rubric.liquibase.internal.run.MigrationLock;
import dev.rubric.liquibase.internal.sql.DataChecks;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import liquibase.changelog.DatabaseChangeLog;
import liquibase.exception.LiquibaseException;

/** Moves one database along a changelog, under the lock. */
final class Deployment {
    private final Changelog changelog;
    private final DatabaseChangeLog log;
    private final LiquibaseRunner runner;
    private final MigrationLock lock;

    Deployment(Changelog changelog, DatabaseChangeLog log, LiquibaseRunner runner, MigrationLock lock) {
        this.changelog = changelog;
        this.log = log;
        this.runner = runner;
        this.lock = lock;
    }

    ChangelogState state() throws LiquibaseException, SQLException {
        return ChangelogState.of(changelog, runner.parser().changeSets(log), RunHistory.read(runner.connection()));
    }

    /** The history may have moved on while Liquibase's lock was awaited. */
    ChangelogState prepare() throws LiquibaseException, SQLException {
        runner.prepare(lock);
        return state();
    }

    static boolean isDue(ChangeSetState entry) {
        return entry.isPending() || entry.changeSet().shouldAlwaysRun();
    }

    List<String> migrate() throws Exception {
        // With nothing to do it writes nothing, so a role that may only read can start an application.
        if (state().requireUnedited().where(Deployment::isDue).isEmpty()) {
            return List.of();
        }
        FileLineage.of(changelog).requireNoClash();
        ChangelogState state = prepare().requireUnedited();
        runner.validate(log);
        List<ChangeSetState> done = new ArrayList<>();
        for (ChangeSetState entry : state.where(Deployment::isDue)) {
            try {
                if (runner.apply(entry.changeSet())) {
                    done.add(entry);
                }
            } catch (Exception failure) {
                String stopped = entry.file() + " stopped at changeset "
                        + entry.changeSet().getId();
                throw FailureWording.of(failure, stopped, outcome(state, done, entry, failure), "migrate");
            }
        }
        return ChangelogState.filesOf(done);
    }

    private static String outcome(
            ChangelogState state, List<ChangeSetState> done, ChangeSetState failed, Exception failure) {
        // A data check comes before any change.
        boolean begun = (!failed.changeSet().isRunInTransaction()
                        && !FailureWording.state(failure).equals(DataChecks.IN_THE_WAY))
                || state.entries().stream()
                        .anyMatch(entry ->
                                entry.file().equals(failed.file()) && (entry.hasRun() || done.contains(entry)));
        List<String> whole = ChangelogState.filesOf(done).stream()
                .filter(file -> !file.equals(failed.file()))
                .toList();
        return (whole.isEmpty() ? "" : "Applied before it: " + String.join(", ", whole) + ". ")
                + (begun
                        ? "The file is partly applied, and the next run continues from here."
                        : "The file changed nothing.");
    }

    Optional<String> rollback(boolean mayDiscard) throws Exception {
        return RunHistory.read(runner.connection()).rows().isEmpty()
                ? Optional.empty()
                : new Rollback(runner, mayDiscard).run(prepare());
    }

    List<String> repair() throws Exception {
        if (state().edited().isEmpty()) {
            return List.of();
        }
        List<ChangeSetState> edited = prepare().where(ChangeSetState::isEdited);
        for (ChangeSetState entry : edited) {
            runner.recordChecksum(entry.changeSet());
        }
        RunHistory.noteRepair(runner.connection(), ChangelogState.filesOf(edited));
        return ChangelogState.filesOf(edited);
    }

    List<String> baseline(Schemas present) throws Exception {
        return new Baseline(this, runner, FileLineage.of(changelog, present)).run();
    }
}
