package dev.rubric.jpa.internal.bulk;

import static java.util.Objects.requireNonNull;

import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.batch.BatchPlan;
import dev.rubric.jpa.internal.batch.BatchPlanner;
import dev.rubric.jpa.internal.batch.BatchTarget;
import dev.rubric.jpa.internal.batch.DanglingRows;
import dev.rubric.jpa.internal.batch.PlannedRow;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.WriteFailures;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.jdbc.RefusedValue;
import dev.rubric.jpa.internal.jdbc.SqlSavepoint;
import dev.rubric.jpa.internal.jdbc.SqlStates;
import dev.rubric.jpa.internal.row.RowWriter;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Writes batches, and finds the rows to blame when the database refuses one. */
final class BatchWriter {
    private final BulkJob job;
    private final BatchTarget target;
    private final BatchPlanner planner;
    private final DanglingRows dangling;
    private final NewKeys keys;
    private final BulkTally tally;
    private final BulkWrite.Order order;
    private final Consumer<SQLException> onRefusal;
    private boolean wary;
    private boolean allNew;
    private boolean last;
    private boolean sifted;

    BatchWriter(
            BulkJob job,
            BatchTarget target,
            BulkWrite.Order order,
            DanglingRows dangling,
            NewKeys keys,
            BulkTally tally,
            Consumer<SQLException> onRefusal) {
        this.job = job;
        this.target = target;
        this.planner = BatchPlanner.of(job.rules(), job.table(), target, dangling);
        this.dangling = dangling;
        this.keys = keys;
        this.tally = tally;
        this.order = order;
        this.onRefusal = onRefusal;
    }

    /** Returns whether the rows were all new to the table, and the database took them at once. */
    boolean write(List<RowInput> rows, boolean last) throws SQLException, StartOver {
        this.last = last;
        sifted = false;
        allNew = true;
        settle(rows);
        return allNew;
    }

    /** Notes a failure, and throws it on unless some row is at fault. */
    void refused(SQLException failure) throws SQLException, StartOver {
        if (!job.table().probe().mayBeRefusal(failure)) {
            throw failure;
        }
        onRefusal.accept(failure);
        if (!wary) {
            job.errors().learn(failure, job.sql());
        }
        if (order == BulkWrite.Order.AS_GIVEN
                && !job.rules().kind().deletes()
                && job.errors().isSelfReference(failure, job.layout())) {
            throw new StartOver(StartOver.Reason.UNMET_REFERENCE);
        }
        wary = true;
        allNew = false;
    }

    /**
     * Plans again for as long as that gives another plan, as it does after a concurrent commit. What is
     * still refused then breaks a rule that the schema does not know, and is found by halving.
     */
    private void settle(List<RowInput> rows) throws SQLException, StartOver {
        WriteResult tried = null;
        SQLException failure = null;
        boolean lookedAgain = false;
        while (true) {
            WriteResult planned = null;
            try (SqlSavepoint savepoint = new SqlSavepoint(job.sql())) {
                BatchPlan plan = plan(rows);
                if (plan.missesSwap() && !last && maySwap()) {
                    throw new StartOver(StartOver.Reason.SWAPPED_VALUES);
                }
                planned = plan.result();
                if (planned.equals(tried)) {
                    break;
                }
                int assigned = carryOut(plan);
                // Rows that are removed were not locked, so one that stayed may have become stale.
                if (job.rules().kind() == WriteKind.HARD_DELETE && !planned.equals(plan.result()) && !lookedAgain) {
                    lookedAgain = true;
                    continue;
                }
                savepoint.keep();
                count(plan, assigned);
                return;
            } catch (SQLException refusal) {
                refused(refusal);
                failure = refusal;
                if (planned == null) {
                    break;
                }
                tried = planned;
            }
        }
        blame(rows, requireNonNull(failure));
    }

    private BatchPlan plan(List<RowInput> rows) throws SQLException {
        BatchPlan plan = planner.plan(rows, wary || order != BulkWrite.Order.AS_GIVEN);
        while (order == BulkWrite.Order.TOGETHER && dangling.findIn(plan, job.table())) {
            plan = planner.plan(rows, true);
        }
        return plan;
    }

