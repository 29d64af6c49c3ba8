package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.table.HistorySpec;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveHistory;
import dev.rubric.liquibase.internal.catalog.RowSecurity;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.HistoryDdl;
import dev.rubric.liquibase.internal.sql.HistoryTriggers;
import dev.rubric.liquibase.internal.sql.PolicyDdl;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Keeps an existing history in step with its table. The triggers go before the table's first change and come back after
 * its last, in the same transaction, so no write is missed. The history is changed just before they come back.
 */
final class HistorySteps {
    private final TablePair pair;

    private final HeldHistory held;
    private final HistoryColumns columns;
    private final HistoryDdl before;
    private final HistoryDdl after;
    private final List<String> oldKey;
    private final List<String> key;

    /** Under the old names. */
    private final UndoableSql pause = new UndoableSql();

    private final UndoableSql resume = new UndoableSql();

    HistorySteps(TablePair pair, HistorySpec wanted, HeldHistory held) {
        this.pair = pair;

        this.held = held;
        this.columns = new HistoryColumns(pair, wanted, held.history());
        this.before = new HistoryDdl(pair.live.name());
        this.after = new HistoryDdl(pair.spec.name());
        this.oldKey = held.history().key(pair.live.name());
        this.key = Ddl.names(wanted.key());
    }

    /** With {@code moves}, the table gets another name or database schema. */
    void find(boolean moves) {
        boolean rekeys = !oldKey.stream()
                .map(name -> columns.kept.getOrDefault(name, ""))
                .toList()
                .equals(key);
        boolean remarks = !held.softDelete()
                .map(name -> columns.kept.getOrDefault(name, ""))
                .equals(softDelete());
        boolean resecures = !isSecuredAsDeclared();
        boolean behind =
                columns.fallsBehind || rekeys || remarks || !held.faults().isEmpty();
        if (!behind && !resecures && !moves && columns.changes.isEmpty() && columns.retyped.isEmpty()) {
            return;
        }
        if (resecures) {
            pause.add(
                    before.unsecure(),
                    security().tenantPolicy().map(before::secure).orElse(List.of()));
        }
        pause.add(
                List.of(new HistoryTriggers(before.table()).drop()),
                held.restart(behind || columns.fallsBehindWhenUndone));
        if (remarks) {
            held.softDelete()
                    .ifPresent(
                            name -> pause.add(before.markSoftDelete(name, false), before.markSoftDelete(name, true)));
        }
        if (rekeys && !oldKey.isEmpty()) {
            pause.add(before.dropIndex(), before.createIndex(oldKey));
        }
        if (moves) {
            move();
        }
        resume.add(columns.changes);
        if (rekeys) {
            resume.add(after.createIndex(key), after.dropIndex());
            adoptEntries();
        }
        if (remarks) {
            softDelete()
                    .ifPresent(name -> resume.add(after.markSoftDelete(name, true), after.markSoftDelete(name, false)));
        }
        HistoryTriggers triggers = new HistoryTriggers(after.table());
        resume.add(triggers.create(), triggers.drop());
        if (behind) {
            resume.add(List.of(triggers.catchUp()), List.of());
        }
        if (resecures) {
            PolicyDdl.declared(pair.spec).ifPresent(policy -> resume.add(after.secure(policy), after.unsecure()));
        }
        addStep(behind, resecures);
    }

    private void addStep(boolean behind, boolean resecures) {
        StepDraft step = pair.step(
                Grade.SAFE, (held.faults().isEmpty() ? "update" : "restore") + " the history of " + pair.spec.name());
        held.faults().forEach(step::note);
        step.guardedBy(new HistoryTriggers(before.table()).heirs());
        columns.notes.forEach(step::note);
        step.note(resecures ? "its row security is changed to match the table's" : null);
        if (behind) {
            step.reading(pair.live.name())
                    .note("rows that differ from their latest entry get a new one; the table is locked meanwhile");
        }
        List<TableSpec.Name> read = List.of(pair.live.name(), before.name());
        step.doing(pause.change(Phase.PAUSE_HISTORY, "pause the history of " + pair.live.name())
                        .reading(read))
                .doing(resume.change(Phase.HISTORY, step.description()).reading(read));
    }

    /** A mark that neither the schemas nor the snapshot ask for stays. */
    private Optional<String> softDelete() {
        boolean wasDeclared = pair.former
                .flatMap(former -> former.spec().column(FieldModel.Role.DELETED_AT))
                .isPresent();
        return pair.spec
                .column(FieldModel.Role.DELETED_AT)
                .map(TableSpec.Column::name)
                .or(() -> held.softDelete().filter(name -> !wasDeclared).map(columns.kept::get));
    }

    private RowSecurity security() {
        return held.history().table().security();
    }

    /** The table's own policy has been compared with the declared one, so the history's need only be the same. */
    private boolean isSecuredAsDeclared() {
        if (pair.spec.rowPolicy().isEmpty()) {
            return security().tenantPolicy().isEmpty()
                    || PolicySteps.ownNames(pair).isEmpty();
        }
        return pair.match.hasPolicy()
                && security().bindsOwner()
                && spelling(security()).equals(spelling(pair.live.security()))
                && security().policies().stream()
                        .anyMatch(policy -> policy.name().equals(LiveHistory.PREFIX))
                && !columns.retyped.contains(oldKey.stream().findFirst().orElse(""));
    }

    /** Without the casts that a domain brings. */
    private static Optional<String> spelling(RowSecurity security) {
        return security.tenantPolicy()
                .map(policy ->
                        (policy.scope() + policy.predicates()).replaceAll("::(character varying|\\w+)|[()]", ""));
    }

    /** By way of a name that is free, since tables may swap theirs. */
    private void move() {
        String aside = Renames.interimName(before.table().toString());
        HistoryDdl left = new HistoryDdl(new TableSpec.Name(before.table().schema(), aside));
        HistoryDdl arrived = new HistoryDdl(new TableSpec.Name(after.table().schema(), aside));
        pause.add(before.rename(left.table()), left.rename(before.table()));
        resume.add(TableSteps.hop(left.name(), arrived.name()), TableSteps.hop(arrived.name(), left.name()));
        resume.add(arrived.rename(after.table()), after.rename(arrived.table()));
    }

    /** The entries from before a row had a tenant belong to the one that it has now. */
    private void adoptEntries() {
        List<String> former =
                oldKey.stream().map(name -> columns.kept.getOrDefault(name, "")).toList();
        if (!former.isEmpty() && former.equals(key.subList(1, key.size()))) {
            String tenant = Sql.name(key.get(0));
            String sameRow = former.stream()
                    .map(name -> " AND h." + Sql.name(name) + " = n." + Sql.name(name))
                    .collect(Collectors.joining());
            resume.add(
                    List.of("UPDATE " + after.name().sql() + " AS h SET " + tenant + " = n." + tenant + " FROM "
                            + after.table().sql() + " AS n WHERE h." + tenant + " IS NULL" + sameRow),
                    List.of());
        }
    }
}
