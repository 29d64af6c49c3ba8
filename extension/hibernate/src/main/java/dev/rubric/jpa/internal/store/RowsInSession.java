package dev.rubric.jpa.internal.store;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.batch.RowFinder;
import dev.rubric.jpa.internal.bulk.BulkJob;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.query.StaleEntities;
import dev.rubric.jpa.internal.session.ManagedEntities;
import dev.rubric.jpa.internal.session.SessionSql;
import dev.rubric.jpa.internal.spool.BatchFeed;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** The steps of a write of many rows that need its session. */
record RowsInSession(ManagedEntities managed, RowRules rules, SavedRecords saved) {

    EntityMapping mapping() {
        return saved.hooks().mapping();
    }

    <T extends @Nullable Object> T run(SessionSql.TableWork<T> work) {
        return new SessionSql(managed.unit(), managed.session()).run(mapping(), null, work);
    }

    void checkAtOnce() {
        run(table -> {
            BulkJob.checkAtOnce(table.sql());
            return table;
        });
    }

    WriteResult write(BatchFeed feed, BulkOptions options, @Nullable ObjIntConsumer<@Nullable Object[]> onInsert) {
        WriteResult result;
        try (feed) {
            result = run(table -> new BulkJob(rules, table, options, onInsert).write(feed));
        }
        if (rules.kind() == WriteKind.INSERT) {
            StaleEntities.afterInserts(managed, mapping());
        } else {
            StaleEntities.settle(managed, mapping(), rules.kind() == WriteKind.HARD_DELETE);
        }
        return result;
    }

    /** For each probe, the whole row that has its values in this key, or null. */
    List<@Nullable Object @Nullable []> find(TableSpec.Key key, List<@Nullable Object[]> probes, boolean lock) {
        return run(table -> new RowFinder(table).find(key, probes, lock));
    }

    /** Runs the after-hooks of changes that were carried out, each with its row as the database has it now. */
    void conclude(List<RowChange> changes) {
        if (!saved.hooks().runAfter()) {
            return;
        }
        List<@Nullable Object @Nullable []> now = find(
                rules.layout().table().primaryKey(),
                changes.stream().map(RowChange::after).toList(),
                false);
        for (int i = 0; i < changes.size(); i++) {
            RowChange change = changes.get(i);
            @Nullable Object[] row = now.get(i);
            // Where a trigger kept the change from happening, no hook may say that it did.
            if (change.effect() == RowChange.Effect.DELETE) {
                if (row == null) {
                    saved.conclude(change);
                }
            } else if (row != null && !(change.writes() && Arrays.equals(row, change.before()))) {
                saved.conclude(change.storedAs(row));
            }
        }
    }
}
