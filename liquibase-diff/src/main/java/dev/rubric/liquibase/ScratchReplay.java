package dev.rubric.liquibase;

import dev.rubric.Schemas;
import dev.rubric.liquibase.MigrationException.Reason;
import dev.rubric.liquibase.internal.changelog.Changelog;
import dev.rubric.liquibase.internal.changelog.ChangelogState.ChangeSetState;
import dev.rubric.liquibase.internal.merge.FileLineage;
import dev.rubric.liquibase.internal.run.LiquibaseRunner;
import dev.rubric.liquibase.internal.run.MigrationLock;
import dev.rubric.liquibase.internal.run.ScratchDatabase;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import liquibase.changelog.ChangeSet;
import liquibase.changelog.DatabaseChangeLog;
import liquibase.resource.DirectoryResourceAccessor;

/** Runs changesets on an empty scratch database, with stand-ins for the tables that are not Rubric's. */
final class ScratchReplay {
    private static final Set<String> UNDEFINED = Set.of("42P01", "3F000");

    private final Schemas schemas;
    private final LiquibaseRunner runner;
    private final ScratchDatabase scratch;
    private final FileLineage lineage;
    private final List<ChangeSetState> entries;

    ScratchReplay(
            Changelog changelog, Schemas schemas, LiquibaseRunner runner, ScratchDatabase scratch, MigrationLock lock)
            throws Exception {
        this.schemas = schemas;
        this.runner = runner;
        this.scratch = scratch;
        DatabaseChangeLog log = changelog.parse(runner);
        this.lineage = FileLineage.of(changelog, schemas).requireNoClash();
        this.entries = new Deployment(changelog, log, runner, lock).prepare().entries();
        runner.validate(log);
    }

    FileLineage lineage() {
        return lineage;
    }

    LiquibaseRunner runner() {
        return runner;
    }

    ScratchDatabase scratch() {
        return scratch;
    }

    /** What an empty database runs. */
    List<ChangeSetState> entries() {
        return entries;
    }

    void run(List<ChangeSetState> some) throws Exception {
        for (ChangeSetState entry : some) {
            run(entry.file(), entry.changeSet(), () -> standInFor(entry.file()));
        }
    }

    /** Runs a file that is not in the changelog yet. */
    void runNew(String file, String xml, Schemas snapshot) throws Exception {
        for (ChangeSet changeSet : parse(file, xml)) {
            run(file, changeSet, () -> scratch.standInFor(snapshot));
        }
    }

    /** A table is stood in for only once it is missed, since a changeset of the user's may create it. */
    private void run(String file, ChangeSet changeSet, Callable<Boolean> standIn) throws Exception {
        while (true) {
            try {
                runner.apply(changeSet);
                return;
            } catch (Exception failure) {
                boolean undefined = UNDEFINED.contains(FailureWording.state(failure));
                if (!undefined || !standIn.call()) {
                    String fix = undefined
                            ? "Create it in a changeset, or declare it as an @external schema."
                            : "A changelog must run on an empty database.";
                    throw failed("Changeset " + changeSet.getId() + " of " + file, failure, fix);
                }
            }
        }
    }

    static MigrationException failed(String what, Exception failure, String fix) {
        return new MigrationException(
                FailureWording.state(failure).matches("08.*|5[37].*") ? Reason.FAILED : Reason.INVALID,
                what + " failed on the scratch database:\n"
                        + FailureWording.words(failure).indent(2) + "Nothing was written. " + fix,
                failure);
    }

    /** By the file's own snapshot if it has one, else by the present schemas, else by any earlier ones. */
    private boolean standInFor(String file) throws Exception {
        List<String> made = lineage.files();
        if (made.contains(file)) {
            return scratch.standInFor(lineage.snapshot(file));
        }
        boolean any = scratch.standInFor(schemas);
        for (int i = made.size() - 1; i >= 0 && !any; i--) {
            any = scratch.standInFor(lineage.snapshot(made.get(i)));
        }
        return any;
    }

    /** From its text, so that what is proven is what is written. */
    List<ChangeSet> parse(String file, String xml) throws Exception {
        Path folder = Files.createTempDirectory("rubric-");
        Path copy = folder.resolve(file);
        try {
            Files.writeString(copy, xml);
            return runner.parser().changeSets(runner.parser().parse(file, new DirectoryResourceAccessor(folder)));
        } finally {
            Files.deleteIfExists(copy);
            Files.delete(folder);
        }
    }

    Planner.PlannedScript plan(Schemas wanted, Optional<Schemas> snapshot) throws SQLException {
        return plan(wanted, snapshot, false);
    }

    Planner.PlannedScript plan(Schemas wanted, Optional<Schemas> snapshot, boolean allowsDestructive)
            throws SQLException {
        Planner.PlannedScript planned = Planner.plan(runner.connection(), wanted, snapshot, false, allowsDestructive);
        runner.connection().commit();
        return planned;
    }
}
