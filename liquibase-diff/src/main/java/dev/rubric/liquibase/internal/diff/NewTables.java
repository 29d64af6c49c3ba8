package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.CitusDdl;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.HistoryDdl;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.RowSelection;
import dev.rubric.liquibase.internal.sql.TableDdl;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Creates tables in the order declared. A reference to a later table is added once all stand, so cycles work. */
public final class NewTables {
    private final Set<String> toCome = new HashSet<>();
    private final List<TableSpec> tables;
    private final Predicate<TableSpec.ForeignKey> awaitsSwap;
    private final List<TableSpec.Name> tenantTables;

    public NewTables(List<TableSpec> tables) {
        this(tables, key -> false, List.of());
    }

    /**
     * @param awaitsSwap tells the references to a table whose primary key the same file swaps
     * @param tenantTables those that exist already. Wherever Citus distributes them, the new tables follow
     */
    NewTables(List<TableSpec> tables, Predicate<TableSpec.ForeignKey> awaitsSwap, List<TableSpec.Name> tenantTables) {
        this.awaitsSwap = awaitsSwap;
        this.tenantTables = tenantTables;
        this.tables = tables;
        tables.forEach(table -> toCome.add(table.schema().name()));
    }

    public List<StepDraft> steps() {
        List<StepDraft> steps = new ArrayList<>();
        for (TableSpec table : tables) {
            StepDraft step = new StepDraft(table.name(), Grade.SAFE, "create table " + table.name());
            table.columns().forEach(column -> DeclaredTypes.needs(column).forEach(step::guardedBy));
            table.history().ifPresent(history -> step.note("its history is kept in " + history.name()));
            create(table).forEach(step::doing);
            steps.add(step);
        }
        return steps;
    }

    /** Those that create the enum types of these tables, where they are missing. */
    public static List<StepDraft> typesOf(List<TableSpec> tables) {
        return DeclaredTypes.enumsOf(tables).stream().map(EnumSteps::create).toList();
    }

    private List<ReversibleChange> create(TableSpec table) {
        toCome.remove(table.schema().name());
        TableSpec.Name name = table.name();
        List<ReversibleChange> changes = new ArrayList<>();
        List<TableSpec.ForeignKey> inline = new ArrayList<>();
        for (TableSpec.ForeignKey key : table.foreignKeys()) {
            // A unique key of a table that exists may be built by the same file, after the new tables.
            boolean awaitsKey = ReferenceTargets.needsUniqueKey(table, key)
                    && tables.stream().noneMatch(other -> other.schema().name().equals(key.target()));
            boolean swapped = awaitsSwap.test(key);
            if (swapped || awaitsKey || toCome.contains(key.target())) {
                changes.add(new ReversibleChange(
                                swapped ? Phase.RELINK : awaitsKey ? Phase.LINK_TO_KEY : Phase.LINK,
                                "make " + TablePair.place(name, Ddl.names(key.columns())) + " refer to "
                                        + key.targetTable(),
                                Ddl.addConstraint(name, key.name(), Ddl.definition(table, key)),
                                Ddl.dropConstraint(name, key.name()))
                        .reading(List.of(name, key.targetTable())));
            } else {
                inline.add(key);
            }
        }
        List<String> sql = new ArrayList<>(CitusDdl.create(table, TableDdl.create(table, inline), tenantTables));
        List<String> undo = new ArrayList<>(List.of("DROP TABLE " + name.sql()));
        List<TableSpec.Name> created = new ArrayList<>(List.of(name));
        table.history().ifPresent(history -> {
            sql.addAll(HistoryDdl.create(history, false));
            undo.addAll(0, new HistoryDdl(name).drop());
            created.add(history.name());
        });
        undo.addAll(TableDdl.dropSchema(name.schema()));
        changes.add(new ReversibleChange(Phase.CREATE, "create table " + name, sql, undo)
                .discardingWhenUndone(created.stream()
                        .map(its -> new RowSelection(its, "true", its.toString(), "would be dropped"))
                        .toList()));
        return changes;
    }
}
