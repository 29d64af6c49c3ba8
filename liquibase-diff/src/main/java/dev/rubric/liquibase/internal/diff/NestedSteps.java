package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.column.ArrayColumn;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.TypeCatalog;
import dev.rubric.liquibase.internal.diff.NestedDiffer.Difference;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.DataChecks;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.PastValues;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.RowSelection;
import dev.rubric.liquibase.internal.sql.SessionGuards;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Changes the values nested in a JSON column. The database holds no rule on them, so this goes by the snapshot. */
final class NestedSteps {

    private static final String UPDATES = "updates the stored values; writes to the table wait meanwhile";

    private final TablePair pair;
    private final TableSpec.Column old;
    private final TableSpec.Column column;
    private final String oldName;
    private final String newName;
    private final boolean array;
    private final boolean retypes;
    private final NestedDiffer forth;
    private final NestedDiffer back;

    NestedSteps(TablePair pair, TableSpec.Column old, TableSpec.Column column) {
        CompiledSchemas before = pair.former.orElseThrow().spec().schema().schemas();
        CompiledSchemas after = pair.spec.schema().schemas();
        this.pair = pair;
        this.old = old;
        this.column = column;
        this.oldName = old.name();
        this.newName = column.name();
        this.array = old.type().isArray() || column.type().isArray();
        this.retypes = pair.typeChange(column).isPresent();
        this.forth = new NestedDiffer(old, before, column, after, pair.place(column), false);
        this.back = new NestedDiffer(column, after, old, before, pair.place(column), true);
    }

    /** The items of an array follow the same rules as those of a JSON list, but a {@link TypeStep} converts them. */
    static void find(TablePair pair, TableSpec.Column old, TableSpec.Column column) {
        of(pair, old, column).ifPresent(NestedSteps::find);
    }

    static Optional<NestedSteps> of(TablePair pair, TableSpec.Column old, TableSpec.Column column) {
        return holdsNested(old, pair.types) && holdsNested(column, pair.types) && !DeclaredTypes.isEnum(column)
                ? Optional.of(new NestedSteps(pair, old, column))
                : Optional.empty();
    }

    /** Changes the values in a history as those in its table. */
    void rewritePast(PastValues values, UndoableSql changes) {
        if (!array && (forth.root.changes() || back.root.changes())) {
            String cause = forth.differences.stream()
                    .map(Difference::description)
                    .collect(Collectors.joining("; ", "the step to ", ""));
            List<String> undo = updatePast(back, values, "the rollback of " + cause);
            undo.add(values.revive(cause));
            changes.add(updatePast(forth, values, cause), undo);
        }
    }

    /** A past value may break a new rule. It is in the way only where it cannot be converted. */
    private List<String> updatePast(NestedDiffer reshaping, PastValues values, String cause) {
        List<String> sql = new ArrayList<>();
        if (reshaping.root.changes()) {
            Optional<RowSelection> misfits = reshaping.differences.stream()
                    .filter(difference -> difference.value().conversion != null)
                    .flatMap(difference -> rows(reshaping, difference, values.history(), values.column()).stream())
                    .reduce(RowSelection::or);
            Stream.concat(misfits.stream(), rows(reshaping, true, values.history(), values.column()).stream())
                    .reduce(RowSelection::or)
                    .ifPresent(losing -> sql.add(values.copy(
                            cause,
                            losing.where(),
                            misfits.map(RowSelection::where).orElse("false"))));
            sql.addAll(reshaping.root.update(values.history(), values.column()));
        }
        return sql;
    }

    private static boolean holdsNested(TableSpec.Column column, DeclaredTypes types) {
        return column.columnType() instanceof ArrayColumn
                || TypeChange.isJson(TypeCatalog.bare(types.catalog.resolve(column.type())));
    }

    private void find() {
        if (array && forth.root.changes()) {
            if (!retypes) {
                forth.differences.forEach(difference -> pair.step(Grade.BLOCKED, difference.description())
                        .note("the items of an array are not rewritten. Store"
                                + " the list as jsonb in a separate migration first"));
            }
            return;
        }
        List<StepDraft> steps = forth.differences.stream().map(this::step).toList();
        if (steps.isEmpty()) {
            return;
        }
        TableSpec.Name renamed = pair.spec.name();
        String comment = steps.stream().map(StepDraft::description).collect(Collectors.joining("; "));
        boolean updates = forth.root.changes();
        if (updates) {
            steps.get(0).reading(pair.live.name());
            pair.rewrites.add(new NestedRewrites.Rewrite(old, column, forth.root, back.root, steps.get(0)));
        }
        steps.get(0)
                .note(updates ? UPDATES : null)
                .doing(new ReversibleChange(Phase.REWRITE, comment, update(forth), update(back))
                        .guardedWhenUndone(
                                back.root.changes() ? List.of(SessionGuards.seesEveryRow(renamed)) : List.of())
                        .readingWhenUndone(List.of(renamed))
                        .undoneOnlyWithout(rows(back, false, renamed, newName))
                        .discardingWhenUndone(rows(back, true, renamed, newName)));
    }

    private StepDraft step(Difference difference) {
        StepDraft step = pair.step(difference.grade(), difference.description());
        difference.notes().forEach(step::note);
        rows(forth, difference, pair.live.name(), oldName)
                .ifPresent(difference.grade() == Grade.DESTRUCTIVE ? step::discarding : step::stoppedBy);
        return step;
    }

    /** A row may have been written since the file's first check, so this checks again under the lock. */
    private List<String> update(NestedDiffer reshaping) {
        TableSpec.Name table = pair.live.name();
        List<String> sql = new ArrayList<>();
        if (reshaping.root.changes() && !array) {
            List<RowSelection> misfits = rows(reshaping, false, table, oldName);
            sql.add(Ddl.lock(table, "EXCLUSIVE"));
            if (!misfits.isEmpty()) {
                sql.add(DataChecks.block(misfits.stream().map(DataChecks::of).toList()));
            }
            sql.addAll(reshaping.root.update(table, oldName));
        }
        return sql;
    }

    private List<RowSelection> rows(NestedDiffer reshaping, boolean losing, TableSpec.Name table, String column) {
        return reshaping.differences.stream()
                .filter(difference -> (difference.grade() == Grade.DESTRUCTIVE) == losing)
                .flatMap(difference -> rows(reshaping, difference, table, column).stream())
                .toList();
    }

    private Optional<RowSelection> rows(
            NestedDiffer reshaping, Difference difference, TableSpec.Name table, String column) {
        NestedValue value = difference.value();
        String json = array ? "to_jsonb(" + RowSelection.column(column) + ")" : RowSelection.column(column) + "::jsonb";
        return Optional.ofNullable(difference.test())
                .map(test -> reshaping.root.contains(json, value, test))
                .map(where -> new RowSelection(table, where, value.path, difference.problem()));
    }
}
