package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveCatalog;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import dev.rubric.liquibase.internal.diff.ReferenceTargets.Target;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.KeySwap;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.RowSelection;
import dev.rubric.liquibase.internal.sql.TypeConversion;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Adds, changes and drops a table's foreign keys. */
final class ReferenceSteps {
    private final TablePair pair;
    private final ConstraintNames names;
    private final Differ differ;
    private final ReferenceTargets targets;
    private final Set<LiveTable.ForeignKey> stale;

    ReferenceSteps(TablePair pair, ConstraintNames names, Differ differ) {
        this.pair = pair;
        this.names = names;
        this.differ = differ;
        this.targets = new ReferenceTargets(differ);
        this.stale = ours(pair, differ.catalog());
    }

    /** Those that the snapshot declares. */
    static Set<LiveTable.ForeignKey> ours(TablePair pair, LiveCatalog catalog) {
        Set<LiveTable.ForeignKey> ours = new LinkedHashSet<>();
        pair.former.ifPresent(former -> former.spec()
                .foreignKeys()
                .forEach(key -> former.find(key, catalog).ifPresent(ours::add)));
        return ours;
    }

    void find() {
        List<TableSpec.ForeignKey> missing = new ArrayList<>();
        for (TableSpec.ForeignKey key : pair.spec.foreignKeys()) {
            Optional<Target> target = targets.of(key);
            target.flatMap(its -> pair.match.find(key, its.table(), its.columns()))
                    .filter(held -> onUpdate(key, held) == held.onUpdate() && timing(key, held) == held.timing())
                    .ifPresentOrElse(held -> keep(key, held, target.orElseThrow()), () -> missing.add(key));
        }
        for (TableSpec.ForeignKey key : missing) {
            Optional<Target> target = targets.of(key);
            target.flatMap(its -> rescoped(key, its))
                    .ifPresentOrElse(held -> rescope(held, key, target.orElseThrow()), () -> add(key, target));
        }
        for (LiveTable.ForeignKey held : List.copyOf(stale)) {
            drop(
                    pair.stepThatDrops(
                            held, "drop reference from " + pair.place(held.columns()) + " to " + held.target()),
                    held);
        }
    }

    /** The snapshot's declaration of a live key. */
    private Optional<TableSpec.ForeignKey> before(LiveTable.ForeignKey held) {
        return pair.former.flatMap(former -> former.spec().foreignKeys().stream()
                .filter(old -> former.find(old, differ.catalog()).equals(Optional.of(held)))
                .findFirst());
    }

    /** What the key does not say stays as it is, unless the snapshot said it. */
    private LiveTable.Action onUpdate(TableSpec.ForeignKey key, LiveTable.ForeignKey held) {
        LiveTable.Action declared = LiveTable.Action.of(key.onUpdate());
        boolean said = key.onUpdate() != null
                || before(held).map(TableSpec.ForeignKey::onUpdate).isPresent();
        return said && !held.onUpdate().satisfies(declared) ? declared : held.onUpdate();
    }

    private LiveTable.Timing timing(TableSpec.ForeignKey key, LiveTable.ForeignKey held) {
        LiveTable.Timing declared = LiveTable.Timing.of(key.deferral());
        Optional<LiveTable.Timing> former =
                before(held).map(TableSpec.ForeignKey::deferral).map(LiveTable.Timing::of);
        boolean stays = key.deferral() == null
                ? former.isEmpty()
                : held.timing().satisfies(declared) && !former.equals(Optional.of(LiveTable.Timing.DEFERRED));
        return stays ? held.timing() : declared;
    }

    /** While one side has its new type and the other not yet, the key cannot stand. */
    private Optional<StepDraft> retypingOf(LiveTable.ForeignKey held) {
        return pair.retypingOf(held.columns(), TypeConversion::rewrites)
                .or(() -> differ.pair(held.target())
                        .flatMap(target -> target.retypingOf(held.targetColumns(), TypeConversion::rewrites)));
    }

