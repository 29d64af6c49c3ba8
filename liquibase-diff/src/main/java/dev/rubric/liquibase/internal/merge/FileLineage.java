package dev.rubric.liquibase.internal.merge;

import dev.rubric.Schemas;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.load.SchemaLoader;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.syntax.Mistakes;
import dev.rubric.internal.value.Settings;
import dev.rubric.liquibase.internal.changelog.Changelog;
import dev.rubric.liquibase.internal.changelog.ChangelogFolder;
import dev.rubric.liquibase.internal.changelog.MadeFile;
import dev.rubric.liquibase.internal.changelog.RunHistory;
import dev.rubric.liquibase.internal.merge.SchemaMerge.MergedSchemas;
import dev.rubric.liquibase.internal.run.MigrationStop;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files that have snapshots, as a graph: each was made after some of those that the master lists before it, and
 * beside the rest. Snapshots are loaded only when they are asked for, so a history with no branches costs one.
 */
public final class FileLineage {
    private final Changelog changelog;
    private final @Nullable String unit;
    private final Supplier<SchemaLoader> loader;
    private final List<String> included;
    private final Map<String, MadeFile> files = new LinkedHashMap<>();
    private final Map<String, Set<String>> ancestors = new HashMap<>();
    private final Map<String, Schemas> snapshots = new HashMap<>();
    private final Map<String, List<PartChange>> changes = new HashMap<>();
    private final Map<List<String>, MergedSchemas> merges = new HashMap<>();

    private FileLineage(Changelog changelog, Supplier<SchemaLoader> loader) throws IOException {
        this.changelog = changelog;
        this.included = changelog.includes();
        for (MadeFile file : changelog.madeFiles()) {
            files.put(file.path(), file);
        }
        this.unit = files.values().stream()
                .flatMap(file -> Stream.ofNullable(file.unit()))
                .findFirst()
                .orElse(null);
        this.loader =
                () -> loader.get().unit(unit).maxBytes(Integer.MAX_VALUE / 2).tolerating(registeredInJava -> true);
    }

    /** Its snapshots are read under the settings of the present schemas. */
    public static FileLineage of(Changelog changelog, Schemas present) throws IOException {
        Settings settings = CompiledSchemas.of(present).settings();
        return new FileLineage(
                        changelog,
                        () -> new SchemaLoader()
                                .zone(settings.zone())
                                .maxDepth(settings.limits().depth())
                                .maxDigits(settings.limits().digits()))
                .requireUnit(CompiledSchemas.of(present).unit());
    }

    /** Planned against another unit's history, every table would seem to have come or gone. */
    private FileLineage requireUnit(@Nullable String wanted) {
        if (!Objects.equals(unit, wanted) && files.values().stream().anyMatch(file -> file.snapshot() != null)) {
            throw MigrationStop.invalid(changelog + " is the changelog of " + EntityModel.unitPhrase(unit) + ", not of "
                    + EntityModel.unitPhrase(wanted) + ". Each persistence unit has its own: name the unit with --unit,"
                    + " and its folder with --changelog.");
        }
        return this;
    }

    public static FileLineage of(Changelog changelog) throws IOException {
        return new FileLineage(changelog, SchemaLoader::new);
    }

    /** In the master's order. */
    public List<String> files() {
        return List.copyOf(files.keySet());
    }

    public MadeFile file(String path) {
        return Objects.requireNonNull(files.get(path));
    }

    /** Stops if two branches cannot both be kept. */
    public FileLineage requireNoClash() {
        new BranchClashes(this).requireNone();
        return this;
    }

    /** The schemas as they were when this file was made. */
    public Schemas snapshot(String file) {
        return snapshots.computeIfAbsent(file, path -> file(path).load(loader.get(), changelog));
    }

    /** What the whole changelog leaves. */
    public Optional<Schemas> state() {
        return stateAfter(files());
    }

    /** What the files leave that this database has run to their ends. With no history at all, the whole changelog. */
    public Optional<Schemas> stateOf(RunHistory history) {
        List<MadeFile> begun =
                files.values().stream().filter(file -> file.hasBegun(history)).toList();
        if (begun.isEmpty() && history.rows().stream().noneMatch(RunHistory.RanChangeSet::isMade)) {
            return state();
        }
        return stateAfter(begun.stream()
                .filter(file -> file.hasEnded(history))
                .map(MadeFile::path)
                .toList());
    }

    /** What these files leave, with those that they were made after. */
    public Optional<Schemas> stateAfter(Collection<String> some) {
        List<String> all = withAncestors(some);
        return all.isEmpty()
                ? Optional.empty()
                : merged(all).schemas().or(() -> Optional.of(snapshot(all.get(all.size() - 1))));
    }

    /** In the master's order. */
    public List<String> withAncestors(Collection<String> some) {
        Set<String> all = new HashSet<>(some);
        some.forEach(file -> all.addAll(ancestorsOf(file)));
        return files().stream().filter(all::contains).toList();
    }

