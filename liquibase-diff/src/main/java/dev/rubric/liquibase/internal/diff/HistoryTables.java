package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.table.HistorySpec;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveCatalog;
import dev.rubric.liquibase.internal.catalog.LiveHistory;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.DependencyGuards;
import dev.rubric.liquibase.internal.sql.HistoryDdl;
import dev.rubric.liquibase.internal.sql.HistoryTriggers;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.RowSelection;
import dev.rubric.liquibase.internal.sql.StepGuard;
import dev.rubric.liquibase.internal.sql.TableDdl;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Switches the history of existing tables on and off.
 *
 * @param wanted all declared tables. One that has the name of a former history takes it over
 */
record HistoryTables(Connection connection, LiveCatalog catalog, List<TableSpec> wanted) {
    /** After the steps of the table's columns. */
    void find(TablePair pair) throws SQLException {
        Optional<HeldHistory> held = HeldHistory.read(connection, catalog, pair.live.name());
        HistorySpec history = pair.spec.history().orElse(null);
        if (history == null) {
            held.flatMap(this::drop).ifPresent(pair.steps::add);
        } else if (held.isPresent()) {
            new HistorySteps(pair, history, held.get())
                    .find(!catalog.resolve(pair.spec.name()).equals(pair.live.name()));
        } else {
            start(pair, history);
        }
    }

    /** For a table that is dropped. */
    Optional<StepDraft> drop(TableSpec.Name table) throws SQLException {
        return HeldHistory.read(connection, catalog, table).flatMap(this::drop);
    }

    /**
     * A blocked step, if another table has the name that this one's history needs.
     *
     * @param leaving the tables that are renamed
     * @param isNew whether the table is created, or takes its name from a rename
     */
    Optional<StepDraft> inTheWay(TableSpec table, Set<TableSpec.Name> leaving, boolean isNew) {
        return table.history()
                .map(history -> catalog.resolve(history.name()))
                .filter(name ->
                        catalog.find(name).or(() -> catalog.findView(name)).isPresent())
                .filter(name -> LiveHistory.of(catalog, table.name()).isEmpty()
                        ? !leaving.contains(name)
                        : isNew && !leaving.contains(catalog.resolve(table.name())))
                .map(name -> new StepDraft(table.name(), Grade.BLOCKED, "keep the history of " + table.name())
                        .note(name + " exists already; rename it or drop it first; " + StepGuard.BY_HAND));
    }

    private static void start(TablePair pair, HistorySpec history) {
        HistoryTriggers triggers = new HistoryTriggers(pair.live.name());
        boolean lost = pair.former.flatMap(former -> former.spec().history()).isPresent();
        StepDraft step = pair.step(Grade.SAFE, "keep the history of " + pair.spec.name() + " in " + history.name())
                .note(lost ? "that table is missing" : null)
                .note("each stored row gets a first entry; writes to the table wait meanwhile")
                .guardedBy(triggers.heirs())
                .reading(pair.live.name());
        if (lost) {
            step.doing(Phase.PAUSE_HISTORY, List.of(triggers.drop()), List.of());
        }
        step.doing(new ReversibleChange(
                        Phase.HISTORY,
                        step.description(),
                        HistoryDdl.create(history, true),
                        new HistoryDdl(pair.spec.name()).drop())
                .discardingWhenUndone(List.of(changesIn(history.name()))));
    }

    /** The first entries of the stored rows say nothing that the rows do not. */
    private static RowSelection changesIn(TableSpec.Name history) {
        return new RowSelection(
                history,
                RowSelection.column(HistorySpec.OPERATION) + " <> 'insert' OR " + RowSelection.column(HistorySpec.AT)
                        + " > (SELECT min(" + HistorySpec.AT + ") FROM " + history.sql() + ")",
                history.toString(),
                "would be dropped");
    }

    /** The triggers go early, since the table's columns may change. */
    private Optional<StepDraft> drop(HeldHistory held) {
        HistoryDdl ddl = new HistoryDdl(held.table());
        TableSpec.Name name = ddl.name();
        boolean stays = wanted.stream()
                .anyMatch(table ->
                        table.isManaged() && catalog.resolve(table.name()).equals(catalog.resolve(name)));
        if (stays && held.faults().contains("its function is missing")) {
            return Optional.empty();
        }
        StepDraft step = new StepDraft(
                held.table(), Grade.DESTRUCTIVE, (stays ? "stop" : "drop") + " the history of " + held.table());
        step.doing(new ReversibleChange(
                        Phase.PAUSE_HISTORY,
                        "stop the history of " + held.table(),
                        List.of(new HistoryTriggers(held.table()).drop()),
                        held.restart(true))
                .reading(List.of(held.table(), name)));
        if (!stays) {
            List<String> undo = new ArrayList<>(TableDdl.createSchema(name.schema()));
            undo.addAll(TableDdl.recreate(held.history().table()));
            held.softDelete().ifPresent(column -> undo.add(ddl.markSoftDelete(column, true)));
            held.history().table().security().tenantPolicy().ifPresent(policy -> undo.add(ddl.writerPolicy()));
            step.discarding(new RowSelection(name, "true", name.toString(), "would be dropped"))
                    .guardedBy(DependencyGuards.usersOf(name, Set.of()))
                    .doing(Phase.DROP, List.of("DROP TABLE " + name.sql()), undo);
        }
        return Optional.of(step.using(held.table()));
    }
}
