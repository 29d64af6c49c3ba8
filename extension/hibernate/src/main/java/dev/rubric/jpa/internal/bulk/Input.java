package dev.rubric.jpa.internal.bulk;

import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** The rows of a write. The caller's iterator is read once, and what it gave is kept, so that a write can start over. */
final class Input implements AutoCloseable {
    private final Iterator<?> source;
    private final RowMaker maker;
    private final Spool seen;
    private final int sequenceKey;
    private @Nullable Iterator<Row> replay;
    private @Nullable Row ahead;
    private int count;
    private long highestKey = Long.MIN_VALUE;

    Input(Job job, Iterator<?> source) {
        this.source = source;
        this.maker = new RowMaker(job);
        this.seen = new Spool(job.layout().schema);
        this.sequenceKey = job.inserts() ? job.layout().sequenceKey : Layout.NONE;
    }

    /** The next row, which stays the next. */
    @Nullable
    Row peek() {
        if (ahead == null) {
            ahead = replay == null ? pull() : replay.hasNext() ? replay.next() : null;
        }
        return ahead;
    }

    void skip() {
        ahead = null;
    }

    /** Reads the source to its end, and goes back to the first row. */
    void rewind() {
        Row last = replay == null ? pull() : null;
        while (last != null) {
            last = pull();
        }
        replay = seen.iterator();
        ahead = null;
    }

    /** Whether {@link #highestKey} is that of all the rows. */
    boolean isAllRead() {
        return replay != null;
    }

    /** The highest key given so far for a column that a sequence fills; {@code Long.MIN_VALUE} for none. */
    long highestKey() {
        return highestKey;
    }

    private @Nullable Row pull() {
        if (!source.hasNext()) {
            return null;
        }
        Row row = maker.fromInput(count, source.next());
        count = Math.incrementExact(count);
        if (sequenceKey != Layout.NONE && row.values()[sequenceKey] instanceof Long key && row.isWhole()) {
            highestKey = Math.max(highestKey, key);
        }
        seen.add(row);
        return row;
    }

    @Override
    public void close() {
        seen.close();
    }
}
