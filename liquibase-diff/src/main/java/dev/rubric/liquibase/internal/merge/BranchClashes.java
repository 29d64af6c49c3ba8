package dev.rubric.liquibase.internal.merge;

import dev.rubric.liquibase.internal.changelog.Changelog;
import dev.rubric.liquibase.internal.merge.SchemaMerge.MergedSchemas;
import dev.rubric.liquibase.internal.run.MigrationStop;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds files of two branches that would not give the same database in either order. */
record BranchClashes(FileLineage lineage) {

    void requireNone() {
        List<String> files = lineage.files();
        List<String> heads = lineage.headsOf(files);
        if (heads.size() < 2) {
            return;
        }
        List<String> clashes = new ArrayList<>();
        Set<String> later = new LinkedHashSet<>();
        for (int i = 1; i < files.size(); i++) {
            for (String earlier : unmetBy(files.get(i), heads)) {
                List<String> shared = shared(earlier, files.get(i));
                if (!shared.isEmpty()) {
                    clashes.add(earlier + " and " + files.get(i) + " were made on different branches, and both touch "
                            + String.join(", ", shared) + ".");
                    later.add(files.get(i));
                }
            }
        }
        if (!clashes.isEmpty()) {
            throw refusal(String.join("\n", clashes), later);
        }
        for (int i = 1; i < files.size(); i++) {
            requireJoint(files.subList(0, i + 1), unmetBy(files.get(i), heads));
        }
    }

    /** The earlier files of other branches. A file that was made after both has settled whatever they share. */
    private List<String> unmetBy(String file, List<String> heads) {
        Set<String> met = new HashSet<>();
        for (String head : heads) {
            if (head.equals(file) || lineage.ancestorsOf(head).contains(file)) {
                met.addAll(lineage.ancestorsOf(head));
            }
        }
        List<String> files = lineage.files();
        return files.subList(0, files.indexOf(file)).stream()
                .filter(earlier -> !met.contains(earlier))
                .toList();
    }

    private List<String> shared(String one, String other) {
        List<PartChange> ours = ownChanges(one, other);
        List<PartChange> theirs = ownChanges(other, one);
        List<StoredPart> shared = new ArrayList<>();
        for (PartChange our : ours) {
            for (PartChange their : theirs) {
                if (our.part().path().equals(their.part().path()) || our.undermines(their)) {
                    shared.add(our.part());
                } else if (their.undermines(our)) {
                    shared.add(their.part());
                }
            }
        }
        return labels(shared);
    }

    /** Both snapshots also show what was changed before the fork with no file of Rubric's. */
    private List<PartChange> ownChanges(String file, String other) {
        String xml = lineage.file(file).xml();
        Map<List<String>, PartChange> theirs = new HashMap<>();
        lineage.changesOf(other).forEach(change -> theirs.put(change.part().path(), change));
        return lineage.changesOf(file).stream()
                .filter(change -> {
                    PartChange their = theirs.get(change.part().path());
                    return (their != null && StoredPart.same(change.after(), their.after()))
                            ? change.part().isChangedIn(xml)
                            : change.part().mayBeChangedIn(xml);
                })
                .toList();
    }

    /** One branch may change an enum, shape or mixin that the other has put to a new use. */
    private void requireJoint(List<String> files, List<String> unmet) {
        if (unmet.isEmpty()) {
            return;
        }
        MergedSchemas merged = lineage.merged(files);
        if (merged.schemas().isEmpty() || !merged.misfits().isEmpty()) {
            String file = files.get(files.size() - 1);
            String shared = merged.misfits().isEmpty()
                    ? "one removes or renames a declaration that the other uses"
                    : "one changes a declaration by which the other defines "
                            + String.join(", ", labels(merged.misfits()));
            throw refusal(
                    String.join(", ", unmet) + " and " + file + " were made on different branches, and " + shared + ".",
                    Set.of(file));
        }
    }

    /** A table stands for its columns. */
    private static List<String> labels(List<StoredPart> parts) {
        Set<List<String>> paths = parts.stream().map(StoredPart::path).collect(Collectors.toSet());
        return parts.stream()
                .filter(part -> Collections.disjoint(part.uses(), paths))
                .map(StoredPart::label)
                .distinct()
                .toList();
    }

    private MigrationStop refusal(String clashes, Set<String> later) {
        List<String> doomed = lineage.files().stream()
                .filter(file -> later.contains(file) || !Collections.disjoint(lineage.ancestorsOf(file), later))
                .toList();
        return MigrationStop.refused(clashes + "\nNothing was changed. " + Changelog.remakeAdvice(doomed));
    }
}
