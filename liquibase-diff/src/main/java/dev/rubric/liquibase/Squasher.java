package dev.rubric.liquibase;

import dev.rubric.Schemas;
import dev.rubric.liquibase.internal.changelog.ChangelogFolder;
import dev.rubric.liquibase.internal.changelog.ChangelogState;
import dev.rubric.liquibase.internal.changelog.ChangelogState.ChangeSetState;
import dev.rubric.liquibase.internal.changelog.SquashLayout;
import dev.rubric.liquibase.internal.merge.FileLineage;
import dev.rubric.liquibase.internal.run.DatabaseOutline;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import javax.sql.DataSource;

/** Makes one file that gives an empty database what the whole history gives it, and proves that by replaying both. */
final class Squasher {
    private static final int SHOWN_DIFFERENCES = 20;

    private final CommandRunner commands;
    private final DataSource scratch;
    private final Schemas schemas;
    private final ChangelogFolder folder;
    private final SquashLayout layout;

    private record Attempt(Planner.PlannedScript planned, String xml, String snapshot, Set<String> outline) {}

    Squasher(CommandRunner commands, DataSource scratch, Schemas schemas, ChangelogFolder folder, SquashLayout layout) {
        this.commands = commands;
        this.scratch = scratch;
        this.schemas = schemas;
        this.folder = folder;
        this.layout = layout;
    }

    Optional<Migration> squash(String slug) throws IOException {
        if (!layout.shortens()) {
            return Optional.empty();
        }
        String file = folder.nextFile(slug);
        Set<String> history = onScratch(Squasher::replayHistory);
        Attempt attempt = onScratch(replay -> replaySquashed(replay, file));
        List<String> differences = DatabaseOutline.differences(history, attempt.outline);
        if (!differences.isEmpty()) {
            // A seed row may hold the time or a random key, in which even two replays of the history differ.
            Set<String> unsteady = DatabaseOutline.differences(history, onScratch(Squasher::replayHistory)).stream()
                    .map(Squasher::withoutDigest)
                    .collect(Collectors.toSet());
            differences = differences.stream()
                    .filter(line -> !unsteady.contains(withoutDigest(line)))
                    .limit(SHOWN_DIFFERENCES)
                    .toList();
        }
        if (!differences.isEmpty()) {
            throw refusal("it would not give a new database the same result as the old files (- lost, + gained):\n"
                    + String.join("\n", differences).indent(2));
        }
        folder.requireNext(file, slug);
        return Optional.of(new Migration(layout.write(file, attempt.xml, attempt.snapshot), attempt.planned.plan()));
    }

    /** The scratch database is empty each time. */
    private <T> T onScratch(CommandRunner.ReplayWork<T> work) {
        return commands.onScratch(scratch, schemas, work);
    }

    private static String withoutDigest(String line) {
        return line.replaceFirst("\\p{XDigit}{32}$", "");
    }

    private static Set<String> replayHistory(ScratchReplay replay) throws Exception {
        replay.run(replay.entries());
        return replay.scratch().outline();
    }

    private Attempt replaySquashed(ScratchReplay replay, String file) throws Exception {
        FileLineage lineage = replay.lineage();
        List<ChangeSetState> entries = replay.entries();
        List<ChangeSetState> leading =
                entries.stream().takeWhile(entry -> !layout.replaces(entry)).toList();
        replay.run(leading);
        Schemas state = lineage.state().orElseThrow();
        List<String> kept = new ArrayList<>(ChangelogState.filesOf(leading));
        kept.retainAll(lineage.files());
        Planner.PlannedScript planned = replay.plan(state, lineage.stateAfter(kept));
        if (planned.plan().steps().stream().anyMatch(step -> step.risk() == Risk.BLOCKED)) {
            throw refusal("a step is blocked.\n\n" + planned.plan() + "\n");
        } else if (planned.script().changeSets().isEmpty()) {
            throw MigrationException.refused("Nothing was written, since the files to squash undo one another.");
        }
        String xml = planned.script().xml(file);
        try {
            replay.runNew(file, xml, state);
            replay.run(entries.stream()
                    .skip(leading.size())
                    .filter(entry -> !layout.replaces(entry))
                    .toList());
        } catch (MigrationException failure) {
            if (failure.reason() == MigrationException.Reason.FAILED) {
                throw failure;
            }
            throw refusal("it fails when it runs instead of the old files.\n"
                    + String.valueOf(failure.getMessage()).replaceFirst("Nothing was written.*", ""));
        }
        return new Attempt(
                planned,
                xml,
                lineage.nextSnapshot(file, state),
                replay.scratch().outline());
    }

    private MigrationException refusal(String finding) {
        List<String> kept = layout.handWritten();
        return MigrationException.refused(
                "Nothing was written, since the squashed file failed verification: " + finding
                        + (kept.isEmpty()
                                ? ""
                                : "These hand-written files would run after it, on the tables as they are today: "
                                        + String.join(", ", kept)
                                        + ". Pass --without FILE for one that new databases do not need, such as a backfill. Move"
                                        + " the include line of one that the tables depend on to the top. ")
                        + "If new databases would lack something, add it in a last file that has no effect where it already exists.");
    }
}
