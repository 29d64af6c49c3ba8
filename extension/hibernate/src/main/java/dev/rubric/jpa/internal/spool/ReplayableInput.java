package dev.rubric.jpa.internal.spool;

import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** The rows of a write, validated as they are read. A write can start over, even on a source that cannot. */
final class ReplayableInput implements Iterator<RowInput>, AutoCloseable {
    private final Iterator<?> source;
    private final RowReading reading;
    private final TableLayout layout;
    private final int sequenceKey;
    private final boolean hasBehaviour;
    private final @Nullable RowSpool seen;
    private final Iterable<RowInput> again;
    private @Nullable Iterator<RowInput> replay;
    private int count;
    private long highestKey = Long.MIN_VALUE;

    /** Unless it keeps what the source gave, it reads the source again. */
    ReplayableInput(RowRules rules, Iterable<?> source, RowReading reading, boolean keeps) {
        this.source = source.iterator();
        this.reading = reading;
        this.layout = rules.layout();
        this.sequenceKey = rules.kind().inserts() ? rules.layout().sequenceKey() : TableLayout.NONE;
        this.hasBehaviour = rules.layout().schema().hasBehaviour();
        this.seen = keeps ? new RowSpool(rules.layout().schema()) : null;
        this.again = seen != null
                ? seen
                : () -> {
                    AtomicInteger index = new AtomicInteger();
                    return StreamSupport.stream(source.spliterator(), false)
                            .map(row -> reading.read(index.getAndIncrement(), row))
                            .iterator();
                };
    }

    /** Even a row that comes back from the spool may run some, for a derived field of a nested value. */
    boolean runsNoApplicationCode() {
        return !hasBehaviour;
    }

    @Override
    public boolean hasNext() {
        return replay == null ? source.hasNext() : replay.hasNext();
    }

    @Override
    public RowInput next() {
        if (replay != null) {
            return replay.next();
        }
        RowInput row = reading.read(count, source.next());
        count = Math.incrementExact(count);
        if (sequenceKey != TableLayout.NONE
                && row.values()[sequenceKey] instanceof Long key
                && row.isWhole()
                && layout.filled().movesSequence(sequenceKey, key)) {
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
