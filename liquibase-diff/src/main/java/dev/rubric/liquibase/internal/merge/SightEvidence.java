package dev.rubric.liquibase.internal.merge;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a file whose snapshot names no parents was made after another file, or beside it on another branch.
 *
 * @param parts those of the later file's snapshot
 * @param xml the later file's text
 */
record SightEvidence(Map<List<String>, StoredPart> parts, String xml) {
    private static final Pattern LITERAL = Pattern.compile("'[^']*'|\\b\\d+\\b");

    /** What the later file leaves alone shows it best: its snapshot has that as it found it. */
    Optional<Boolean> byWhatItLeftAlone(List<PartChange> earlier) {
        List<PartChange> untouched = earlier.stream()
                .filter(change -> !change.part().isChangedIn(xml) && !StoredPart.same(change.before(), change.after()))
                .toList();
        long found = untouched.stream()
                .filter(change -> StoredPart.same(now(change), change.after()))
                .count();
        long missed = untouched.stream()
                .filter(change -> StoredPart.same(now(change), change.before()))
                .count();
        return found + missed == 0 ? Optional.empty() : Optional.of(found > missed);
    }

    /** Its statements and their rollback spell out the state that it started from. */
    boolean byWhatItChanged(List<PartChange> earlier) {
        return earlier.stream().allMatch(this::buildsOn);
    }

    private boolean buildsOn(PartChange change) {
        StoredPart now = now(change);
        StoredPart before = change.before();
        StoredPart after = change.after();
        if (StoredPart.same(now, before)) {
            return true;
        } else if (before == null) {
            return !change.part().isAddedIn(xml);
        } else if (after == null || now == null) {
            return after != null;
        }
        Set<String> gained = literalsOnlyIn(after, before);
        Set<String> lost = literalsOnlyIn(before, after);
        Predicate<String> written = literal -> StoredPart.says(xml, "", literal);
        if (StoredPart.same(now, after)) {
            return !Stream.concat(gained.stream(), lost.stream()).allMatch(written);
        }
        return gained.stream().allMatch(written.or(literals(now)::contains))
                && (!gained.isEmpty() || lost.stream().noneMatch(written));
    }

    private @Nullable StoredPart now(PartChange change) {
        return parts.get(change.part().path());
    }

    private static Set<String> literalsOnlyIn(StoredPart one, StoredPart other) {
        Set<String> only = new HashSet<>(literals(one));
        only.removeAll(literals(other));
        return only;
    }

    private static Set<String> literals(StoredPart part) {
        return LITERAL.matcher(part.definition())
                .results()
                .map(MatchResult::group)
                .collect(Collectors.toSet());
    }
}
