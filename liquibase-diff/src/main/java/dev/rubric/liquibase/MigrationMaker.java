package dev.rubric.liquibase;

import dev.rubric.Schemas;
import dev.rubric.liquibase.MigrationException.Reason;
import dev.rubric.liquibase.internal.catalog.CatalogReader;
import dev.rubric.liquibase.internal.changelog.Changelog;
import dev.rubric.liquibase.internal.changelog.ChangelogFolder;
import dev.rubric.liquibase.internal.changelog.ChangelogState;
import dev.rubric.liquibase.internal.changelog.ChangelogState.ChangeSetState;
import dev.rubric.liquibase.internal.run.LiquibaseRunner;
import dev.rubric.liquibase.internal.run.MigrationLock;
import dev.rubric.liquibase.internal.run.ScratchDatabase;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import liquibase.changelog.ChangeSet;
import liquibase.changelog.DatabaseChangeLog;
import liquibase.resource.DirectoryResourceAccessor;

/** Replays a changelog on a scratch database, plans from there, proves the result and writes it. */
final class MigrationMaker {
    private static final Set<String> UNDEFINED = Set.of("42P01", "3F000");
    private static final String SNAPSHOT_HEAD =
            "// The schemas when %s was made. Later migrations read this; do not edit it.\n\n";

    private final Changelog changelog;
    private final Schemas schemas;
    private final LiquibaseRunner runner;
    private final ScratchDatabase scratch;

    MigrationMaker(Changelog changelog, Schemas schemas, LiquibaseRunner runner, ScratchDatabase scratch) {
        this.changelog = changelog;
        this.schemas = schemas;
        this.runner = runner;
        this.scratch = scratch;
    }

    Optional<Migration> make(ChangelogFolder folder, String slug, List<Risk> allowed, MigrationLock lock)
            throws Exception {
        String file = folder.nextFile(slug);
        DatabaseChangeLog log = changelog.parse(runner);
        Optional<Schemas> snapshot = changelog.lastSnapshot(schemas);
        ChangelogState state = new Deployment(changelog, log, runner, lock).prepare();
        runner.validate(log);
        for (ChangeSetState entry : state.entries()) {
            replay(entry);
        }
        scratch.standInFor(schemas);
        Planner.PlannedScript planned = Planner.plan(runner.connection(), schemas, snapshot, false);
        runner.connection().commit();
        requireAllowed(planned.plan(), allowed);
        if (planned.script().changeSets().isEmpty()) {
            return Optional.empty();
        }
        String xml = planned.script().xml(file);
        prove(file, xml);
        if (!folder.nextFile(slug).equals(file)) {
            throw MigrationException.refused(
                    "Another file was added to " + changelog + " meanwhile. Nothing was written; run this again.");
        }
        folder.write(Changelog.snapshotOf(file), SNAPSHOT_HEAD.formatted(file) + schemas.print());
        return Optional.of(new Migration(folder.add(file, xml), planned.plan()));
    }

    /** A table is stood in for only once it is missed, since a changeset of the user's may create it. */
    private void replay(ChangeSetState entry) throws Exception {
        while (true) {
            try {
                runner.apply(entry.changeSet());
                return;
            } catch (Exception failure) {
                boolean undefined = UNDEFINED.contains(FailureWording.state(failure));
                if (!undefined || !standInFor(entry.file())) {
                    String mend = undefined
                            ? "Create it in a changeset, or declare it as an @external schema."
                            : "A changelog must run on an empty database.";
                    throw new MigrationException(
                            FailureWording.state(failure).matches("08.*|5[37].*") ? Reason.FAILED : Reason.INVALID,
                            "Changeset " + entry.changeSet().getId() + " of " + entry.file()
                                    + " failed on the scratch database:\n"
                                    + FailureWording.words(failure).indent(2) + "Nothing was written. " + mend,
                            failure);
                }
            }
        }
    }

    /** By the file's own snapshot if it has one, else by the present schemas, else by any earlier ones. */
    private boolean standInFor(String file) throws Exception {
        List<String> made = changelog.madeFiles();
        if (made.contains(file)) {
            return scratch.standInFor(changelog.snapshot(file, schemas));
        }
        boolean any = scratch.standInFor(schemas);
        for (int i = made.size() - 1; i >= 0 && !any; i--) {
            any = scratch.standInFor(changelog.snapshot(made.get(i), schemas));
        }
        return any;
    }

    private static void requireAllowed(Plan plan, List<Risk> allowed) {
        Set<Risk> risks = plan.steps().stream().map(Step::risk).collect(Collectors.toSet());
        String flags = Stream.of(Risk.LOSSY, Risk.DESTRUCTIVE)
                .filter(risk -> risks.contains(risk) && !allowed.contains(risk))
                .map(risk -> "--allow-" + risk)
                .collect(Collectors.joining(" and "));
        if (risks.contains(Risk.BLOCKED)) {
            throw MigrationException.refused(
                    "Nothing was written, since a step is blocked. Its note gives the mend.\n\n" + plan);
        } else if (!flags.isEmpty()) {
            throw MigrationException.refused("Nothing was written, since these steps need " + flags + ".\n\n" + plan);
        }
    }

    /** Applied, the file leaves nothing to plan; rolled back, it leaves the structure as it was. */
    private void prove(String file, String xml) throws Exception {
        List<ChangeSet> changeSets = parse(file, xml);
        Set<String> before = outline();
        Plan left;
        try {
            for (ChangeSet changeSet : changeSets) {
                runner.apply(changeSet);
            }
            left = Planner.plan(runner.connection(), schemas, Optional.of(schemas), false)
                    .plan();
            for (int i = changeSets.size() - 1; i >= 0; i--) {
                runner.undo(changeSets.get(i));
            }
        } catch (Exception failure) {
            throw FailureWording.of(
                    failure, "The new file failed on the scratch database", "Nothing was written.", "make");
        }
        Set<String> after = outline();
        if (!left.isEmpty()) {
            throw unproven("applied, it leaves these steps", left.toString());
        } else if (!after.equals(before)) {
            List<String> differences = new ArrayList<>();
            before.stream().filter(line -> !after.contains(line)).forEach(line -> differences.add("- " + line));
            after.stream().filter(line -> !before.contains(line)).forEach(line -> differences.add("+ " + line));
            throw unproven("rolled back, it leaves another structure", String.join("\n", differences));
        }
    }

    /** From its text, so that what is proven is what is written. */
    private List<ChangeSet> parse(String file, String xml) throws Exception {
        Path folder = Files.createTempDirectory("rubric-");
        Path copy = folder.resolve(file);
        try {
            Files.writeString(copy, xml);
            return runner.changeSets(runner.parse(file, new DirectoryResourceAccessor(folder)));
        } finally {
            Files.deleteIfExists(copy);
            Files.delete(folder);
        }
    }

    private Set<String> outline() throws SQLException {
        return CatalogReader.readAll(runner.connection()).outline();
    }

    private static MigrationException unproven(String finding, String details) {
        return new MigrationException(
                Reason.FAILED,
                "Nothing was written, since the new file failed its proof: " + finding + ".\n\n" + details
                        + "\nMake the change in smaller steps, or by hand with `rubric make NAME --empty`.",
                null);
    }
}
