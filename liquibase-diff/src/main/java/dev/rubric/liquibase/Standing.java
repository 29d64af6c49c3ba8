package dev.rubric.liquibase;

import static java.util.stream.Collectors.groupingBy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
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
record Standing(List<Entry> entries, List<String> unknown) {
    /**
     * One changeset.
     *
     * @param order the place of its row in the history
     */
    record Entry(String file, ChangeSet changeSet, History.@Nullable Row row, int order) {
        boolean hasRun() {
            return row != null;
        }

        boolean isPending() {
            return row == null || (changeSet.shouldRunOnChange() && differs());
        }

        boolean isEdited() {
            return !changeSet.shouldRunOnChange() && !changeSet.shouldAlwaysRun() && differs();
        }

        private boolean differs() {
            return row != null && row.checksum() != null && !changeSet.isCheckSumValid(CheckSum.parse(row.checksum()));
        }
    }

    static Standing of(Changelog changelog, List<ChangeSet> changeSets, History history) {
        List<History.Row> rows = history.rows();
        Map<String, List<Integer>> byId = IntStream.range(0, rows.size())
                .boxed()
                .collect(groupingBy(i -> key(rows.get(i).id(), rows.get(i).author())));
        List<Entry> entries = new ArrayList<>();
        Set<String> known = new HashSet<>();
        for (ChangeSet changeSet : changeSets) {
            String file = changelog.nameOf(changeSet.getChangeLog().getPhysicalFilePath());
            int order = byId.getOrDefault(key(changeSet.getId(), changeSet.getAuthor()), List.of()).stream()
                    .filter(i -> isFileOf(changeSet, file, rows.get(i).file()))
                    .max(Comparator.naturalOrder())
                    .orElse(-1);
            History.Row row = order < 0 ? null : rows.get(order);
            if (row != null) {
                changeSet.setFilePath(row.file());
                changeSet.setStoredFilePath(row.file());
            }
            known.add(changeSet.getFilePath());
            entries.add(new Entry(file, changeSet, row, order));
        }
        List<String> unknown = rows.stream()
                .filter(row -> row.isMade() && !known.contains(row.file()))
                .map(History.Row::file)
                .distinct()
                .toList();
        return new Standing(entries, unknown);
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

    List<Entry> where(Predicate<Entry> test) {
        return entries.stream().filter(test).toList();
    }

    static List<String> filesOf(List<Entry> entries) {
        return entries.stream().map(Entry::file).distinct().toList();
    }

    List<String> pending() {
        return filesOf(where(Entry::isPending));
    }

    List<String> edited() {
        return filesOf(where(Entry::isEdited));
    }

    List<String> applied() {
        Set<String> pending = Set.copyOf(pending());
        return filesOf(where(entry -> !pending.contains(entry.file())));
    }

    Standing requireUnedited() {
        if (!edited().isEmpty()) {
            throw MigrationException.refused("Edited since it was applied: " + String.join(", ", edited())
                    + ". Nothing was changed.\nRestore the file and put the change in a new one. If the edit makes no"
                    + " difference to this database, `rubric repair` accepts it.");
        }
        return this;
    }
}
