package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveCatalog;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.DependencyGuards;
import dev.rubric.liquibase.internal.sql.PartitionGuards;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.RowSelection;
import dev.rubric.liquibase.internal.sql.StepGuard;
import dev.rubric.liquibase.internal.sql.TriggerGuards;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Adds, renames and drops a table's columns, and sets whether they are required. */
final class ColumnSteps {
    private static final String BACKFILL = "fill it in an earlier file; " + StepGuard.BY_HAND;

    private final LiveCatalog catalog;
    private final TablePair pair;
    private final TableSpec.Name table;

    ColumnSteps(TablePair pair, LiveCatalog catalog) {
        this.catalog = catalog;
        this.pair = pair;
        this.table = pair.spec.name();
    }

    void find() {
        pair.columns
                .clashes()
                .forEach((name, former) ->
                        pair.step(Grade.BLOCKED, renaming(former, name)).note(Renames.clashFix(name)));
        pair.columns.sources().forEach((name, former) -> {
            if (!name.equals(former)) {
                renameColumn(former, name);
            }
        });
        for (TableSpec.Column column : pair.spec.columns()) {
            pair.match.stored(column).ifPresentOrElse(stored -> alter(column, stored), () -> add(column));
        }
        pair.former.ifPresent(former -> former.spec().columns().stream()
                .filter(column -> !pair.columns.accountsFor(column.name()))
                .forEach(column -> former.stored(column).ifPresent(stored -> drop(column, stored, former))));
    }

    private void renameColumn(String former, String name) {
        StepDraft step = pair.renameStep(renaming(former, name))
                .guardedBy(PartitionGuards.ownColumn(pair.live.name(), former))
                .guardedBy(TriggerGuards.onColumn(pair.live.name(), former));
        String from = former;
        if (pair.columns.swapped().contains(name)) {
            from = Renames.interimName(former);
            step.doing(Phase.VACATE_COLUMN, rename(former, from), rename(from, former));
        }
        step.doing(new ReversibleChange(Phase.RENAME_COLUMN, step.description(), rename(from, name), rename(name, from))
                .guardedWhenUndone(List.of(TriggerGuards.onColumn(table, name))));
    }

    private String renaming(String former, String name) {
        return "rename column " + pair.place(List.of(former)) + " to " + name;
    }

    private String rename(String from, String to) {
        return Ddl.alter(table, "RENAME COLUMN " + Sql.name(from) + " TO " + Sql.name(to));
    }

    private void add(TableSpec.Column column) {
        boolean unfilled = (!column.nullable() || pair.types.of(column).notNull()) && pair.forecast.startsEmpty(column);
        StepDraft step = pair.step(
                unfilled ? Grade.LOSSY : Grade.SAFE,
                "add " + (unfilled ? "required " : "") + "column " + pair.place(column) + " "
                        + Ddl.type(column.type()));
        pair.adding.put(column.name(), step);
        DeclaredTypes.needs(column).forEach(step::guardedBy);
        String defaultSql = column.defaultSql();
        boolean computed = column.generatedSql() != null;
        boolean bySql = computed || column.field().model().traits().sqlDefault() != null;
        if (bySql && !unfilled && !column.nullable()) {
            pair.forecast.withoutValue(column).ifPresent(step::stoppedBy);
        }
        if (unfilled) {
            step.stoppedBy(new RowSelection(pair.live.name(), "true", pair.place(column), "would have no value"))
                    .note("it fits only an empty table. Give it a default; or add it as optional, backfill it"
                            + " (`rubric make NAME --empty`), and then make it required")
                    .note(StepDraft.BREAKS_OLD_NODES);
        } else if (column.generation() != TableSpec.Generation.NONE || computed || !pair.forecast.isForeseen(column)) {
            step.note(StepDraft.REWRITES);
        } else if (defaultSql != null && startsNow(column)) {
            step.note("stored rows get the time of the migration");
        }
        List<String> sql = new ArrayList<>(Ddl.extensionFor(column.type()));
        sql.add(Ddl.alter(table, "ADD COLUMN " + Ddl.column(pair.spec, column)));
        String value = RowSelection.column(column.name());
        // Adding the column again would bring back a constant default. Not every type has an equality, but all have
        // text.
        String ofItsOwn = defaultSql == null || startsNow(column) || !pair.forecast.isForeseen(column)
                ? value + " IS NOT NULL"
                : value + "::text IS DISTINCT FROM (" + defaultSql + ")::" + column.type() + "::text";
        Set<String> ours = new TreeSet<>(ConstraintChanges.namesIn(pair.spec));
        ours.addAll(pair.recomputed.started());
        ours.addAll(PolicySteps.ownNames(pair));
        step.doing(new ReversibleChange(
                        computed ? Phase.COMPUTE : Phase.COLUMNS,
                        step.description(),
                        sql,
                        List.of(Ddl.alter(table, "DROP COLUMN " + column.sql())))
                .guardedWhenUndone(List.of(
                        DependencyGuards.readersOf(
                                table, column.name(), pair.recomputed.started(), PolicySteps.ownNames(pair)),
                        TriggerGuards.onColumn(table, column.name())))
                .discardingWhenUndone(DependencyGuards.usersOf(table, column.name(), ours))
                .discardingWhenUndone(
                        computed
                                ? List.of()
                                : List.of(
                                        new RowSelection(table, ofItsOwn, pair.place(column), "would lose a value"))));
    }

