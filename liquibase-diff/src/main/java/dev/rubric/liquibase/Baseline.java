package dev.rubric.liquibase;

import dev.rubric.Schemas;
import dev.rubric.liquibase.internal.changelog.ChangelogState;
import dev.rubric.liquibase.internal.changelog.ChangelogState.ChangeSetState;
import dev.rubric.liquibase.internal.changelog.RunHistory;
import dev.rubric.liquibase.internal.merge.FileLineage;
import dev.rubric.liquibase.internal.run.LiquibaseRunner;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Marks what is pending, as far as the database matches the snapshots. */
final class Baseline {
    private final Deployment deployment;
    private final LiquibaseRunner runner;
    private final FileLineage lineage;

    Baseline(Deployment deployment, LiquibaseRunner runner, FileLineage lineage) {
        this.deployment = deployment;
        this.runner = runner;
        this.lineage = lineage;
    }

    List<String> run() throws Exception {
        ChangelogState state = deployment.state();
        List<String> made = lineage.files();
        boolean replaced = hasReplacedHistory(state);
        if (!replaced || !List.of(made.get(0)).containsAll(state.edited())) {
            state.requireUnedited();
        }
        List<String> pending = state.pending();
        if (pending.isEmpty() && !replaced) {
            return List.of();
        } else if (made.isEmpty()) {
            throw MigrationException.invalid(
                    "No file of the changelog has a snapshot to compare the database with. Run `rubric make NAME` first.");
        }
        lineage.requireNoClash();
        Plan missing = missing(made, pending);
        if (missing.isEmpty()) {
            return mark(pending, replaced);
        }
        for (List<String> point : earlierPoints(state)) {
            Optional<List<String>> files = filesUpTo(point, pending);
            if (files.isPresent() && missing(point, pending).isEmpty()) {
                return mark(files.get(), replaced);
            }
        }
        throw MigrationException.refused(
                "The database does not match the changelog, so nothing was marked as applied. It lacks:\n\n"
                        + missing
                        + "\nFor an empty database, run `rubric migrate`. To adopt one, make the changelog from what"
                        + " `rubric introspect` prints.");
    }

    /** Whether the database has run an older changelog, and not this one and then more. */
    private boolean hasReplacedHistory(ChangelogState state) throws SQLException {
        List<String> made = lineage.files();
        if (made.isEmpty() || state.unknown().isEmpty()) {
            return false;
        }
        List<RunHistory.RanChangeSet> rows =
                RunHistory.read(runner.connection()).rows();
        int lastUnknown = IntStream.range(0, rows.size())
                .filter(i -> state.unknown().contains(rows.get(i).file()))
                .max()
                .orElseThrow();
        String first = state.where(entry -> made.contains(entry.file())).stream()
                .map(ChangeSetState::file)
                .findFirst()
                .orElse("");
        return state.where(entry -> entry.file().equals(first)).stream().anyMatch(entry -> {
            RunHistory.RanChangeSet row = entry.row();
            return row == null
                    || entry.isEdited()
                    || (row.marked() && entry.order() > lastUnknown)
                    || (row.repaired() && made.size() == 1);
        });
    }

    /** Each start of the master's list and each branch, the longest first. */
    private List<List<String>> earlierPoints(ChangelogState state) {
        List<String> made = lineage.files();
        List<String> applied = state.applied().stream().filter(made::contains).toList();
        return state.pending().stream()
                .filter(made::contains)
                .flatMap(file -> Stream.of(made.subList(0, made.indexOf(file) + 1), List.of(file)))
                .map(some -> lineage.withAncestors(
                        Stream.concat(some.stream(), applied.stream()).toList()))
                .distinct()
                .sorted(Comparator.comparing(point -> -point.size()))
                .toList();
    }

    /** Nothing if a hand-written file lies between two branches, as there is no telling which it belongs to. */
    private Optional<List<String>> filesUpTo(List<String> point, List<String> pending) {
        int last = point.stream().mapToInt(pending::indexOf).max().orElseThrow();
        List<String> files = new ArrayList<>();
        boolean passedOver = false;
        for (String file : pending.subList(0, last + 1)) {
            boolean made = lineage.files().contains(file);
            if (made && !point.contains(file)) {
                passedOver = true;
            } else if (!made && passedOver) {
                return Optional.empty();
            } else {
                files.add(file);
            }
        }
        return Optional.of(files);
    }

    /** The state before a branch's last file tells what that drops or rewrites, which a database that has run it shows. */
    private Plan missing(List<String> point, List<String> pending) throws SQLException {
        Schemas state = lineage.stateAfter(point).orElseThrow();
        for (String head : lineage.headsOf(point)) {
            if (pending.contains(head)) {
                Optional<Schemas> before = lineage.stateAfter(
                        point.stream().filter(file -> !file.equals(head)).toList());
                Plan missing =
                        Planner.plan(runner.connection(), state, before, false).plan();
                if (!missing.isEmpty()) {
                    return missing;
                }
            }
        }
        return Planner.plan(runner.connection(), state, Optional.empty(), false).plan();
    }

    private List<String> mark(List<String> files, boolean replaced) throws Exception {
        ChangelogState state = deployment.prepare();
        List<ChangeSetState> marked = state.where(entry -> !entry.hasRun() && files.contains(entry.file()));
        runner.mark(marked.stream().map(ChangeSetState::changeSet).toList());
        if (!replaced) {
            return ChangelogState.filesOf(marked);
        }
        for (ChangeSetState entry : state.where(ChangeSetState::isEdited)) {
            runner.recordChecksum(entry.changeSet());
        }
        RunHistory.retire(runner.connection(), state.unknown());
        return Stream.concat(Stream.of(lineage.files().get(0)), ChangelogState.filesOf(marked).stream())
                .distinct()
                .toList();
    }
}