    /** Those of these files that none of the others was made after. */
    public List<String> headsOf(Collection<String> some) {
        Set<String> earlier = new HashSet<>();
        some.forEach(file -> earlier.addAll(ancestorsOf(file)));
        return some.stream().filter(file -> !earlier.contains(file)).toList();
    }

    /** The snapshot of a file that is made now. */
    public String nextSnapshot(String file, Schemas schemas) {
        List<String> parents =
                headsOf(files()).stream().map(head -> file(head).madeAs()).toList();
        return MadeFile.snapshotText(file, parents, schemas);
    }

    MergedSchemas merged(List<String> all) {
        String last = all.get(all.size() - 1);
        List<String> rest = all.subList(0, all.size() - 1);
        if (ancestorsOf(last).containsAll(rest)) {
            return new MergedSchemas(Optional.of(snapshot(last)), List.of());
        }
        MergedSchemas known = merges.get(all);
        if (known == null) {
            known = mergeInto(stateAfter(rest).orElseThrow(), last);
            merges.put(all, known);
        }
        return known;
    }

    private MergedSchemas mergeInto(Schemas ours, String file) {
        Map<List<String>, StoredPart> expected = StoredParts.of(ours);
        for (PartChange change : changesOf(file)) {
            List<String> path = change.part().path();
            if (StoredPart.same(expected.get(path), change.before())
                    || change.part().mayBeChangedIn(file(file).xml())) {
                expected.compute(path, (same, ourPart) -> change.after());
            }
        }
        return new SchemaMerge(loader, baseOf(file), ours, snapshot(file), expected).merge();
    }

    private Schemas baseOf(String file) {
        return stateAfter(ancestorsOf(file)).orElseGet(() -> loader.get().compile(List.of(), new Mistakes()));
    }

    List<PartChange> changesOf(String file) {
        List<PartChange> known = changes.get(file);
        if (known == null) {
            known = PartChange.between(StoredParts.of(baseOf(file)), StoredParts.of(snapshot(file)));
            changes.put(file, known);
        }
        return known;
    }

    Set<String> ancestorsOf(String file) {
        // In order, so that a long history does not recurse.
        if (!ancestors.containsKey(file)) {
            List<String> all = files();
            for (int i = ancestors.size(); i <= all.indexOf(file); i++) {
                MadeFile next = file(all.get(i));
                List<String> earlier = all.subList(0, i);
                ancestors.put(
                        next.path(), namedAncestors(next, earlier).orElseGet(() -> inferAncestors(next, earlier)));
            }
        }
        return Objects.requireNonNull(ancestors.get(file));
    }

    /** Nothing where a name no longer stands for one file. */
    private Optional<Set<String>> namedAncestors(MadeFile file, List<String> earlier) {
        List<String> parents = file.parents();
        if (parents == null) {
            return Optional.empty();
        }
        Set<String> found = new HashSet<>();
        for (String parent : parents) {
            List<String> named = files.values().stream()
                    .filter(other -> other.madeAs().equals(parent))
                    .map(MadeFile::path)
                    .toList();
            if (named.size() != 1) {
                return Optional.empty();
            } else if (!earlier.contains(named.get(0))) {
                throw MigrationStop.invalid(file.path() + " was made after " + named.get(0) + ", but "
                        + Changelog.MASTER + " includes it first. Move its line below the other's.");
            }
            found.add(named.get(0));
            found.addAll(ancestorsOf(named.get(0)));
        }
        return Optional.of(found);
    }

    /** A file's number was one above the highest in its folder, so it saw a file of each lower number and no other. */
    private Set<String> inferAncestors(MadeFile file, List<String> earlier) {
        Set<String> found = new HashSet<>();
        for (int i = earlier.size() - 1; i >= 0; i--) {
            String other = earlier.get(i);
            if (!found.contains(other) && saw(file, file(other))) {
                found.add(other);
                found.addAll(ancestorsOf(other));
            }
        }
        return found;
    }

    private boolean saw(MadeFile file, MadeFile other) {
        Optional<BigInteger> number = ChangelogFolder.numberOf(other.madeAs());
        Optional<BigInteger> own = ChangelogFolder.numberOf(file.madeAs());
        if (number.isEmpty() || own.isEmpty()) {
            return true;
        } else if (own.get().compareTo(number.get()) <= 0) {
            return false;
        }
        List<String> rivals = included.stream()
                .filter(path -> !path.equals(other.path()))
                .filter(path -> number.equals(ChangelogFolder.numberOf(
                        files.containsKey(path) ? file(path).madeAs() : path)))
                .toList();
        if (rivals.isEmpty()) {
            return true;
        }
        SightEvidence evidence = new SightEvidence(StoredParts.of(snapshot(file.path())), file.xml());
        List<PartChange> its = changesOf(other.path());
        return evidence.byWhatItLeftAlone(its).orElseGet(() -> evidence.byWhatItChanged(its));
    }
}