    static boolean startsNow(TableSpec.Column column) {
        FieldModel field = column.field().model();
        return field.defaultValue() == FieldModel.Default.NOW
                || field.role() == FieldModel.Role.CREATED_AT
                || field.role() == FieldModel.Role.UPDATED_AT;
    }

    private void alter(TableSpec.Column column, LiveTable.Column stored) {
        SequenceSteps.find(pair, column, stored);
        boolean remade = pair.recomputed.starts(column) && pair.recomputed.stops(stored);
        if (!remade) {
            pair.before(column).ifPresent(old -> NestedSteps.find(pair, old, column));
            boolean defaultSet = pair.typeChange(column)
                    .map(change -> new TypeStep(pair, column, stored, change).find())
                    .orElse(false);
            if (!defaultSet && (stored.generatedSql() == null || pair.recomputed.stops(stored))) {
                new DefaultStep(pair, column, stored).find();
            }
        }
        new ComputeSteps(pair, column, stored).find();
        // A serial is never null, whatever its field says.
        boolean nullable = column.nullable() && column.generation() != TableSpec.Generation.SERIAL;
        if (stored.nullable()
                && !nullable
                && !(stored.declared().notNull() && pair.futureType(column).notNull())) {
            require(column, stored);
        } else if (!stored.nullable() && nullable) {
            StepDraft step = pair.step(Grade.SAFE, "make " + pair.place(column) + " optional")
                    .guardedBy(DependencyGuards.replicaIdentityOn(pair.live.name(), stored.name()));
            boolean keyed = TenantKey.of(pair)
                    .filter(key -> key.releases(stored.name()))
                    .isPresent();
            step.doing(new ReversibleChange(
                            keyed ? Phase.RELINK : Phase.COLUMNS,
                            step.description(),
                            notNull(column, "DROP"),
                            notNull(column, "SET"))
                    .undoneOnlyWithout(List.of(withoutValue(table, column.name()))));
        }
    }

