package dev.rubric.jpa.internal.bulk;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.batch.BatchTarget;
import dev.rubric.jpa.internal.batch.DanglingRows;
import dev.rubric.jpa.internal.batch.OverlayTable;
import dev.rubric.jpa.internal.batch.TableRows;
import dev.rubric.jpa.internal.catalog.TableTraits;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.WriteFailures;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.jdbc.AdvisoryLocks;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.jdbc.SqlSavepoint;
import dev.rubric.jpa.internal.jdbc.SqlStates;
import dev.rubric.jpa.internal.spool.BatchFeed;
import dev.rubric.jpa.internal.spool.CopyBatch;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A write of many rows on PostgreSQL: passes over the input, each under a savepoint, until one goes through. */
final class BulkWrite {
    private static final int MOST_CONFLICTS = 8;

    /** How the rows reach the table. The later two are for rows that refer to rows which come after them. */
    enum Order {
        /** A batch at a time. */
        AS_GIVEN,
        /** By way of a temporary table. */
        OVERLAID,
        /** All in one statement, from memory. */
        TOGETHER
    }

    private final BulkJob job;
    private final RowRules rules;
    private final TableLayout layout;
    private final SqlRunner sql;
    private final BatchFeed feed;
    private final TableRows table;
    private final NewKeys keys;
    private final DanglingRows dangling;
    private Order order = Order.AS_GIVEN;
    private boolean severalBatches;
    private boolean locked;
    private int conflicts;
    private long reported;
    private @Nullable SQLException firstRefusal;

    BulkWrite(BulkJob job, BatchFeed feed) {
        this.job = job;
        this.rules = job.rules();
        this.layout = job.layout();
        this.sql = job.sql();
        this.feed = feed;
        this.table = new TableRows(rules, job.table(), job.onInsert() != null);
        this.keys = new NewKeys(layout, sql, requireNonNullElse(job.rehearsed(), 0L));
        this.dangling = new DanglingRows(layout);
    }

    WriteResult run() throws SQLException {
        if (rules.kind() == WriteKind.HARD_DELETE && !layout.selfReferences().isEmpty()) {
            // Rows that may refer to each other must go in one statement.
            feed.stopCutting();
        }
        while (true) {
            StartOver.Reason reason = StartOver.Reason.CONFLICT;
            try (SqlSavepoint savepoint = new SqlSavepoint(sql);
                    BulkTally tally = new BulkTally(job)) {
                pass(tally);
                WriteResult result = tally.deliver();
                if (!job.options().isDryRun()) {
                    savepoint.keep();
                }
                return result;
            } catch (StartOver again) {
                reason = again.reason;
            } catch (SQLException failure) {
                if (!SqlStates.is(failure, SqlStates.DEADLOCK) || ++conflicts > MOST_CONFLICTS) {
                    throw failure;
                }
            }
            feed.rewind();
            if (reason == StartOver.Reason.UNMET_REFERENCE) {
                allowLaterReferences();
            } else if (reason == StartOver.Reason.SWAPPED_VALUES) {
                feed.stopCutting();
            }
        }
    }

    private void allowLaterReferences() throws SQLException {
        if (severalBatches
                && job.onInsert() == null
                && !table.isSharded()
                && OverlayTable.suits(layout)
                && keys.canAssign()
                && OverlayTable.isAllowed(sql)) {
            order = Order.OVERLAID;
        } else {
            order = Order.TOGETHER;
            feed.stopCutting();
            table.writeTogether();
        }
    }

    private void pass(BulkTally tally) throws SQLException, StartOver {
        keys.rewind();
        if (job.options().isDryRun() || job.rehearsed() != null) {
            keys.rehearse();
        }
        locked = false;
        if (conflicts > 0) {
            lock();
        }
        OverlayTable overlay = order == Order.OVERLAID ? new OverlayTable(layout, sql, table) : null;
        BatchTarget target =
                overlay != null ? overlay : job.locked() != null ? job.locked().before(table) : table;
        BatchWriter batches = new BatchWriter(job, target, order, dangling, keys, tally, this::note);
        boolean mayCopy = rules.kind().inserts() && order == Order.AS_GIVEN && job.onInsert() == null;
        boolean allNew = false;
        BatchFeed.Batch batch;
        do {
            batch = feed.next(mayCopy && (allNew || rules.kind() == WriteKind.INSERT));
            severalBatches |= !batch.last();
            prepare(batch);
            // The rows of a long insert are new or it fails, so even its first batch needs no look at the table.
            allNew |= tally.rows() == 0 && !batch.last() && rules.kind() == WriteKind.INSERT && job.allOrNothing();
            if (!mayCopy || !allNew || !copy(batch, batches, tally)) {
                allNew = batches.write(batch.rows(), batch.last());
            }
            if (tally.rows() > reported) {
                reported = tally.rows();
                job.options().progress().accept(reported);
            }
            // Under an overlay a row may be refused for what comes after it, so all are read.
        } while (!batch.last() && (overlay != null || !tally.hasEnough()));
        if (overlay != null && overlay.findDangling(dangling)) {
            throw new StartOver(StartOver.Reason.DANGLING_ROWS);
        }
        tally.requireAccepted(firstRefusal);
        if (overlay != null) {
            flush(overlay);
        }
    }