    private void keep(TableSpec.ForeignKey key, LiveTable.ForeignKey held, Target target) {
        Optional<StepDraft> retyping = retypingOf(held);
        if (retyping.isPresent()) {
            replace(retyping.get(), held, key);
            if (pair.renumbers(held.columns())
                    || target.pair()
                            .filter(its -> its.renumbers(held.targetColumns()))
                            .isPresent()) {
                retyping.get().stoppedBy(dangling(key, Optional.of(target)));
            }
        } else {
            stale.remove(held);
            names.follow(
                    pair.anyRename().or(() -> target.pair().flatMap(TablePair::anyRename)), pair, held, key.name());
        }
    }

    private RowSelection dangling(TableSpec.ForeignKey key, Optional<Target> target) {
        return pair.forecast
                .ahead()
                .dangling(Ddl.names(key.columns()), target.map(Target::rows).orElse(null), key.targetColumns());
    }

    /** The stale key that differs from a declared one by the tenant column alone. */
    private Optional<LiveTable.ForeignKey> rescoped(TableSpec.ForeignKey key, Target target) {
        List<String> names = pair.match.namesOf(key.columns());
        List<String> own =
                key.tenantScoped() ? pair.match.namesOf(TableMatch.withoutTenant(pair.spec, key.columns())) : names;
        return stale.stream()
                .filter(held -> held.valid()
                        && held.target().equals(target.table())
                        && retypingOf(held).isEmpty())
                .filter(held -> !Set.copyOf(held.columns()).equals(Set.copyOf(names)))
                .filter(held -> {
                    boolean scoped = before(held)
                            .filter(TableSpec.ForeignKey::tenantScoped)
                            .isPresent();
                    List<String> its = scoped ? pair.withoutFormerTenant(held.columns()) : held.columns();
                    return links(its, held.columns(), held.targetColumns()).equals(links(own, names, target.columns()));
                })
                .findFirst();
    }

    /** Some of a key's columns, each with the one that it refers to. */
    private static Set<List<String>> links(List<String> some, List<String> columns, List<String> targetColumns) {
        return some.stream()
                .map(column -> List.of(column, targetColumns.get(columns.indexOf(column))))
                .collect(Collectors.toSet());
    }

    /** The old key holds until the new one takes its place, which needs the target's new keys. */
    private void rescope(LiveTable.ForeignKey held, TableSpec.ForeignKey key, Target target) {
        stale.remove(held);
        StepDraft step = pair.step(
                key.tenantScoped() ? Grade.LOSSY : Grade.SAFE,
                describe(key, Optional.of(held)) + (key.tenantScoped() ? ", within its tenant" : ", in any tenant"));
        if (key.tenantScoped()) {
            RowSelection rows = dangling(key, Optional.of(target));
            step.stoppedBy(new RowSelection(
                            rows.table(), rows.where(), rows.place(), "would refer to another tenant's row"))
                    .guardedBy(new KeySwap(pair.live.name())
                            .scopable(held.name(), onUpdate(key, held) == held.onUpdate()));
        }
        validating(step, Optional.of(held.target()));
        UnaryOperator<String> targetName =
                name -> target.pair().map(its -> its.newName(name)).orElse(name);
        ConstraintChanges.succeed(
                step.naming(pair.live, held),
                Phase.UNSCOPE,
                pair,
                held.renamed(pair::newName, key.targetTable(), targetName),
                asStored(key, onUpdate(key, held), timing(key, held)),
                danglingOnceUndone(held));
    }

    private void add(TableSpec.ForeignKey key, Optional<Target> target) {
        Optional<LiveTable.ForeignKey> replaced = target.flatMap(its -> stale.stream()
                .filter(held -> pair.match.refersAs(held, key, its.table(), its.columns()))
                .findFirst());
        boolean certain = replaced.isPresent() || key.columns().stream().anyMatch(pair.forecast::startsEmpty);
        StepDraft step = pair.step(certain ? Grade.SAFE : Grade.LOSSY, describe(key, replaced));
        if (!certain) {
            step.stoppedBy(dangling(key, target));
        }
        // One that an interrupted migration left unvalidated.
        pair.live.foreignKeys().stream()
                .filter(held -> held.name().equals(key.name()) && !held.valid())
                .forEach(held -> drop(step, held));
        if (replaced.isPresent()) {
            replace(step, replaced.get(), key);
        } else {
            validating(step, target.map(Target::table));
            Phase toExisting = ReferenceTargets.needsUniqueKey(pair.spec, key) ? Phase.LINK_TO_KEY : Phase.CONSTRAIN;
            ConstraintChanges.add(
                    step,
                    target.map(its -> its.swapsKey() ? Phase.RELINK : toExisting)
                            .orElse(Phase.LINK),
                    pair.spec.name(),
                    asStored(key, LiveTable.Action.of(key.onUpdate()), LiveTable.Timing.of(key.deferral())));
        }
    }

