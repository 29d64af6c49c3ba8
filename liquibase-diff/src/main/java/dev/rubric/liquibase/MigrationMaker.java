package dev.rubric.liquibase;

import dev.rubric.Schemas;
import dev.rubric.liquibase.MigrationException.Reason;
import dev.rubric.liquibase.internal.catalog.CatalogReader;
import dev.rubric.liquibase.internal.changelog.ChangelogFolder;
import dev.rubric.liquibase.internal.run.DatabaseOutline;
import dev.rubric.liquibase.internal.run.LiquibaseRunner;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import liquibase.changelog.ChangeSet;

/** Replays a changelog on a scratch database, plans from there, proves the result and writes it. */
final class MigrationMaker {
    private final ScratchReplay replay;
    private final Schemas schemas;
    private final LiquibaseRunner runner;

    MigrationMaker(ScratchReplay replay, Schemas schemas) {
        this.replay = replay;
        this.schemas = schemas;
        this.runner = replay.runner();
    }

    Optional<Migration> make(ChangelogFolder folder, String slug, List<Risk> allowed) throws Exception {
        String file = folder.nextFile(slug);
        Optional<Schemas> snapshot = replay.lineage().state();
        replay.run(replay.entries());
        replay.scratch().standInFor(schemas);
        Planner.PlannedScript planned = replay.plan(schemas, snapshot, allowed.contains(Risk.DESTRUCTIVE));
        requireAllowed(planned.plan(), allowed);
        if (planned.script().changeSets().isEmpty()) {
            return Optional.empty();
        }
        String xml = planned.script().xml(file);
        Plan left = tryOut(file, xml, Optional.of(schemas));
        if (!left.isEmpty()) {
            throw unproven("after it is applied, these steps remain", left.toString());
        }
        Path written = folder.addMade(file, slug, xml, replay.lineage().nextSnapshot(file, schemas));
        return Optional.of(new Migration(written, planned.plan()));
    }

    private static void requireAllowed(Plan plan, List<Risk> allowed) {
        Set<Risk> risks = plan.steps().stream().map(Step::risk).collect(Collectors.toSet());
        String flags = Stream.of(Risk.LOSSY, Risk.DESTRUCTIVE)
                .filter(risk -> risks.contains(risk) && !allowed.contains(risk))
                .map(risk -> "--allow-" + risk)
                .collect(Collectors.joining(" and "));
        if (risks.contains(Risk.BLOCKED)) {
            throw MigrationException.refused(
                    "Nothing was written, since a step is blocked. Its note gives the fix.\n\n" + plan);
        } else if (!flags.isEmpty()) {
            throw MigrationException.refused("Nothing was written, since these steps need " + flags + ".\n\n" + plan);
        }
    }

    /** What is left to plan once the file is applied. Rolled back, it must leave the structure as it was. */
    Plan tryOut(String file, String xml, Optional<Schemas> snapshot) throws Exception {
        List<ChangeSet> changeSets = replay.parse(file, xml);
        Set<String> before = outline();
        Plan left;
        try {
            for (ChangeSet changeSet : changeSets) {
                runner.apply(changeSet);
            }
            left = replay.plan(schemas, snapshot).plan();
            for (int i = changeSets.size() - 1; i >= 0; i--) {
                runner.undo(changeSets.get(i));
            }
        } catch (Exception failure) {
            throw FailureWording.of(
                    failure, "The new file failed on the scratch database", "Nothing was written.", "make");
        }
        List<String> differences = DatabaseOutline.differences(before, outline());
        if (!differences.isEmpty()) {
            throw unproven("rolling it back does not restore the structure", String.join("\n", differences));
        }
        return left;
    }

    private Set<String> outline() throws SQLException {
        return CatalogReader.readAll(runner.connection()).outline();
    }

    private static MigrationException unproven(String finding, String details) {
        return new MigrationException(
                Reason.FAILED,
                "Nothing was written, since the new file failed verification on the scratch database: " + finding
                        + ".\n\n" + details
                        + "\nMake the change in smaller steps, or by hand with `rubric make NAME --empty`.",
                null);
    }
}
