package dev.rubric.liquibase.internal.diff;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.PartitionGuards;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.RowSelection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Adds, changes and drops a table's CHECK constraints: lengths, ranges, enums and {@code @check}. */
final class CheckSteps {
    private final TablePair pair;
    private final ConstraintNames names;

    /** What the snapshot declares and the schemas no longer do. */
    private final Map<LiveTable.Check, TableSpec.Check> stale = new LinkedHashMap<>();

    private final Set<LiveTable.Check> dropped = new HashSet<>();

    CheckSteps(TablePair pair, ConstraintNames names) {
        this.pair = pair;
        this.names = names;
    }

    void find() {
        pair.former.ifPresent(former ->
                former.spec().checks().forEach(old -> former.find(old).ifPresent(held -> stale.put(held, old))));
        Set<LiveTable.Check> kept = new HashSet<>();
        pair.spec.checks().forEach(check -> pair.match.find(check).ifPresent(kept::add));
        stale.keySet().removeAll(kept);
        for (TableSpec.Check check : pair.spec.checks()) {
            pair.match.find(check).ifPresentOrElse(held -> keep(check, held), () -> add(check, kept));
        }
        stale.forEach((held, old) -> {
            if (!dropped.contains(held)) {
                drop(pair.stepThatDrops(held, "drop check on " + pair.place(held.columns()) + ": " + old.sql()), held);
            }
        });
    }

    private Optional<StepDraft> retypingOf(LiveTable.Check held) {
        return pair.retypingOf(held.columns(), (from, to) -> true).or(() -> pair.rewrites.under(held, held.columns()));
    }

    /** Left in place, it would be parsed for the new type and tried on every row under the exclusive lock. */
    private void keep(TableSpec.Check check, LiveTable.Check held) {
        Optional<StepDraft> retyping = retypingOf(held);
        if (retyping.isPresent()) {
            replace(retyping.get(), held, check);
            if (retyping.get().grade() != Grade.SAFE
                    || pair.renumbers(held.columns())
                    || pair.rewrites.under(held, held.columns()).isPresent()) {
                retyping.get().stoppedBy(failing(check));
            }
        } else if (dropped.add(held)) {
            names.follow(pair.anyRename(), pair, held, check.name());
        }
    }

    private void add(TableSpec.Check check, Set<LiveTable.Check> kept) {
        TableSpec.Column column = check.columns().get(0);
        CheckKind rule = CheckKind.of(check);
        StepDraft adding = pair.adding.get(column.name());
        // The field's own rules were tried on its default when the schemas loaded.
        if (adding != null && rule != CheckKind.PREDICATE && !ColumnSteps.startsNow(column)) {
            if (!pair.forecast.startsEmpty(column) && column.field().defaultValue() == null) {
                adding.stoppedBy(failing(check));
            }
            create(adding, check);
            return;
        }
        Optional<LiveTable.Check> replaced = stale.keySet().stream()
                .filter(held -> !dropped.contains(held) && replaces(check, held))
                .min(Comparator.comparing(held -> !isRenamed(held, check)));
        boolean renamed = replaced.filter(held -> isRenamed(held, check)).isPresent();
        boolean implied = replaced.isPresent()
                && pair.before(column)
                        .filter(old -> rule.follows(value(old), value(column)))
                        .isPresent();
        StepDraft step = pair.step(
                implied || renamed ? Grade.SAFE : Grade.LOSSY,
                (replaced.isPresent() ? "change" : "add") + " check on " + pair.place(Ddl.names(check.columns())) + ": "
                        + check.sql());
        if (!implied) {
            step.stoppedBy(failing(check));
        }
        // One that an interrupted migration left unvalidated, or that was altered by hand.
        pair.live.checks().stream()
                .filter(held -> held.name().equals(check.name()) && !kept.contains(held))
                .filter(held -> !replaced.equals(Optional.of(held)))
                .forEach(held -> drop(step, held));
        replaced.ifPresentOrElse(held -> replace(step, held, check), () -> create(step, check));
    }

    private boolean isRenamed(LiveTable.Check held, TableSpec.Check check) {
        return pair.rewrites.onlyRenames(requireNonNull(stale.get(held)), check);
    }

    private static ValueModel value(TableSpec.Column column) {
        return column.field().model().value();
    }

    private boolean replaces(TableSpec.Check check, LiveTable.Check held) {
        return CheckKind.of(requireNonNull(stale.get(held))) == CheckKind.of(check)
                && Set.copyOf(held.columns()).equals(Set.copyOf(pair.match.namesOf(check.columns())));
    }

    private RowSelection failing(TableSpec.Check check) {
        return pair.forecast.ahead().failing(check.sql(), Ddl.names(check.columns()));
    }

    private static LiveTable.Check asStored(TableSpec.Check check) {
        return new LiveTable.Check(check.name(), Ddl.names(check.columns()), check.sql(), true, Ddl.definition(check));
    }

    private void create(StepDraft step, TableSpec.Check check) {
        ConstraintChanges.add(step, Phase.CONSTRAIN, pair.spec.name(), asStored(check));
    }

    private void replace(StepDraft step, LiveTable.Check held, TableSpec.Check check) {
        if (dropped.add(held)) {
            step.guardedBy(PartitionGuards.ownCheck(pair.live.name(), held.name()));
            ConstraintChanges.replace(step, dropPhase(held), pair, held, asStored(check), failingOnceUndone(held));
        } else {
            create(step, check);
        }
    }

    private void drop(StepDraft step, LiveTable.Check held) {
        if (dropped.add(held)) {
            step.naming(pair.live, held)
                    .guardedBy(PartitionGuards.ownCheck(pair.live.name(), held.name()))
                    .doing(ConstraintChanges.drop(dropPhase(held), pair.live, held)
                            .undoneOnlyWithout(List.of(failingOnceUndone(held))));
        }
    }

    private Phase dropPhase(LiveTable.Check held) {
        return retypingOf(held).isPresent() ? Phase.RELEASE : Phase.DETACH;
    }

    private RowSelection failingOnceUndone(LiveTable.Check held) {
        return pair.forecast.behind().failing(held.expression(), held.columns());
    }
}
