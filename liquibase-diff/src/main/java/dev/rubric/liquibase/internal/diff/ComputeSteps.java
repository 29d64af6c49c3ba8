package dev.rubric.liquibase.internal.diff;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TypeCatalog;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.ColumnRetyping;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.DependencyGuards;
import dev.rubric.liquibase.internal.sql.GeneratedDdl;
import dev.rubric.liquibase.internal.sql.PartitionGuards;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.RowSelection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Starts, changes and stops the generation of a column. Its old expression goes early and its new one comes late, so
 * that the steps between find an ordinary column, and are free to change those that it reads.
 */
final class ComputeSteps {
    private static final String MOVES = "the column becomes the table's last";

    private final TablePair pair;
    private final TableSpec.Column column;
    private final LiveTable.Column stored;

    ComputeSteps(TablePair pair, TableSpec.Column column, LiveTable.Column stored) {
        this.pair = pair;
        this.column = column;
        this.stored = stored;
    }

    /** For a column that is generated before and after, it changes the type as well. */
    void find() {
        boolean starts = pair.recomputed.starts(column);
        boolean stops = pair.recomputed.stops(stored);
        if (starts && stops) {
            change();
        } else if (starts) {
            start();
        } else if (stops) {
            stop();
        }
    }

    /** Makes an ordinary column of a generated one, whose type and collation the undo may have to bring back. */
    static ReversibleChange release(
            TablePair pair, LiveTable.Column stored, @Nullable String typeSql, @Nullable String collate) {
        TableSpec.Name table = pair.live.name();
        return new ReversibleChange(
                Phase.UNCOMPUTE,
                "stop computing " + TablePair.place(table, List.of(stored.name())),
                List.of(GeneratedDdl.stop(table, stored.name())),
                GeneratedDdl.start(table, stored.name(), typeSql, collate, requireNonNull(stored.generatedSql())));
    }

    private void stop() {
        String value = RowSelection.column(column.name());
        String computed = pair.forecast.behind().over(requireNonNull(stored.generatedSql()), pair.live.columnNames());
        pair.step(Grade.SAFE, "stop computing " + pair.place(column))
                .note("it keeps its values")
                .doing(release(pair, stored, null, null)
                        .guardedWhenUndone(
                                List.of(DependencyGuards.readersOf(pair.spec.name(), column.name(), Set.of())))
                        .discardingWhenUndone(List.of(new RowSelection(
                                pair.spec.name(),
                                differ(value, computed + "::" + stored.typeWithoutCollation()),
                                pair.place(column),
                                "would lose a value"))));
    }

    /** Not every type has an equality, but all have text. */
    private static String differ(String value, String computed) {
        return value + " IS NOT NULL AND " + value + "::text IS DISTINCT FROM " + computed + "::text";
    }

    private void start() {
        StepDraft step = pair.step(Grade.DESTRUCTIVE, "compute " + pair.place(column) + " as " + column.generatedSql())
                .note("the stored values are replaced")
                .note(StepDraft.BREAKS_OLD_NODES)
                .discarding(new RowSelection(
                        pair.live.name(),
                        differ(
                                RowSelection.column(stored.name()),
                                pair.forecast.ahead().values().apply(column.name())),
                        pair.place(column),
                        "would lose a value"));
        List<String> undo = new ArrayList<>(List.of(GeneratedDdl.stop(pair.spec.name(), column.name())));
        boolean ours = pair.before(column).map(TableSpec.Column::defaultSql).isPresent();
        if (stored.generation() == LiveTable.Generation.NONE && stored.defaultSql() != null && !ours) {
            undo.add(Ddl.setDefault(pair.spec.name(), column.name(), stored.defaultSql()));
        }
        compute(step, null, null, undo);
    }

    private void change() {
        Optional<TypeChange> change = pair.typeChange(column);
        boolean retypes = change.filter(TypeChange::retypes).isPresent();
        StepDraft step = pair.step(
                pair.recomputed.differs(column) ? Grade.LOSSY : Grade.SAFE,
                "compute " + pair.place(column) + (retypes ? " " + Ddl.type(column.type()) : "") + " anew as "
                        + column.generatedSql());
        DeclaredTypes.needs(column).forEach(step::guardedBy);
        String collate = change.map(TypeChange::collate).orElse(null);
        step.guardedBy(ColumnRetyping.losses(
                pair.live.name(),
                stored.name(),
                TypeCatalog.bare(pair.futureType(column)),
                Stream.of(stored.declared()).filter(TypeCatalog::hasDomain).toList(),
                collate == null,
                false));
        step.doing(release(
                pair,
                stored,
                retypes ? stored.typeWithoutCollation() : null,
                change.map(its -> its.collateBack(stored)).orElse(null)));
        compute(
                step,
                retypes ? Ddl.type(column.type()) : null,
                collate,
                List.of(GeneratedDdl.stop(pair.spec.name(), column.name())));
    }

    private void compute(StepDraft step, @Nullable String typeSql, @Nullable String collate, List<String> undo) {
        TableSpec.Name table = pair.live.name();
        step.note(StepDraft.REWRITES)
                .note(MOVES)
                .guardedBy(DependencyGuards.readersOf(table, stored.name(), pair.recomputed.stopped()))
                .guardedBy(PartitionGuards.outsidePartitionKey(table, stored.name()))
                .guardedBy(PartitionGuards.ownColumn(table, stored.name()));
        if (!column.nullable() && !stored.nullable()) {
            pair.forecast.withoutValue(column).ifPresent(step::stoppedBy);
        }
        pair.retyping.put(column.name(), step);
        List<String> sql = new ArrayList<>(Ddl.extensionFor(column.type()));
        sql.addAll(GeneratedDdl.start(
                pair.spec.name(), column.name(), typeSql, collate, requireNonNull(column.generatedSql())));
        step.doing(Phase.COMPUTE, sql, undo);
    }
}
