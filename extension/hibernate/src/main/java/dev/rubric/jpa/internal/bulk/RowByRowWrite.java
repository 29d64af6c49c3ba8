package dev.rubric.jpa.internal.bulk;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.jdbc.SqlSavepoint;
import dev.rubric.jpa.internal.jdbc.SqlStates;
import dev.rubric.jpa.internal.row.RowWriter;
import dev.rubric.jpa.internal.spool.BatchFeed;
import java.sql.SQLException;
import java.util.List;

/** A write of many rows on H2, where a refused statement leaves the transaction usable. */
record RowByRowWrite(BulkJob job, BatchFeed feed) {
    WriteResult run() throws SQLException {
        if (job.options().isDryRun()) {
            throw new UnsupportedOperationException("A dry run needs PostgreSQL");
        }
        RowWriter writer = new RowWriter(job.rules(), job.table(), null);
        SQLException firstRefusal = null;
        try (SqlSavepoint savepoint = new SqlSavepoint(job.sql());
                BulkTally tally = new BulkTally(job)) {
            BatchFeed.Batch batch;
            do {
                batch = feed.next(false);
                for (RowInput row : batch.rows()) {
                    try {
                        count(row, writer.write(row), tally);
                    } catch (SQLException failure) {
                        if (!SqlStates.isRefusal(failure)) {
                            throw failure;
                        }
                        firstRefusal = requireNonNullElse(firstRefusal, failure);
                        tally.addRefusedByDatabase(row, failure);
                    }
                }
                job.options().progress().accept(tally.rows());
            } while (!batch.last() && !tally.hasEnough());
            tally.requireAccepted(firstRefusal);
            WriteResult result = tally.deliver();
            savepoint.keep();
            return result;
        }
    }

    private void count(RowInput row, RowChange change, BulkTally tally) {
        WriteResult one = switch (change.effect()) {
            case INSERT -> new WriteResult(1, 0, 0, 0, 0);
            case UPDATE -> new WriteResult(0, 1, 0, 0, 0);
            case SOFT_DELETE, DELETE -> new WriteResult(0, 0, 1, 0, 0);
            case UNCHANGED, MISSING, SKIPPED -> new WriteResult(0, 0, 0, 1, 0);
            case REFUSED -> new WriteResult(0, 0, 0, 0, 1);
        };
        tally.add(one, one.rejected() > 0 ? List.of(row.refused(change.errors())) : List.of());
        if (one.inserted() > 0) {
            tally.noteInserted(row.index(), change.after());
        } else if (one.updated() > 0) {
            tally.addCleared(job.rules().cleared(row, change));
        }
    }
}
