package dev.rubric.jpa.internal.bulk;

import java.util.Iterator;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** The rows of a write, validated as they are read. A write can start over, even on a source that cannot. */
final class Input implements Iterator<Row>, AutoCloseable {
    private final Iterator<?> source;
    private final RowMaker maker;
    private final int sequenceKey;
    private final @Nullable Spool seen;
    private final Iterable<Row> again;
    private @Nullable Iterator<Row> replay;
    private int count;
    private long highestKey = Long.MIN_VALUE;

    /** Keeps what the source gave. */
    Input(Job job, Iterator<?> source) {
        this.source = source;
        this.maker = new RowMaker(job);
        this.sequenceKey = job.givenKey();
        this.seen = new Spool(job.layout().schema);
        this.again = seen;
    }

    /** For rows that can be read and made again, with no effect that the application would see. */
    Input(Job job, Iterable<?> source) {
        RowMaker rows = new RowMaker(job);
        this.source = source.iterator();
        this.maker = rows;
        this.sequenceKey = job.givenKey();
        this.seen = null;
        this.again = () -> {
            AtomicInteger index = new AtomicInteger();
            return StreamSupport.stream(source.spliterator(), false)
                    .map(row -> rows.fromInput(index.getAndIncrement(), row))
                    .iterator();
        };
    }

    @Override
    public boolean hasNext() {
        return replay == null ? source.hasNext() : replay.hasNext();
    }

    @Override
    public Row next() {
        if (replay != null) {
            return replay.next();
        }
        Row row = maker.fromInput(count, source.next());
        count = Math.incrementExact(count);
        if (sequenceKey != Layout.NONE && row.values()[sequenceKey] instanceof Long key && row.isWhole()) {
            highestKey = Math.max(highestKey, key);
        }
        if (seen != null) {
            seen.add(row);
        }
        return row;
    }

    /** Reads the source to its end, and goes back to the first row. */
    void rewind() {
        while (replay == null && source.hasNext()) {
            next();
        }
        replay = again.iterator();
    }

    /** The highest key given so far for a column that a sequence fills; {@code Long.MIN_VALUE} for none. */
    long highestKey() {
        return highestKey;
    }

    @Override
    public void close() {
        if (seen != null) {
            seen.close();
        }
    }
}
