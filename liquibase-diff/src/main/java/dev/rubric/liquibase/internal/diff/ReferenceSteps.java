package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveCatalog;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.RowSelection;
import dev.rubric.liquibase.internal.sql.TypeConversion;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Adds, changes and drops a table's foreign keys. */
final class ReferenceSteps {
    private final TablePair pair;
    private final ConstraintNames names;
    private final Differ differ;
    private final Set<LiveTable.ForeignKey> stale;

    ReferenceSteps(TablePair pair, ConstraintNames names, Differ differ) {
        this.pair = pair;
        this.names = names;
        this.differ = differ;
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

    /** The target of a declared key, by the names that it has now. */
    private record Target(TableSpec.Name table, String column, Optional<TablePair> pair) {
        FutureRows rows() {
            return pair.map(TablePair::ahead).orElseGet(() -> FutureRows.unchanged(table));
        }
    }

    private Optional<Target> targetOf(TableSpec.ForeignKey key) {
        return differ.liveTable(key.targetTable()).map(table -> {
            Optional<TablePair> ours = differ.pair(table.name());
            String column = ours.map(its -> its.columns.sources().get(key.targetColumn()))
                    .orElse(key.targetColumn());
            return new Target(table.name(), column, ours);
        });
    }

    void find() {
        List<TableSpec.ForeignKey> missing = new ArrayList<>();
        for (TableSpec.ForeignKey key : pair.spec.foreignKeys()) {
            Optional<Target> target = targetOf(key);
            target.flatMap(its -> pair.match.find(key, its.table, its.column))
                    .ifPresentOrElse(held -> keep(key, held, target.orElseThrow()), () -> missing.add(key));
        }
        missing.forEach(key -> add(key, targetOf(key)));
        for (LiveTable.ForeignKey held : List.copyOf(stale)) {
            drop(
                    pair.stepThatDrops(
                            held, "drop reference from " + pair.place(held.columns()) + " to " + held.target()),
                    held);
        }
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
                    || target.pair
                            .filter(its -> its.renumbers(held.targetColumns()))
                            .isPresent()) {
                retyping.get().stoppedBy(pair.ahead().dangling(key.column().name(), target.rows(), key.targetColumn()));
            }
        } else {
            stale.remove(held);
            names.follow(pair.anyRename().or(() -> target.pair.flatMap(TablePair::anyRename)), pair, held, key.name());
        }
    }

    private void add(TableSpec.ForeignKey key, Optional<Target> target) {
        Optional<LiveTable.ForeignKey> replaced = target.flatMap(its -> stale.stream()
                .filter(held -> pair.match.refersAs(held, key, its.table, its.column))
                .findFirst());
        boolean certain = replaced.isPresent() || pair.startsEmpty(key.column());
        String onDelete = key.onDelete().name().replace('_', ' ').toLowerCase(Locale.ROOT);
        StepDraft step = pair.step(
                certain ? Grade.SAFE : Grade.LOSSY,
                "make " + pair.place(key.column()) + " refer to " + key.targetTable() + ", on delete " + onDelete);
        if (!certain) {
            step.stoppedBy(pair.ahead()
                    .dangling(key.column().name(), target.map(Target::rows).orElse(null), key.targetColumn()));
        }
        // One that an interrupted migration left unvalidated.
        pair.live.foreignKeys().stream()
                .filter(held -> held.name().equals(key.name()) && !held.valid())
                .forEach(held -> drop(step, held));
        if (replaced.isPresent()) {
            replace(step, replaced.get(), key);
        } else {
            validating(step, target.map(Target::table));
            ConstraintChanges.add(
                    step, target.isPresent() ? Phase.CONSTRAIN : Phase.LINK, pair.spec.name(), asStored(key));
        }
    }

    private static LiveTable.ForeignKey asStored(TableSpec.ForeignKey key) {
        return new LiveTable.ForeignKey(
                key.name(),
                List.of(key.column().name()),
                key.targetTable(),
                List.of(key.targetColumn()),
                key.onDelete(),
                LiveTable.Action.NO_ACTION,
                LiveTable.Timing.NOT_DEFERRABLE,
                true,
                Ddl.definition(key));
    }

    /** PostgreSQL validates a key by a query, to which forced row security applies. */
    private void validating(StepDraft step, Optional<TableSpec.Name> target) {
        step.reading(pair.live.name()).note(pair.live.partitionKey() == null ? null : StepDraft.PARTITIONS_LOCKED);
        target.ifPresent(step::reading);
    }

    private void replace(StepDraft step, LiveTable.ForeignKey held, TableSpec.ForeignKey key) {
        stale.remove(held);
        validating(step, Optional.of(held.target()));
        ConstraintChanges.replace(step, dropPhase(held), pair, held, asStored(key), danglingOnceUndone(held));
    }

    private void drop(StepDraft step, LiveTable.ForeignKey held) {
        stale.remove(held);
        step.naming(pair.live, held)
                .doing(ConstraintChanges.drop(dropPhase(held), pair.live, held)
                        .undoneOnlyWithout(List.of(danglingOnceUndone(held))));
    }

    private Phase dropPhase(LiveTable.ForeignKey held) {
        return retypingOf(held).isPresent() ? Phase.RELEASE : Phase.DETACH;
    }

    private RowSelection danglingOnceUndone(LiveTable.ForeignKey held) {
        boolean doomed = differ.doomed().stream().anyMatch(table -> table.name().equals(held.target()));
        FutureRows target =
                differ.pair(held.target()).map(TablePair::behind).orElseGet(() -> FutureRows.unchanged(held.target()));
        return pair.behind()
                .dangling(
                        held.columns().get(0),
                        doomed ? null : target,
                        held.targetColumns().get(0));
    }
}
