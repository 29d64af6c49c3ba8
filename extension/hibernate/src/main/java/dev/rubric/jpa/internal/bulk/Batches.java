package dev.rubric.jpa.internal.bulk;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.engine.FieldError;
import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.jdbc.RowRefusals;
import dev.rubric.jpa.internal.jdbc.Statements;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Writes batches, and finds the rows to blame when the database refuses one. */
final class Batches {
    private static final String SERIALIZATION_FAILURE = "40001";

    private final Job job;
    private final Connection connection;
    private final Target target;
    private final Planner planner;
    private final NewKeys keys;
    private final Outcome outcome;
    private final Consumer<SQLException> onRefusal;
    private final boolean alwaysWary;
    private boolean wary;
    private boolean allNew;

    Batches(
            Job job,
            Statements sql,
            Target target,
            Dangling dangling,
            NewKeys keys,
            Outcome outcome,
            Consumer<SQLException> onRefusal) {
        this.job = job;
        this.connection = sql.connection();
        this.target = target;
        this.planner =
                job.deletes() ? new DeletePlanner(job, sql, target) : new SavePlanner(job, sql, target, dangling);
        this.keys = keys;
        this.outcome = outcome;
        this.onRefusal = onRefusal;
        this.alwaysWary = target instanceof Overlay;
    }

    /** Returns whether the rows were all new to the table, and the database took them at once. */
    boolean write(List<Row> rows) throws SQLException, StartOver {
        allNew = true;
        settle(rows);
        return allNew;
    }

    /** Notes a failure, and throws it on unless some row is at fault. */
    void refused(SQLException failure) throws SQLException, StartOver {
        if (!RowRefusals.isRefusal(failure)) {
            throw failure;
        }
        onRefusal.accept(failure);
        Layout layout = job.layout();
        if (!job.deletes()
                && !layout.selfReferences.isEmpty()
                && layout.refusals
                        .brokenReference(connection, failure)
                        .filter(layout.selfReferences::contains)
                        .isPresent()) {
            throw new StartOver(StartOver.Reason.UNMET_REFERENCE);
        }
        wary = true;
        allNew = false;
    }

    /**
     * Plans again for as long as that gives another plan, as it does when a rival has committed meanwhile. What is
     * still refused then breaks a rule that the schema does not know, and is found by halving.
     */
    private void settle(List<Row> rows) throws SQLException, StartOver {
        WriteResult tried = null;
        SQLException failure = null;
        while (true) {
            Plan plan = null;
            try (Checkpoint checkpoint = new Checkpoint(connection)) {
                plan = planner.plan(rows, wary || alwaysWary);
                if (plan.result().equals(tried)) {
                    break;
                }
                apply(plan);
                checkpoint.keep();
                return;
            } catch (SQLException refusal) {
                refused(refusal);
                failure = refusal;
                if (plan == null) {
                    break;
                }
                tried = plan.result();
            }
        }
        if (rows.size() == 1) {
            outcome.addRefusedByDatabase(
                    rows.get(0).refused(List.of(explain(job, connection, requireNonNull(failure)))));
            return;
        }
        settle(rows.subList(0, rows.size() / 2));
        if (!outcome.hasEnough()) {
            settle(rows.subList(rows.size() / 2, rows.size()));
        }
    }

    private void apply(Plan plan) throws SQLException {
        if (outcome.failsWith(plan)) {
            keys.rehearse();
        }
        int assigned = keys.assign(plan.inserts);
        target.write(inKeyOrder(plan.inserts), plan.updates, plan.deletes);
        keys.spend(assigned);
        outcome.add(plan.result(), plan.refused);
        allNew &= !plan.matched && plan.updated == 0 && plan.refused.isEmpty();
        wary &= !plan.refused.isEmpty();
    }

    /** Writers that insert the same keys then queue at the first, and never wait for each other. */
    private List<Change> inKeyOrder(List<Change> inserts) {
        return inserts.stream()
                .map(change -> Map.entry(requireNonNullElse(job.layout().entry(job.key(), change.after), ""), change))
                .sorted(Map.Entry.comparingByKey(Matches::order))
                .map(Map.Entry::getValue)
                .toList();
    }

    /** The error of a row that the database refuses by itself. */
    static FieldError explain(Job job, Connection connection, SQLException failure) throws SQLException {
        RowRefusals refusals = job.layout().refusals;
        if (job.kind() == Operation.Kind.UPSERT
                && refusals.brokenKey(connection, failure)
                        .filter(job.key()::equals)
                        .isPresent()
                && connection.getTransactionIsolation() > Connection.TRANSACTION_READ_COMMITTED) {
            throw new SQLException(
                    "Another transaction stored this " + job.layout().schema.name()
                            + " after this one began; run this one again",
                    SERIALIZATION_FAILURE,
                    failure);
        }
        return job.deletes() ? refusals.explainDelete(connection, failure) : refusals.explain(connection, failure);
    }
}
