package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.diff.Proposal.Grade;
import dev.rubric.liquibase.internal.diff.Reshaping.Difference;
import dev.rubric.liquibase.internal.sql.Change;
import dev.rubric.liquibase.internal.sql.Change.Phase;
import dev.rubric.liquibase.internal.sql.Checks;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Changes the values nested in a JSON column. The database holds no rule on them, so this goes by the snapshot. */
final class NestedSteps {

    private static final String UPDATES = "updates the stored values; writes to the table wait meanwhile";

    private final TablePair pair;
    private final String oldName;
    private final String newName;
    private final Reshaping forth;
    private final Reshaping back;

    NestedSteps(TablePair pair, TableSpec.Column old, TableSpec.Column column) {
        CompiledSchemas before = pair.former.orElseThrow().spec().schema().schemas();
        CompiledSchemas after = pair.spec.schema().schemas();
        this.pair = pair;
        this.oldName = old.name();
        this.newName = column.name();
        this.forth = new Reshaping(old, before, column, after, pair.place(column), false);
        this.back = new Reshaping(column, after, old, before, pair.place(column), true);
    }

    void find() {
        List<Proposal> steps = forth.differences.stream().map(this::step).toList();
        if (steps.isEmpty()) {
            return;
        }
        TableSpec.Name renamed = pair.spec.name();
        String comment = steps.stream().map(Proposal::description).collect(Collectors.joining("; "));
        steps.get(0)
                .note(forth.root.changes() ? UPDATES : null)
                .doing(new Change(Phase.REWRITE, comment, update(forth), update(back))
                        .undoneOnlyWithout(rows(back, false, renamed, newName))
                        .discardingWhenUndone(rows(back, true, renamed, newName)));
    }

    private Proposal step(Difference difference) {
        Proposal step = pair.step(difference.grade(), difference.description());
        difference.notes().forEach(step::note);
        rows(forth, difference, pair.live.name(), oldName)
                .ifPresent(difference.grade() == Grade.DESTRUCTIVE ? step::discarding : step::stoppedBy);
        return step;
    }

    /** A row may have been written since the file's first check, so this checks again under the lock. */
    private List<String> update(Reshaping reshaping) {
        TableSpec.Name table = pair.live.name();
        List<String> sql = new ArrayList<>();
        if (reshaping.root.changes()) {
            List<Rows> misfits = rows(reshaping, false, table, oldName);
            sql.add(Ddl.lock(table, "EXCLUSIVE"));
            if (!misfits.isEmpty()) {
                sql.add(Checks.block(misfits.stream().map(Checks::of).toList()));
            }
            sql.addAll(reshaping.root.update(table, oldName));
        }
        return sql;
    }

    private static List<Rows> rows(Reshaping reshaping, boolean losing, TableSpec.Name table, String column) {
        return reshaping.differences.stream()
                .filter(difference -> (difference.grade() == Grade.DESTRUCTIVE) == losing)
                .flatMap(difference -> rows(reshaping, difference, table, column).stream())
                .toList();
    }

    private static Optional<Rows> rows(
            Reshaping reshaping, Difference difference, TableSpec.Name table, String column) {
        NestedValue value = difference.value();
        return Optional.ofNullable(difference.test())
                .map(test -> reshaping.root.contains(Rows.column(column) + "::jsonb", value, test))
                .map(where -> new Rows(table, where, value.path, difference.problem()));
    }
}