    private String describe(TableSpec.ForeignKey key, Optional<LiveTable.ForeignKey> replaced) {
        boolean updates = key.onUpdate() != null
                || replaced.filter(held -> onUpdate(key, held) != held.onUpdate())
                        .isPresent();
        boolean hastened =
                replaced.filter(held -> timing(key, held) != held.timing()).isPresent()
                        && LiveTable.Timing.of(key.deferral()) == LiveTable.Timing.NOT_DEFERRABLE;
        return "make " + pair.place(Ddl.names(key.columns())) + " refer to "
                + (ReferenceTargets.needsUniqueKey(pair.spec, key)
                        ? TablePair.place(key.targetTable(), key.targetColumns())
                        : key.targetTable())
                + ", on delete " + words(key.onDelete())
                + (updates ? ", on update " + words(key.onUpdate()) : "")
                + (hastened ? ", not deferrable" : ConstraintChanges.describe(LiveTable.Timing.of(key.deferral())));
    }

    private static String words(EntityModel.@Nullable OnDelete action) {
        return action == null ? "restrict" : action.name().replace('_', ' ').toLowerCase(Locale.ROOT);
    }

    private LiveTable.ForeignKey asStored(
            TableSpec.ForeignKey key, LiveTable.Action onUpdate, LiveTable.Timing timing) {
        return new LiveTable.ForeignKey(
                key.name(),
                Ddl.names(key.columns()),
                key.targetTable(),
                key.targetColumns(),
                key.onDelete(),
                Ddl.names(TableMatch.nulled(pair.spec, key)),
                onUpdate,
                timing,
                true,
                Ddl.definition(pair.spec, key));
    }

    /** PostgreSQL validates a key by a query, to which forced row security applies. */
    private void validating(StepDraft step, Optional<TableSpec.Name> target) {
        step.reading(pair.live.name()).note(pair.live.partitionKey() == null ? null : StepDraft.PARTITIONS_LOCKED);
        target.ifPresent(step::reading);
    }

    private void replace(StepDraft step, LiveTable.ForeignKey held, TableSpec.ForeignKey key) {
        stale.remove(held);
        validating(step, Optional.of(held.target()));
        LiveTable.ForeignKey wanted = asStored(key, onUpdate(key, held), timing(key, held));
        ConstraintChanges.replace(step, dropPhase(held), pair, held, wanted, danglingOnceUndone(held));
    }

    private void drop(StepDraft step, LiveTable.ForeignKey held) {
        stale.remove(held);
        step.naming(pair.live, held)
                .doing(ConstraintChanges.drop(dropPhase(held), pair.live, held)
                        .undoneOnlyWithout(List.of(danglingOnceUndone(held))));
    }

    /** It goes before the unique key that it needs, which may be in the way of a type change. */
    private Phase dropPhase(LiveTable.ForeignKey held) {
        boolean toPrimary = differ.catalog().find(held.target()).stream()
                .flatMap(target -> target.indexes().stream())
                .anyMatch(index -> index.primary()
                        && index.columns().containsAll(held.targetColumns())
                        && held.targetColumns().containsAll(index.columns()));
        return toPrimary && retypingOf(held).isEmpty() ? Phase.DETACH : Phase.UNLINK;
    }

    private RowSelection danglingOnceUndone(LiveTable.ForeignKey held) {
        boolean doomed = differ.doomed().stream().anyMatch(table -> table.name().equals(held.target()));
        FutureRows target = differ.pair(held.target())
                .map(its -> its.forecast.behind())
                .orElseGet(() -> FutureRows.unchanged(held.target()));
        return pair.forecast.behind().dangling(held.columns(), doomed ? null : target, held.targetColumns());
    }
}
