package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.model.Names;
import dev.rubric.internal.syntax.Literals;
import dev.rubric.internal.syntax.Spelling;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Works out which existing thing each declared one is, for tables, columns and nested fields alike.
 *
 * @param sources the existing name of each declared name that has one; renames come first, in an order that can be run
 * @param clashes by declared name, the former name that cannot be renamed because both exist
 * @param swapped the declared names that are taken from one another in a cycle, so that none is free to begin with
 */
record Renames<N>(Map<N, N> sources, Map<N, N> clashes, Set<N> swapped) {

    /**
     * One declaration.
     *
     * @param spent whether the snapshot has it under this name with the same {@code was}, which has then done its work
     */
    record Claim<N>(N name, List<N> formerNames, boolean spent) {}

    /** Only what the snapshot declares, {@code ours}, can clash: the rest may be anybody's. */
    static <N> Renames<N> of(List<Claim<N>> claims, Set<N> existing, Set<N> ours) {
        Map<N, N> sources = new LinkedHashMap<>();
        Set<N> unclaimed = new HashSet<>(existing);
        List<Claim<N>> open = claims.stream()
                .filter(claim -> !claim.formerNames.isEmpty() && !(claim.spent && existing.contains(claim.name)))
                .toList();
        // Each rename frees a name, which the next round may fill.
        for (int settled = -1; settled < sources.size(); ) {
            settled = sources.size();
            for (Claim<N> claim : open) {
                if (!sources.containsKey(claim.name) && !unclaimed.contains(claim.name)) {
                    claim.formerNames.stream()
                            .filter(unclaimed::remove)
                            .findFirst()
                            .ifPresent(former -> sources.put(claim.name, former));
                }
            }
        }
        Map<N, N> cycles = cycles(
                open.stream().filter(claim -> !sources.containsKey(claim.name)).toList(),
                name -> unclaimed.contains(name) && ours.contains(name));
        sources.putAll(cycles);
        unclaimed.removeAll(cycles.values());
        Map<N, N> clashes = new LinkedHashMap<>();
        for (Claim<N> claim : open) {
            if (!sources.containsKey(claim.name)) {
                claim.formerNames.stream()
                        .filter(former -> !former.equals(claim.name))
                        .filter(former -> unclaimed.contains(former) && ours.contains(former))
                        .findFirst()
                        .ifPresent(former -> clashes.put(claim.name, former));
            }
        }
        for (Claim<N> claim : claims) {
            if (!sources.containsKey(claim.name) && unclaimed.contains(claim.name)) {
                sources.put(claim.name, claim.name);
            }
        }
        return new Renames<>(sources, clashes, cycles.keySet());
    }

    /** The former name of each claim whose former names lead back to itself. */
    private static <N> Map<N, N> cycles(List<Claim<N>> claims, Predicate<N> available) {
        Map<N, N> formers = new LinkedHashMap<>();
        for (Claim<N> claim : claims) {
            claim.formerNames.stream()
                    .filter(former -> !former.equals(claim.name) && available.test(former))
                    .findFirst()
                    .ifPresent(former -> formers.put(claim.name, former));
        }
        Map<N, N> cycles = new LinkedHashMap<>(formers);
        cycles.keySet()
                .removeIf(name -> Stream.iterate(formers.get(name), Objects::nonNull, formers::get)
                        .limit(formers.size())
                        .noneMatch(name::equals));
        return cycles;
    }

    /** Where something waits while its name is given to another. */
    static String interimName(String former) {
        return Names.withHash("renamed", former);
    }

    boolean accountsFor(N existing) {
        return sources.containsValue(existing) || clashes.containsValue(existing);
    }

    static String clashFix(Object taken) {
        return taken + " exists already; remove it or rename it in a separate migration first, or remove `was:`";
    }

    static String suggestion(String former, String on) {
        return "if this is a rename, write `was: " + Literals.quote(former) + "` on " + on + " to keep the data";
    }

    /** Of the new things, the one that a dropped one most likely became: the nearest name, else any that is alike. */
    static <T> Optional<T> likely(String dropped, List<T> added, Function<T, String> name, Predicate<T> alike) {
        Optional<String> nearest =
                Spelling.nearest(dropped, added.stream().map(name).toList());
        return added.stream()
                .filter(one -> nearest.equals(Optional.of(name.apply(one))))
                .findFirst()
                .or(() -> added.stream().filter(alike).findFirst());
    }
}
