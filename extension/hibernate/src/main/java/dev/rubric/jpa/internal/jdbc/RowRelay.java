package dev.rubric.jpa.internal.jdbc;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs a query on a thread of its own, so that the server sends rows while the caller works on earlier ones. The rows
 * in between are limited by weight, and a row above that limit is consumed before another is read.
 */
final class RowRelay {
    private static final int BATCH_WEIGHT = 256 << 10;
    private static final int MOST_WEIGHT = 2 << 20;

    private final Queue<Batch> batches = new ConcurrentLinkedQueue<>();
    /** A permit for each batch, and one more once the query has ended. */
    private final Semaphore ready = new Semaphore(0);

    private final Semaphore room = new Semaphore(MOST_WEIGHT - 1);
    private volatile boolean abandoned;
    private @Nullable Throwable failure;
    private List<@Nullable Object[]> filling = new ArrayList<>();
    private long weight;

    /** Gives each of its rows to {@link #add}. */
    interface Query {
        void run(RowRelay relay) throws SQLException;
    }

    private record Batch(List<@Nullable Object[]> rows, int weight) {}

    private RowRelay() {}

    /**
     * Calls the action on this thread, also for the rows that came before a failure of the query. The action must not
     * use the query's connection, which is free again when this returns or throws.
     */
    static long forEach(Query query, Consumer<@Nullable Object[]> action) throws SQLException {
        RowRelay relay = new RowRelay();
        Semaphore ended = new Semaphore(0);
        Thread thread = new Thread(
                () -> {
                    relay.produce(query);
                    ended.release();
                    relay.ready.release();
                },
                "rubric-read-ahead");
        thread.setDaemon(true);
        thread.start();
        long count = 0;
        try {
            for (int rows; (rows = relay.consume(action)) > 0; ) {
                count += rows;
            }
        } finally {
            relay.abandoned = true;
            relay.room.release(MOST_WEIGHT);
            ended.acquireUninterruptibly();
        }
        if (relay.failure instanceof SQLException refusal) {
            throw refusal;
        } else if (relay.failure instanceof RuntimeException thrown) {
            throw thrown;
        } else if (relay.failure instanceof Error error) {
            throw error;
        }
        return count;
    }

    void add(@Nullable Object[] row, long rowWeight) {
        filling.add(row);
        weight += rowWeight;
        if (weight >= BATCH_WEIGHT) {
            room.acquireUninterruptibly(handOver());
            if (abandoned) {
                throw new CancellationException();
            }
        }
    }

    private void produce(Query query) {
        try {
            try {
                query.run(this);
            } finally {
                if (!filling.isEmpty()) {
                    handOver();
                }
            }
        } catch (SQLException | RuntimeException | Error thrown) {
            failure = thrown;
        }
    }

    /** Returns the room that the batch takes. */
    private int handOver() {
        Batch batch = new Batch(filling, (int) Math.min(weight, MOST_WEIGHT));
        filling = new ArrayList<>(filling.size());
        weight = 0;
        batches.add(batch);
        ready.release();
        return batch.weight();
    }

    /** Returns the number of rows in the next batch, which is 0 at the end. */
    private int consume(Consumer<@Nullable Object[]> action) {
        ready.acquireUninterruptibly();
        Batch batch = batches.poll();
        if (batch == null) {
            return 0;
        }
        batch.rows().forEach(action);
        room.release(batch.weight());
        return batch.rows().size();
    }
}
