package dev.rubric.jpa.internal.bulk;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** Cuts the input into batches. While the server works on one, another thread reads and validates the next. */
final class Feed implements AutoCloseable {
    private static final int BATCH_ROWS = 5000;
    private static final long BATCH_WEIGHT = 4 << 20;

    private final Input input;
    private final boolean readsAhead;
    private final boolean oneBatch;
    private @Nullable CompletableFuture<Batch> coming;

    /**
     * Some rows in their order. Only the batch of an empty input has none.
     *
     * @param highestKey as {@link Input#highestKey} was when they had been read
     */
    record Batch(List<Row> rows, long highestKey, boolean last) {}

    Feed(Job job, Input input) {
        this.input = input;
        // The application's code stays on the application's thread.
        this.readsAhead = !job.layout().hasBehaviour;
        // Rows of a hard delete that may refer to each other must go in one statement.
        this.oneBatch = job.kind() == Operation.Kind.HARD_DELETE
                && !job.layout().selfReferences.isEmpty();
    }

    Batch next() {
        Batch batch = coming == null ? read() : await(coming);
        coming = batch.last() || !readsAhead ? null : CompletableFuture.supplyAsync(this::read, Feed::start);
        return batch;
    }

    /** Goes back to the first row. From then on, each batch has the highest key of all the rows. */
    void rewind() {
        if (coming != null) {
            await(coming);
            coming = null;
        }
        input.rewind();
    }

    private Batch read() {
        List<Row> rows = new ArrayList<>();
        long weight = 0;
        while (input.hasNext() && (oneBatch || (rows.size() < BATCH_ROWS && weight < BATCH_WEIGHT))) {
            Row row = input.next();
            rows.add(row);
            weight += row.weight();
        }
        return new Batch(rows, input.highestKey(), !input.hasNext());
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