    /** Returns how many keys it gave. */
    private int carryOut(BatchPlan plan) throws SQLException {
        if (tally.failsWith(plan)) {
            keys.rehearse();
        }
        if (!keys.isRehearsing() && !job.layout().numberedKeyColumns().isEmpty()) {
            job.table()
                    .passGivenNumbers(
                            plan.inserts().stream().map(PlannedRow::values).toList());
        }
        int assigned = keys.assign(plan.inserts());
        target.write(plan);
        return assigned;
    }

    private void count(BatchPlan plan, int assigned) {
        keys.spend(assigned);
        tally.add(plan.result(), plan.refused());
        plan.inserts().forEach(row -> tally.noteInserted(row.index(), row.values()));
        plan.clearings().forEach(clearing -> tally.addCleared(clearing.fields()));
        allNew &= plan.isAllNew();
        wary &= !plan.refused().isEmpty();
    }

    private void blame(List<RowInput> rows, SQLException failure) throws SQLException, StartOver {
        if (rows.size() == 1) {
            requireNoUnseenRow(rows.get(0), failure);
            tally.addRefusedByDatabase(
                    rows.get(0), job.table().probe().trace(failure, rows.get(0).values()));
        } else if (order == BulkWrite.Order.TOGETHER) {
            // Halves could not refer to each other.
            List<RowInput> marked = withRefusedValues(rows);
            if (marked.equals(rows)) {
                if (!SqlStates.isRefusal(failure)) {
                    throw failure;
                }
                throw WriteFailures.refusal(job.layout().schema(), List.of(job.explain(failure, null)), true, failure);
            }
            settle(marked);
        } else if (maySwap() && !sifted) {
            sifted = true;
            settle(sift(rows));
        } else {
            settle(rows.subList(0, rows.size() / 2));
            if (!tally.hasEnough()) {
                settle(rows.subList(rows.size() / 2, rows.size()));
            }
        }
    }

    private List<RowInput> withRefusedValues(List<RowInput> rows) throws SQLException {
        List<RowInput> marked = new ArrayList<>(rows);
        for (int i = 0; i < rows.size() && !tally.hasEnough(); i++) {
            RowInput row = rows.get(i);
            try {
                job.table()
                        .probe()
                        .require(
                                row.values(),
                                field -> row.faults().isEmpty() && job.rules().sends(row, field));
            } catch (RefusedValue refused) {
                marked.set(i, tally.refusedByDatabase(row, refused));
            }
        }
        return marked;
    }

    private boolean maySwap() {
        return job.layout().hasDeferrableKey()
                && job.rules().kind() != WriteKind.INSERT
                && !job.rules().kind().deletes();
    }

    /** Halves could not swap values, so the rows to blame are first sought in a trial with the keys deferred. */
    private List<RowInput> sift(List<RowInput> rows) throws SQLException {
        List<RowInput> marked = new ArrayList<>(rows);
        try (SqlSavepoint unused = new SqlSavepoint(job.sql())) {
            job.sql().execute("SET CONSTRAINTS ALL DEFERRED");
            keys.spend(-markRefused(marked));
        }
        return marked;
    }

    /** Returns how many keys it spent. */
    private int markRefused(List<RowInput> rows) throws SQLException {
        try (SqlSavepoint savepoint = new SqlSavepoint(job.sql())) {
            int assigned = carryOut(planner.plan(rows, false));
            savepoint.keep();
            keys.spend(assigned);
            return assigned;
        } catch (SQLException failure) {
            if (!job.table().probe().mayBeRefusal(failure)) {
                throw failure;
            } else if (rows.size() > 1) {
                return markRefused(rows.subList(0, rows.size() / 2))
                        + markRefused(rows.subList(rows.size() / 2, rows.size()));
            }
            rows.set(
                    0,
                    tally.refusedByDatabase(
                            rows.get(0),
                            job.table().probe().trace(failure, rows.get(0).values())));
            return 0;
        }
    }

    /** An upsert that clashes with a row which its snapshot lacks has a serialization failure, and this raises it. */
    private void requireNoUnseenRow(RowInput row, SQLException failure) throws SQLException {
        if (job.rules().kind() == WriteKind.UPSERT
                && job.rules().match(row) != null
                && SqlStates.is(failure, SqlStates.UNIQUE)
                && job.sql().hasFixedSnapshot()) {
            try (SqlSavepoint unused = new SqlSavepoint(job.sql())) {
                new RowWriter(job.rules(), job.table(), null).insertIfAbsent(row);
            } catch (SQLException again) {
                if (!SqlStates.isRefusal(again)) {
                    throw again;
                }
            }
        }
    }
}