    /** With a validated check in place, {@code SET NOT NULL} need not scan the table under its lock. */
    private void require(TableSpec.Column column, LiveTable.Column stored) {
        String name = Names.withHash(table.table() + "_" + column.name() + "_filled", pair.place(column));
        String interim = Ddl.addConstraint(table, name, "CHECK (" + column.sql() + " IS NOT NULL) NOT VALID");
        String dropInterim = Ddl.dropConstraint(table, name);
        StepDraft step = pair.step(Grade.LOSSY, "make " + pair.place(column) + " required");
        if (pair.recomputed.starts(column)) {
            pair.forecast.withoutValue(column).ifPresent(step::stoppedBy);
        } else {
            step.stoppedBy(withoutValue(pair.live.name(), stored.name()));
        }
        step.note("where it is null, " + BACKFILL)
                .note(column.defaultSql() == null ? StepDraft.BREAKS_OLD_NODES + ", if they leave it empty" : null)
                .doing(Phase.CONSTRAIN, List.of(dropInterim, interim), List.of(dropInterim))
                .doing(ConstraintChanges.validate(table, name, "that " + pair.place(column) + " is filled"))
                .doing(
                        Phase.VALIDATE,
                        List.of(notNull(column, "SET"), dropInterim),
                        List.of(notNull(column, "DROP"), interim));
    }

    private String notNull(TableSpec.Column column, String verb) {
        return Ddl.alter(table, column.name(), verb + " NOT NULL");
    }

    private static RowSelection withoutValue(TableSpec.Name table, String column) {
        return new RowSelection(
                table,
                RowSelection.column(column) + " IS NULL",
                TablePair.place(table, List.of(column)),
                "would have no value");
    }

    private void drop(TableSpec.Column old, LiveTable.Column stored, TableMatch former) {
        String place = pair.place(old);
        Set<String> ours = new TreeSet<>(ConstraintChanges.namesOn(old, former, catalog));
        ours.addAll(pair.recomputed.stopped());
        ours.addAll(PolicySteps.ownNames(pair));
        StepDraft step = pair.step(Grade.DESTRUCTIVE, "drop column " + place)
                .note(StepDraft.BREAKS_OLD_NODES)
                .discarding(new RowSelection(
                        pair.live.name(),
                        RowSelection.column(old.name()) + " IS NOT NULL",
                        place,
                        "would lose a value"))
                .guardedBy(PartitionGuards.outsidePartitionKey(pair.live.name(), old.name()))
                .guardedBy(PartitionGuards.ownColumn(pair.live.name(), old.name()))
                .guardedBy(TriggerGuards.onColumn(pair.live.name(), old.name()))
                .guardedBy(DependencyGuards.usersOf(pair.live.name(), old.name(), ours));
        pair.dropping.put(old.name(), step);
        if (old.field().model().role() == FieldModel.Role.DELETED_AT) {
            step.note(
                    "rows that are soft-deleted become live again; delete them for good first, if they should stay gone");
        }
        List<TableSpec.Column> added = pair.spec.columns().stream()
                .filter(column -> pair.adding.containsKey(column.name()))
                .toList();
        Renames.likely(old.name(), added, TableSpec.Column::name, column -> TableMatch.alike(column.type(), old.type()))
                .ifPresent(column -> step.note(
                        Renames.suggestion(old.field().name(), column.field().name())));
        boolean computed = pair.recomputed.stops(stored);
        if (computed) {
            // What it reads may change meanwhile. A rollback adds it as an ordinary column, and computes it last.
            step.doing(new ReversibleChange(
                            Phase.UNCOMPUTE,
                            step.description(),
                            List.of(),
                            stored.nullable()
                                    ? List.of()
                                    : List.of(Ddl.alter(pair.live.name(), old.name(), "SET NOT NULL"))))
                    .doing(ComputeSteps.release(pair, stored, null, null));
        }
        List<String> undo = new ArrayList<>(List.of(Ddl.alter(
                table, "ADD COLUMN " + (computed ? stored.sql() + " " + stored.typeSql() : Ddl.column(stored)))));
        if (!stored.nullable()) {
            // Its values do not come back, so among stored rows it may have to stay optional.
            undo.add(Ddl.block(notNull(old, "SET") + ";\nEXCEPTION WHEN not_null_violation THEN NULL;"));
        }
        step.doing(Phase.DROP, List.of(Ddl.alter(table, "DROP COLUMN " + old.sql())), undo);
    }
}
