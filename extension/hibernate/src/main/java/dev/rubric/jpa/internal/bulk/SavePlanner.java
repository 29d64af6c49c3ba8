package dev.rubric.jpa.internal.bulk;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.engine.FieldError;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.jpa.internal.jdbc.Statements;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Plans inserts, updates and upserts as if the rows were saved one by one. */
final class SavePlanner implements Planner {
    private final Job job;
    private final Layout layout;
    private final Statements sql;
    private final Target target;
    private final Merger merger;
    private final Dangling dangling;
    private final BitSet everyField;

    SavePlanner(Job job, Statements sql, Target target, Dangling dangling) {
        this.job = job;
        this.layout = job.layout();
        this.sql = sql;
        this.target = target;
        this.merger = new Merger(job);
        this.dangling = dangling;
        this.everyField = layout.fields(layout.spec.columns());
    }

    @Override
    public Plan plan(List<Row> rows, boolean wary) throws SQLException {
        Matches matches = new Matches(job, target, rows, merger.needs(rows), TableRows.FOR_UPDATE);
        Draft hopeful = new Draft(null);
        Plan plan = hopeful.of(rows, matches);
        // Of a key that comes twice the database sees only the last state, so it cannot judge those before.
        if (!wary && !hopeful.repeats) {
            return plan;
        }
        TableSpec.Key settled = job.kind() == Operation.Kind.INSERT ? null : job.key();
        return new Draft(new Obstacles(layout, sql, target, hopeful.states, settled)).of(rows, matches);
    }

    /** One walk through a batch. */
    private final class Draft {
        private final @Nullable Obstacles obstacles;
        private final Plan plan = new Plan();
        private final Map<String, Change> byEntry = new HashMap<>();
        private final List<@Nullable Object[]> states = new ArrayList<>();
        private boolean repeats;

        Draft(@Nullable Obstacles obstacles) {
            this.obstacles = obstacles;
        }

        Plan of(List<Row> rows, Matches matches) {
            for (int i = 0; i < rows.size(); i++) {
                Row row = rows.get(i);
                List<FieldError> errors = take(row, matches.entry(i), matches.stored(i));
                if (!errors.isEmpty()) {
                    plan.refused.add(row.refused(errors));
                }
            }
            return plan;
        }

        private List<FieldError> take(Row row, @Nullable String entry, @Nullable Object @Nullable [] stored) {
            Change change = entry == null ? null : byEntry.get(entry);
            repeats |= change != null;
            if (change == null && entry != null && stored != null) {
                change = new Change(layout, stored, stored);
                byEntry.put(entry, change);
                plan.matched = true;
            }
            if (change != null && !layout.isDeleted(change.after)) {
                return update(row, change);
            } else if (!job.inserts()) {
                return absent(row);
            } else if (change != null) {
                return row.faults().isEmpty()
                        ? List.of(layout.fieldError(job.key().field(), BrokenRule.UNIQUE, row.values()))
                        : row.faults();
            }
            return insert(row, entry);
        }

        private List<FieldError> absent(Row row) {
            if (!row.faults().isEmpty()) {
                return row.faults();
            } else if (job.options().isUpdateOnly()) {
                BrokenRule brokenRule = BrokenRule.of(ErrorCodes.NOT_FOUND, "schema", layout.schema.name());
                return List.of(layout.fieldError(job.key().field(), brokenRule, row.values()));
            }
            plan.unchanged++;
            return List.of();
        }

        private List<FieldError> insert(Row row, @Nullable String entry) {
            if (!row.isWhole()) {
                return row.faultsIfNew().isEmpty() ? row.faults() : row.faultsIfNew();
            }
            @Nullable Object[] values = merger.fresh(row);
            List<FieldError> errors = admit(row, null, values, everyField);
            if (errors.isEmpty()) {
                Change change = new Change(layout, null, values);
                change.write(layout, row.index(), values, everyField);
                plan.inserts.add(change);
                if (entry != null) {
                    byEntry.put(entry, change);
                }
            }
            return errors;
        }

        private List<FieldError> update(Row row, Change change) {
            Merger.Merged merged = merger.merge(row, change.after);
            if (!merged.errors().isEmpty()) {
                return merged.errors();
            } else if (merged.changed().isEmpty()) {
                plan.unchanged++;
                return List.of();
            }
            List<FieldError> errors = admit(row, change.after, merged.values(), merged.changed());
            if (errors.isEmpty()) {
                if (change.writes == 0) {
                    plan.updates.add(change);
                }
                change.write(layout, row.index(), merged.values(), merged.changed());
                plan.updated++;
            }
            return errors;
        }

        private List<FieldError> admit(
                Row row, @Nullable Object @Nullable [] before, @Nullable Object[] after, BitSet changed) {
            states.add(after);
            if (obstacles == null) {
                return List.of();
            }
            List<FieldError> errors = obstacles.against(before, after, changed);
            errors.addAll(dangling.of(row));
            if (errors.isEmpty()) {
                obstacles.accept(before, after);
            }
            return errors;
        }
    }
}
