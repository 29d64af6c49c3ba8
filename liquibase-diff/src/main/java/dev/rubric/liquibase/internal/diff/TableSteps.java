package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.DependencyGuards;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.RowSelection;
import dev.rubric.liquibase.internal.sql.TableDdl;
import dev.rubric.liquibase.internal.sql.TriggerGuards;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Renames, moves and drops whole tables. */
final class TableSteps {
    private TableSteps() {}

    /** The name is the declared one, with no schema if that is the connection's own. */
    static void rename(TablePair pair, TableSpec.Name name, boolean swapped) {
        TableSpec.Name old = pair.live.name();
        if (old.equals(name)) {
            return;
        }
        StepDraft step = pair.renameStep(
                        (old.table().equals(name.table()) ? "move table " : "rename table ") + old + " to " + name)
                .guardedBy(TriggerGuards.onRenamedTable(old));
        TableSpec.Name from = old;
        if (swapped) {
            from = new TableSpec.Name(old.schema(), Renames.interimName(old.toString()));
            step.doing(Phase.VACATE_TABLE, renameTo(old, from), renameTo(from, old));
        }
        List<String> sql = new ArrayList<>();
        List<String> undo = new ArrayList<>();
        // In a swap it moves first, since its new name may be taken in the schema that it leaves.
        TableSpec.Name between = swapped
                ? new TableSpec.Name(name.schema(), from.table())
                : new TableSpec.Name(old.schema(), name.table());
        for (List<TableSpec.Name> hop : List.of(List.of(from, between), List.of(between, name))) {
            sql.addAll(hop(hop.get(0), hop.get(1)));
            undo.addAll(0, hop(hop.get(1), hop.get(0)));
        }
        step.doing(new ReversibleChange(Phase.RENAME_TABLE, step.description(), sql, undo)
                .guardedWhenUndone(List.of(TriggerGuards.onRenamedTable(name))));
    }

    /** Between names that differ in the table or in the schema, not in both. */
    static List<String> hop(TableSpec.Name from, TableSpec.Name to) {
        if (from.equals(to)) {
            return List.of();
        }
        return from.table().equals(to.table()) ? move(from, to.schema()) : List.of(renameTo(from, to));
    }

    private static String renameTo(TableSpec.Name from, TableSpec.Name to) {
        return Ddl.alter(from, "RENAME TO " + Sql.name(to.table()));
    }

    private static List<String> move(TableSpec.Name table, @Nullable String schema) {
        List<String> sql = new ArrayList<>(TableDdl.createSchema(schema));
        sql.add(TableDdl.move(table, schema));
        sql.addAll(TableDdl.dropSchema(table.schema()));
        return sql;
    }

    /** The new snapshot no longer owns the table, so its declaration can go afterwards. */
    static StepDraft handOver(TableSpec table) {
        return new StepDraft(table.name(), Grade.SAFE, "leave table " + table.name() + " to the application")
                .doingNothing();
    }

    /**
     * Drops a table.
     *
     * @param references the names of the foreign keys that go before it
     * @param created the new tables, of which it may have become one
     */
    static StepDraft drop(LiveTable table, Set<String> references, List<TableSpec> created) {
        TableSpec.Name name = table.name();
        StepDraft step = new StepDraft(name, Grade.DESTRUCTIVE, "drop table " + name)
                .note(StepDraft.BREAKS_OLD_NODES)
                .discarding(new RowSelection(name, "true", name.toString(), "would be dropped"))
                .guardedBy(TriggerGuards.onDroppedTable(name))
                .guardedBy(DependencyGuards.usersOf(name, references));
        Renames.likely(name.table(), created, spec -> spec.name().table(), spec -> resembles(spec, table))
                .ifPresent(spec -> step.note(Renames.suggestion(
                        name.table(), "the `@table` of " + spec.schema().name())));
        // Its references go first: their targets may be renamed, retyped or dropped.
        for (LiveTable.ForeignKey key : table.foreignKeys()) {
            step.naming(table, key).doing(ConstraintChanges.drop(Phase.UNLINK, table, key));
        }
        List<String> sql = new ArrayList<>(List.of("DROP TABLE " + name.sql()));
        sql.addAll(TableDdl.dropSchema(name.schema()));
        List<String> undo = new ArrayList<>(TableDdl.createSchema(name.schema()));
        undo.addAll(TableDdl.recreate(table));
        return step.doing(Phase.DROP, sql, undo);
    }

    private static boolean resembles(TableSpec spec, LiveTable table) {
        long shared = spec.columns().stream()
                .filter(column -> table.findColumn(column.name()).isPresent())
                .count();
        return 2 * shared >= table.columns().size();
    }
}
