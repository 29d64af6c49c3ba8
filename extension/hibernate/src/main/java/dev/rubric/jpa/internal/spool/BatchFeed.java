package dev.rubric.jpa.internal.spool;

import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowRules;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** Cuts the input into batches. While the server works on one, another thread reads and validates the next. */
public final class BatchFeed implements AutoCloseable {
    static final int BATCH_ROWS = 5000;
    private static final long BATCH_WEIGHT = 4 << 20;

    private final RowRules rules;
    private final ReplayableInput input;
    private final @Nullable LazyRecords lazy;
    private int given;
    private boolean oneBatch;
    private @Nullable CompletableFuture<Batch> coming;

    /**
     * Some rows in their order. Only the batch of an empty input has none.
     *
     * @param highestKey as {@link ReplayableInput#highestKey} was when they had been read
     * @param copy the rows as COPY takes them, if they were made ready for that while the server was busy
     */
    public record Batch(
            List<RowInput> rows,
            long highestKey,
            boolean last,
            @Nullable CopyBatch copy) {}

    private BatchFeed(RowRules rules, ReplayableInput input, @Nullable LazyRecords lazy) {
        this.lazy = lazy;
        this.rules = rules;
        this.input = input;
    }

    /**
     * For rows that can be read and validated again, on any thread, with no effect that the application would see.
     *
     * @param read validates the row at an index
     */
    public static BatchFeed repeatable(RowRules rules, Iterable<?> rows, RowReading read) {
        return new BatchFeed(
                rules, new ReplayableInput(rules, rows, read, false), rows instanceof LazyRecords lazy ? lazy : null);
    }

    /** Reads all the rows now: once, on this thread, and before a COPY holds the connection that they may come from. */
    public static BatchFeed spooled(RowRules rules, Iterable<?> rows, RowReading read) {
        ReplayableInput input = new ReplayableInput(rules, rows, read, true);
        try {
            input.rewind();
            return new BatchFeed(rules, input, null);
        } catch (RuntimeException | Error failure) {
            input.close();
            throw failure;
        }
    }

    /** With {@code copying}, the batch after this one is likely to be sent by COPY. */
    public Batch next(boolean copying) {
        Batch batch = coming == null ? read(false) : await(coming);
        if (lazy != null) {
            given += batch.rows().size();
            lazy.makeUpTo(given + BATCH_ROWS);
        }
        coming = batch.last() || !input.runsNoApplicationCode()
                ? null
                : CompletableFuture.supplyAsync(() -> read(copying), BatchFeed::start);
        return batch;
    }

    /** Work for the caller's thread while it waits for the server to finish a COPY of the last batch. */
    public void duringCopy() {
        if (lazy != null) {
            lazy.makeDuringCopy(given + 2 * BATCH_ROWS);
        }
    }

    /** Goes back to the first row. From then on, each batch has the highest key of all the rows. */
    public void rewind() {
        if (coming != null) {
            await(coming);
            coming = null;
        }
        input.rewind();
        given = 0;
    }

    /** From the first row on, for rows that have to go in one statement. No batch may be coming. */
    public void stopCutting() {
        oneBatch = true;
    }

    private Batch read(boolean copying) {
        List<RowInput> rows = new ArrayList<>();
        CopyBatch copy = copying ? new CopyBatch(rules, true) : null;
        long weight = 0;
        while (input.hasNext() && (oneBatch || (rows.size() < BATCH_ROWS && weight < BATCH_WEIGHT))) {
            RowInput row = input.next();
            rows.add(row);
            weight += row.weight();
            if (copy != null) {
                copy.add(row);
            }
        }

        return new Batch(rows, input.highestKey(), !input.hasNext(), copy);
    }

    /** A thread costs far less than a batch, and leaves no pool to shut down. */
    private static void start(Runnable reading) {
        Thread thread = new Thread(reading, "rubric-read-ahead");
        thread.setDaemon(true);
        thread.start();
    }

    private static Batch await(CompletableFuture<Batch> reading) {
        try {
            return reading.join();
        } catch (CompletionException wrapper) {
            if (wrapper.getCause() instanceof Error error) {
                throw error;
            }
            throw wrapper.getCause() instanceof RuntimeException failure ? failure : wrapper;
        }
    }

    /** Once it returns, nothing reads the source. A batch is still coming only if the write has failed already. */
    @Override
    public void close() {
        if (coming != null) {
            coming.handle((batch, failure) -> true).join();
        }
        input.close();
    }
}
