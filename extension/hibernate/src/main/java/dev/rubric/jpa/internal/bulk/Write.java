package dev.rubric.jpa.internal.bulk;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.jdbc.Codec;
import dev.rubric.jpa.internal.jdbc.CopyStream;
import dev.rubric.jpa.internal.jdbc.Refusals;
import dev.rubric.jpa.internal.jdbc.Statements;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One table-sized write: passes over the input, each under a savepoint, until one goes through. */
final class Write {
    private static final int BATCH_ROWS = 5000;
    private static final long BATCH_WEIGHT = 4 << 20;
    private static final int MOST_RIVALS = 8;
    private static final String DEADLOCK = "40P01";

    private final Job job;
    private final Layout layout;
    private final Statements sql;
    private final Input input;
    private final TableRows table;
    private final NewKeys keys;
    private final Dangling dangling;
    private final Merger merger;
    private boolean overlaid;
    private boolean locked;
    private int rivals;
    private long reported;
    private @Nullable SQLException firstRefusal;

    Write(Job job, Connection connection, Input input) {
        this.job = job;
        this.layout = job.layout();
        this.sql = new Statements(connection);
        this.input = input;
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
            input.rewind();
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
        boolean allNew = false;
        // Under an overlay a row may be refused for what comes after it, so all are read.
        while (input.peek() != null && (overlay != null || !outcome.hasEnough())) {
            List<Row> rows = new ArrayList<>();
            if (!allNew || !stream(rows, batches, outcome)) {
                fill(rows, row -> true, row -> {});
                if ((outcome.rows() > 0 || input.peek() != null)
                        && rows.stream().anyMatch(row -> job.match(row) != null)) {
                    lock();
                }
                passGivenKeys();
                allNew = batches.write(rows) && job.inserts() && overlay == null;
            }
            if (outcome.rows() > reported) {
                reported = outcome.rows();
                job.options().progress().accept(reported);
            }
        }
        if (overlay != null && overlay.findDangling(dangling)) {
            throw new StartOver(StartOver.Reason.DANGLING_ROWS);
        }
        outcome.requireAccepted(firstRefusal);
        if (overlay != null) {
            flush(overlay);
        }
    }

    /**
     * Copies rows as they are read, in the hope that they are new as those before were. Returns false, with the rows
     * that it took, if the database says otherwise.
     */
    private boolean stream(List<Row> rows, Batches batches, Outcome outcome) throws SQLException, StartOver {
        Row first = requireNonNull(input.peek());
        int shape = layout.shape(first.values());
        boolean matches = job.match(first) != null;
        List<Codec> columns = layout.inserted(first.values());
        boolean drawsKeys = columns.size() < layout.codecs.size();
        if (!first.isWhole()
                || columns.isEmpty()
                || (drawsKeys && keys.isRehearsing())
                || (matches && !locked)
                || !table.takesCopy()) {
            return false;
        }
        passGivenKeys();
        try (Checkpoint checkpoint = new Checkpoint(sql.connection());
                CopyStream copy = new CopyStream(sql.connection(), layout.table(), columns)) {
            fill(rows, row -> row.isWhole() && layout.shape(row.values()) == shape, row -> copy.add(merger.fresh(row)));
            copy.finish();
            checkpoint.keep();
        } catch (SQLException failure) {
            batches.refused(failure);
            return false;
        }
        if (drawsKeys) {
            keys.leftToDatabase();
        }
        passGivenKeys();
        outcome.add(new WriteResult(rows.size(), 0, 0, 0, 0), List.of());
        return true;
    }

    private interface RowAction {
        void accept(Row row) throws SQLException;
    }

    /** Takes rows until the batch is full. Rows of a hard delete that may refer to each other must go in one. */
    private void fill(List<Row> rows, Predicate<Row> fits, RowAction action) throws SQLException {
        boolean whole = job.kind() == Operation.Kind.HARD_DELETE && !layout.selfReferences.isEmpty();
        long weight = rows.stream().mapToLong(Row::weight).sum();
        while (whole || (rows.size() < BATCH_ROWS && weight < BATCH_WEIGHT)) {
            Row row = input.peek();
            if (row == null || !fits.test(row)) {
                return;
            }
            input.skip();
            rows.add(row);
            weight += row.weight();
            action.accept(row);
        }
    }

    private void passGivenKeys() throws SQLException, StartOver {
        if (!input.isAllRead() && keys.mayHaveGiven(input.highestKey())) {
            throw new StartOver(StartOver.Reason.MIXED_KEYS);
        }
        keys.pass(input.highestKey());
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
            if (!Refusals.isRefusal(failure)) {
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
