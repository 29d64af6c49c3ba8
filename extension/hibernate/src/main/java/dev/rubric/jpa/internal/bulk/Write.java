package dev.rubric.jpa.internal.bulk;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.jdbc.Codec;
import dev.rubric.jpa.internal.jdbc.CopyStream;
import dev.rubric.jpa.internal.jdbc.RowRefusals;
import dev.rubric.jpa.internal.jdbc.Statements;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One table-sized write: passes over the input, each under a savepoint, until one goes through. */
final class Write {
    private static final int MOST_RIVALS = 8;
    private static final String DEADLOCK = "40P01";

    private final Job job;
    private final Layout layout;
    private final Statements sql;
    private final Feed feed;
    private final TableRows table;
    private final NewKeys keys;
    private final Dangling dangling;
    private final Merger merger;
    private boolean overlaid;
    private boolean locked;
    private int rivals;
    private long reported;
    private @Nullable SQLException firstRefusal;

    Write(Job job, Connection connection, Feed feed) {
        this.job = job;
        this.layout = job.layout();
        this.sql = new Statements(connection);
        this.feed = feed;
        this.table = new TableRows(layout, sql);
        this.keys = new NewKeys(layout, sql);
        this.dangling = new Dangling(layout);
        this.merger = new Merger(job);
    }

    WriteResult run() throws SQLException {
        while (true) {
            try (Checkpoint checkpoint = new Checkpoint(sql.connection());
                    Outcome outcome = new Outcome(job)) {
                pass(outcome);
                WriteResult result = outcome.deliver();
                if (!job.options().isDryRun()) {
                    checkpoint.keep();
                }
                return result;
            } catch (StartOver again) {
                overlaid |= again.reason == StartOver.Reason.UNMET_REFERENCE;
            } catch (SQLException failure) {
                if (!DEADLOCK.equals(failure.getSQLState()) || ++rivals > MOST_RIVALS) {
                    throw failure;
                }
            }
            feed.rewind();
        }
    }

    private void pass(Outcome outcome) throws SQLException, StartOver {
        keys.rewind();
        if (job.options().isDryRun()) {
            keys.rehearse();
        }
        locked = false;
        if (rivals > 0) {
            lock();
        }
        Overlay overlay = overlaid ? new Overlay(layout, sql, table) : null;
        Batches batches = new Batches(job, sql, overlay == null ? table : overlay, dangling, keys, outcome, this::note);
        boolean mayCopy = job.inserts() && overlay == null;
        boolean allNew = false;
        Feed.Batch batch;
        do {
            batch = feed.next();
            prepare(batch, outcome);
            // The rows of a long insert are new or it fails, so even its first batch needs no look at the table.
            allNew |= outcome.rows() == 0 && !batch.last() && job.isPlainInsert();
            if (!mayCopy || !allNew || !copy(batch.rows(), batches, outcome)) {
                allNew = batches.write(batch.rows());
            }
            if (outcome.rows() > reported) {
                reported = outcome.rows();
                job.options().progress().accept(reported);
            }
            // Under an overlay a row may be refused for what comes after it, so all are read.
        } while (!batch.last() && (overlay != null || !outcome.hasEnough()));
        if (overlay != null && overlay.findDangling(dangling)) {
            throw new StartOver(StartOver.Reason.DANGLING_ROWS);
        }
        outcome.requireAccepted(firstRefusal);
        if (overlay != null) {
            flush(overlay);
        }
    }

    /** Takes the table's turn where that is needed, and moves the sequence past the keys that the batch brings. */
    private void prepare(Feed.Batch batch, Outcome outcome) throws SQLException, StartOver {
        List<Row> rows = batch.rows();
        boolean several = outcome.rows() > 0 || !batch.last();
        if (several && !locked && rows.stream().anyMatch(row -> job.match(row) != null)) {
            lock();
        }
        if (job.allOrNothing() && rows.stream().anyMatch(row -> !row.faults().isEmpty())) {
            keys.rehearse();
        }
        if (keys.mayHaveGiven(batch.highestKey())) {
            throw new StartOver(StartOver.Reason.MIXED_KEYS);
        }
        keys.pass(batch.highestKey());
    }

    /** Copies rows with no look at the table, in the hope that they are new as those before were. Says if they were. */
    private boolean copy(List<Row> rows, Batches batches, Outcome outcome) throws SQLException, StartOver {
        @Nullable Object[] first = rows.get(0).values();
        int shape = layout.shape(first);
        List<Codec> columns = layout.inserted(first);
        boolean drawsKeys = columns.size() < layout.codecs.size();
        if (columns.isEmpty()
                || (drawsKeys && keys.isRehearsing())
                || !table.takesCopy()
                || !rows.stream().allMatch(row -> row.isWhole() && layout.shape(row.values()) == shape)) {
            return false;
        }
        try (Checkpoint checkpoint = new Checkpoint(sql.connection());
                CopyStream copy = new CopyStream(sql.connection(), layout.table(), columns)) {
            for (Row row : rows) {
                copy.add(merger.fresh(row));
            }
            copy.finish();
            checkpoint.keep();
        } catch (SQLException failure) {
            batches.refused(failure);
            return false;
        }
        if (drawsKeys) {
            keys.leftToDatabase();
        }
        outcome.add(new WriteResult(rows.size(), 0, 0, 0, 0), List.of());
        return true;
    }

    /** Only a single batch is sorted, so writes of several that match by key take turns at a table. */
    private void lock() throws SQLException {
        if (!locked) {
            Locks.take(sql, layout.table());
            locked = true;
        }
    }

    /** Every row was judged before, so a refusal now is a rival's doing, or that of a rule that the schema lacks. */
    private void flush(Overlay overlay) throws SQLException, StartOver {
        try (Checkpoint checkpoint = new Checkpoint(sql.connection())) {
            overlay.flush();
            checkpoint.keep();
        } catch (SQLException failure) {
            if (!RowRefusals.isRefusal(failure)) {
                throw failure;
            } else if (++rivals <= 2) {
                throw new StartOver(StartOver.Reason.RIVAL);
            }
            throw Outcome.refusal(layout, List.of(Batches.explain(job, sql.connection(), failure)), true, failure);
        }
    }

    private void note(SQLException refusal) {
        firstRefusal = requireNonNullElse(firstRefusal, refusal);
    }
}
