package dev.rubric.jpa.internal.bulk;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.FieldError;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.table.TableSpec.ForeignKey;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.jpa.internal.jdbc.Statements;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Plans soft and hard deletes by primary key. */
final class DeletePlanner implements Planner {
    private final Job job;
    private final Layout layout;
    private final Statements sql;
    private final Target target;
    private final Merger merger;
    private final boolean hard;

    DeletePlanner(Job job, Statements sql, Target target) {
        this.job = job;
        this.layout = job.layout();
        this.sql = sql;
        this.target = target;
        this.merger = new Merger(job);
        this.hard = job.kind() == Operation.Kind.HARD_DELETE;
    }

    @Override
    public Plan plan(List<Row> rows, boolean wary) throws SQLException {
        Matches matches =
                new Matches(job, target, rows, merger.needs(rows), hard ? TableRows.FOR_DELETE : TableRows.FOR_UPDATE);
        Map<String, String> inUse = new HashMap<>();
        Plan plan = draft(rows, matches, inUse);
        // A row that has to stay keeps those that it refers to.
        while (hard && wary && findInUse(plan.deletes, inUse)) {
            plan = draft(rows, matches, inUse);
        }
        return plan;
    }

    private Plan draft(List<Row> rows, Matches matches, Map<String, String> inUse) {
        Plan plan = new Plan();
        Set<String> gone = new HashSet<>();
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            String entry = matches.entry(i);
            @Nullable Object[] stored = matches.stored(i);
            if (!row.faults().isEmpty()) {
                plan.refused.add(row);
            } else if (entry == null || stored == null || gone.contains(entry) || (!hard && layout.isDeleted(stored))) {
                plan.unchanged++;
            } else {
                String referrer = inUse.get(entry);
                List<FieldError> errors = referrer == null
                        ? merger.stale(row, stored)
                        : List.of(layout.fieldError(job.key().field(), BrokenRule.referencedBy(referrer), stored));
                if (errors.isEmpty()) {
                    gone.add(entry);
                    delete(row, stored, plan);
                } else {
                    plan.refused.add(row.refused(errors));
                }
            }
        }
        return plan;
    }

    private void delete(Row row, @Nullable Object[] stored, Plan plan) {
        Change change = new Change(layout, stored, stored);
        if (!hard) {
            Merger.Merged merged = merger.softDelete(stored);
            change.write(layout, row.index(), merged.values(), merged.changed());
        }
        (hard ? plan.deletes : plan.updates).add(change);
        plan.deleted++;
    }

    /** Notes which schema still refers to each of these rows, and returns whether it found any. */
    private boolean findInUse(List<Change> deletes, Map<String, String> inUse) throws SQLException {
        int known = inUse.size();
        List<@Nullable Object[]> rows = Change.values(deletes);
        Unnest given = new Unnest(layout.codecs(job.key().columns()), rows);
        for (TableSpec referrer : TableSpec.all(layout.schema.schemas())) {
            for (ForeignKey reference : referrer.foreignKeys()) {
                if (reference.targetTable().equals(layout.spec.name())
                        && reference.onDelete() == EntityModel.OnDelete.RESTRICT) {
                    String stays = referrer.name().equals(layout.spec.name())
                            ? " AND NOT EXISTS (SELECT FROM going WHERE going.c0 = t."
                                    + Sql.name(reference.targetColumn()) + ")"
                            : "";
                    sql.query(
                            """
                            WITH going AS (SELECT * FROM unnest(?::%s[]) WITH ORDINALITY AS given(c0, n))
                            SELECT n FROM going given WHERE EXISTS (SELECT FROM %s t WHERE t.%s = given.c0%s)""".formatted(
                                            job.key().columns().get(0).type().name(),
                                            referrer.name().sql(),
                                            reference.column().sql(),
                                            stays),
                            given.parameters(),
                            row -> inUse.putIfAbsent(
                                    requireNonNull(layout.entry(job.key(), rows.get(row.getInt(1) - 1))),
                                    referrer.schema().name()));
                }
            }
        }
        return inUse.size() > known;
    }
}
