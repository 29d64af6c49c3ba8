package dev.rubric.liquibase.internal.merge;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A part before and after one file; null where it is not there. */
record PartChange(@Nullable StoredPart before, @Nullable StoredPart after) {

    static List<PartChange> between(Map<List<String>, StoredPart> before, Map<List<String>, StoredPart> after) {
        return Stream.concat(before.keySet().stream(), after.keySet().stream())
                .distinct()
                .map(path -> new PartChange(before.get(path), after.get(path)))
                .filter(change -> !StoredPart.same(change.before, change.after) || change.takesOverName())
                .toList();
    }

    StoredPart part() {
        return after != null ? after : Objects.requireNonNull(before);
    }

    /** Two parts that swap their names may look the same afterwards. */
    private boolean takesOverName() {
        return before != null
                && after != null
                && after.was() != null
                && !after.was().equals(before.was());
    }

    /** Whether a statement that was written for the part as it was could still find it so. */
    private boolean keepsItsPlace() {
        return before != null && after != null && before.type().equals(after.type()) && !takesOverName();
    }

    /** Whether the other change rests on the part that this one removes, renames or retypes. */
    boolean undermines(PartChange other) {
        return !keepsItsPlace()
                && Stream.concat(Stream.ofNullable(other.before), Stream.ofNullable(other.after))
                        .anyMatch(its -> its.uses().contains(part().path()));
    }
}
