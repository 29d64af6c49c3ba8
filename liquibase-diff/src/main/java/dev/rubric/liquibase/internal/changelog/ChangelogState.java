package dev.rubric.liquibase.internal.changelog;

import static java.util.stream.Collectors.groupingBy;

import dev.rubric.liquibase.internal.run.MigrationStop;
import dev.rubric.liquibase.internal.sql.ChangeScript;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import liquibase.change.CheckSum;
import liquibase.changelog.ChangeSet;
import liquibase.changelog.DatabaseChangeLog;
import org.jspecify.annotations.Nullable;

/**
 * A changelog laid over a database's history.
 *
 * @param unknown the files of Rubric's that have run and that the changelog lacks
 */
public record ChangelogState(List<ChangeSetState> entries, List<String> unknown) {
    /**
     * One changeset.
     *
     * @param order the place of its row in the history
     */
    public record ChangeSetState(String file, ChangeSet changeSet, RunHistory.@Nullable RanChangeSet row, int order) {
        public boolean hasRun() {
            return row != null;
        }

        public boolean isPending() {
            return row == null || (changeSet.shouldRunOnChange() && differs());
        }

        public boolean isEdited() {
            return !changeSet.shouldRunOnChange() && !changeSet.shouldAlwaysRun() && differs();
        }

        private boolean differs() {
            return row != null && row.checksum() != null && !changeSet.isCheckSumValid(CheckSum.parse(row.checksum()));
        }
    }

    public static ChangelogState of(Changelog changelog, List<ChangeSet> changeSets, RunHistory history) {
        List<RunHistory.RanChangeSet> rows = history.rows();
        Map<String, List<Integer>> byId = IntStream.range(0, rows.size())
                .boxed()
                .collect(groupingBy(i -> key(rows.get(i).id(), rows.get(i).author())));
        List<ChangeSetState> entries = new ArrayList<>();
        Set<String> known = new HashSet<>();
        Set<String> recorded =
                rows.stream().map(RunHistory.RanChangeSet::file).collect(Collectors.toCollection(HashSet::new));
        for (ChangeSet changeSet : changeSets) {
            String file = changelog.nameOf(changeSet.getChangeLog().getPhysicalFilePath());
            int order = byId.getOrDefault(key(changeSet.getId(), changeSet.getAuthor()), List.of()).stream()
                    .filter(i -> isFileOf(changeSet, file, rows.get(i).file()))
                    .max(Comparator.naturalOrder())
                    .orElse(-1);
            RunHistory.RanChangeSet row = order < 0 ? null : rows.get(order);
            if (row != null) {
                changeSet.setFilePath(row.file());
                changeSet.setStoredFilePath(row.file());
            }
            known.add(changeSet.getFilePath());
            // Of a squashed file and those that it replaces, a database runs the ones that it has begun with.
            if (row != null || Collections.disjoint(recorded, SquashGuard.rivalsOf(changeSet))) {
                entries.add(new ChangeSetState(file, changeSet, row, order));
                if (changeSet.getAuthor().equals(ChangeScript.AUTHOR)) {
                    recorded.add(changeSet.getFilePath());
                }
            }
        }
        List<String> unknown = rows.stream()
                .filter(row -> row.isMade() && !row.isRetired() && !known.contains(row.file()))
                .map(RunHistory.RanChangeSet::file)
                .distinct()
                .toList();
        return new ChangelogState(entries, unknown);
    }

    private static String key(String id, String author) {
        return (id + "::" + author).toLowerCase(Locale.ROOT);
    }

    /** A file with no logical path is recorded under the path by which it was reached, which differs between runners. */
    private static boolean isFileOf(ChangeSet changeSet, String file, String recorded) {
        String path = DatabaseChangeLog.normalizePath(recorded);
        return path.equalsIgnoreCase(DatabaseChangeLog.normalizePath(changeSet.getFilePath()))
                || (changeSet.getLogicalFilePath() == null
                        && changeSet.getChangeLog().getRawLogicalFilePath() == null
                        && ("/" + path).endsWith("/" + file));
    }

    public List<ChangeSetState> where(Predicate<ChangeSetState> test) {
        return entries.stream().filter(test).toList();
    }

    public static List<String> filesOf(List<ChangeSetState> entries) {
        return entries.stream().map(ChangeSetState::file).distinct().toList();
    }

    public List<String> pending() {
        return filesOf(where(ChangeSetState::isPending));
    }

    public List<String> edited() {
        return filesOf(where(ChangeSetState::isEdited));
    }

    public List<String> applied() {
        Set<String> pending = Set.copyOf(pending());
        return filesOf(where(entry -> !pending.contains(entry.file())));
    }

    public ChangelogState requireUnedited() {
        if (!edited().isEmpty()) {
            throw MigrationStop.refused("Edited since it was applied: " + String.join(", ", edited())
                    + ". Nothing was changed.\nRestore the file and put the change in a new one. If the edit makes no"
                    + " difference to this database, `rubric repair` accepts it. If another branch made a file of the same"
                    + " name and this database ran that one, roll it back from that branch first.");
        }
        return this;
    }
}
