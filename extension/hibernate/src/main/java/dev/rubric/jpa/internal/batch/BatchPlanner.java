package dev.rubric.jpa.internal.batch;

import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.row.RowTable;
import java.sql.SQLException;
import java.util.List;

/** Works out what a batch does, and locks the stored rows that it is to update. */
public interface BatchPlanner {
    /**
     * Plans a batch.
     *
     * @param wary whether to ask the database beforehand which rows it would refuse
     */
    BatchPlan plan(List<RowInput> rows, boolean wary) throws SQLException;

    static BatchPlanner of(RowRules rules, RowTable table, BatchTarget target, DanglingRows dangling) {
        return rules.kind() == WriteKind.HARD_DELETE
                ? new DeletePlanner(rules, table, target)
                : new SavePlanner(rules, table, target, dangling);
    }
}
