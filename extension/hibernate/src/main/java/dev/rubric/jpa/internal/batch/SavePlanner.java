package dev.rubric.jpa.internal.batch;

import dev.rubric.internal.message.FieldError;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.row.RowTable;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Plans inserts, updates, upserts and soft deletes as if the rows were written one by one. */
record SavePlanner(RowRules rules, RowTable table, BatchTarget target, DanglingRows dangling) implements BatchPlanner {
    @Override
    public BatchPlan plan(List<RowInput> given, boolean wary) throws SQLException {
        StoredMatches matches = new StoredMatches(rules, target, given);
        List<RowInput> rows = rules.kind().deletes() ? given : matches.respelled(table.sql());
        BatchWalk hopeful = new BatchWalk(null);
        BatchPlan plan = hopeful.through(rows, matches);
        // The database sees only the last state of a key that comes twice, and writes the rows in an order of its own.
        if (rules.kind().deletes()
                || (!wary && !hopeful.repeats && !TakenValues.changeHands(rules.layout(), table.sql(), plan))) {
            return plan;
        }
        KnownConflicts conflicts = new KnownConflicts(rules, table, target, plan, hopeful.states);
        do {
            plan = new BatchWalk(conflicts).through(rows, matches);
        } while (conflicts.reconsider(plan));
        return plan;
    }

    /** One walk through a batch. */
    private final class BatchWalk {
        private final @Nullable KnownConflicts conflicts;
        private final BatchPlan plan = new BatchPlan();
        private final Map<String, PlannedRow> byEntry = new HashMap<>();
        private final List<@Nullable Object[]> states = new ArrayList<>();
        private boolean repeats;

        BatchWalk(@Nullable KnownConflicts conflicts) {
            this.conflicts = conflicts;
        }

        BatchPlan through(List<RowInput> rows, StoredMatches matches) {
            for (int i = 0; i < rows.size(); i++) {
                RowInput row = rows.get(i);
                List<FieldError> errors = take(row, matches.entry(i), matches.stored(i));
                if (!errors.isEmpty()) {
                    plan.refused.add(row.refused(errors));
                }
            }
            return plan;
        }

        private List<FieldError> take(RowInput row, @Nullable String entry, @Nullable Object @Nullable [] stored) {
            PlannedRow planned = entry == null ? null : byEntry.get(entry);
            repeats |= planned != null;
            if (planned == null && entry != null && stored != null) {
                planned = new PlannedRow(rules.layout(), row, stored);
                byEntry.put(entry, planned);
                plan.matched = true;
            }
            if (planned != null && rules.key().condition() != null && planned.writes > 0 && hasLeftKey(planned)) {
                planned = null;
            }
            RowChange change = planned == null
                    ? rules.decide(row, null)
                    : rules.decide(row, planned.after, planned.leftOut(rules.layout()));
            List<FieldError> errors = change.writes() ? admit(row, change) : change.errors();
            if (!errors.isEmpty()) {
                return errors;
            } else if (!change.writes()) {
                plan.unchanged++;
            } else if (planned == null) {
                insert(row, entry, change);
            } else {
                update(row, planned, change);
            }
            return errors;
        }

        /** Whether the rows so far have taken it out of a partial key. Only a value that Java knows can do that. */
        private boolean hasLeftKey(PlannedRow planned) {
            return TakenValues.canJudge(rules.layout(), rules.key())
                    && rules.layout().entry(rules.key(), planned.after) == null;
        }

        private void write(RowInput row, PlannedRow planned, RowChange change) {
            planned.write(rules.layout(), row.index(), change);
            if (conflicts != null) {
                conflicts.accept(planned, change);
            }
        }

        private void insert(RowInput row, @Nullable String entry, RowChange change) {
            PlannedRow planned = new PlannedRow(rules.layout(), row, null);
            write(row, planned, change);
            plan.inserts.add(planned);
            plan.inserted++;
            if (entry != null) {
                byEntry.put(entry, planned);
            }
        }

        private void update(RowInput row, PlannedRow planned, RowChange change) {
            if (planned.writes == 0) {
                plan.updates.add(planned);
            }
            write(row, planned, change);
            BitSet cleared = rules.cleared(row, change);
            if (!cleared.isEmpty()) {
                plan.clearings.add(new BatchPlan.Clearing(planned, cleared));
            }
            if (change.deletes()) {
                plan.deleted++;
            } else {
                plan.updated++;
            }
        }

        private List<FieldError> admit(RowInput row, RowChange change) {
            states.add(change.after());
            if (conflicts == null) {
                return List.of();
            }
            List<FieldError> errors = conflicts.against(change, plan);
            errors.addAll(dangling.of(row));

            return errors;
        }
    }
}