    /** Takes the advisory lock where that is needed, and moves the sequence past the keys that the batch brings. */
    private void prepare(BatchFeed.Batch batch) throws SQLException, StartOver {
        List<RowInput> rows = batch.rows();
        if (severalBatches && !locked && rows.stream().anyMatch(row -> rules.match(row) != null)) {
            lock();
        }
        if (job.allOrNothing()
                && rows.stream()
                        .anyMatch(
                                row -> !layout.storedValues().certainFaults(row).isEmpty())) {
            keys.rehearse();
        }
        if (keys.mayHaveGiven(batch.highestKey())) {
            throw new StartOver(StartOver.Reason.MIXED_KEYS);
        }
        if (job.locked() == null) {
            keys.pass(batch.highestKey());
        }
    }

    /** Copies rows with no look at the table, in the hope that they are new as those before were. Says if they were. */
    private boolean copy(BatchFeed.Batch batch, BatchWriter batches, BulkTally tally) throws SQLException, StartOver {
        if (!table.takesCopy() || !mayCopyUnseen()) {
            return false;
        }
        CopyBatch copy = batch.copy() != null ? batch.copy() : CopyBatch.of(rules, batch.rows());
        if (!copy.fitsCopy()) {
            return false;
        }
        List<@Nullable Object[]> rows = copy.rows();
        boolean drawsKeys = layout.lacksSequenceKey(rows.get(0));
        if (drawsKeys && keys.isRehearsing()) {
            return false;
        }
        if (!keys.isRehearsing() && !layout.numberedKeyColumns().isEmpty()) {
            job.table().passGivenNumbers(rows);
        }
        try (SqlSavepoint savepoint = new SqlSavepoint(sql)) {
            if (copy.send(sql, feed::duringCopy) < rows.size()) {
                // A trigger took some rows aside, and only a plan can tell what became of them.
                return false;
            }
            savepoint.keep();
        } catch (SQLException failure) {
            // Citus hides what a shard refused of a COPY. The plan's own statements will tell.
            if (!table.isSharded() || !SqlStates.is(failure, SqlStates.INTERNAL)) {
                batches.refused(failure);
            }
            return false;
        }
        if (drawsKeys) {
            keys.leftToDatabase();
        }
        tally.add(new WriteResult(rows.size(), 0, 0, 0, 0), List.of());
        return true;
    }

    /** An upsert relies on the unique index to say at once that a row is not new, and no index spans a table's heirs. */
    private boolean mayCopyUnseen() {
        return !job.table().catalog().traits(layout.table()).has(TableTraits.Trait.DIVERTS)
                && !(rules.kind() == WriteKind.UPSERT && rules.key().isDeferrable());
    }

    /** Only a single batch is sorted, so writes of several that match by key are serialized by an advisory lock. */
    private void lock() throws SQLException {
        if (!locked) {
            AdvisoryLocks.take(sql, layout.sqlName());
            locked = true;
        }
    }

    /** Every row was judged before, so a refusal now comes from a concurrent write, or a rule that the schema lacks. */
    private void flush(OverlayTable overlay) throws SQLException, StartOver {
        try (SqlSavepoint savepoint = new SqlSavepoint(sql)) {
            overlay.flush();
            savepoint.keep();
        } catch (SQLException failure) {
            if (!SqlStates.isRefusal(failure)) {
                throw failure;
            } else if (++conflicts <= 2) {
                throw new StartOver(StartOver.Reason.CONFLICT);
            }
            job.errors().learn(failure, sql);
            throw WriteFailures.refusal(layout.schema(), List.of(job.explain(failure, null)), true, failure);
        }
    }

    private void note(SQLException refusal) {
        firstRefusal = requireNonNullElse(firstRefusal, refusal);
    }
}
