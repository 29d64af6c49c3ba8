package dev.rubric.jpa.internal.query;

import static java.util.Objects.requireNonNull;

import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.jpa.internal.session.Sessions;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.hibernate.ScrollMode;
import org.hibernate.ScrollableResults;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/**
 * Streams a selection a chunk at a time; a chunk's records load their relations together. PostgreSQL keeps a cursor
 * only within a transaction, so outside one the cursor has a session of its own, and writes made meanwhile commit.
 */
final class Cursor extends Spliterators.AbstractSpliterator<SchemaRecord> {
    private static final int CHUNK = 1000;

    private final Sessions sessions;
    private final Selection selection;
    private final @Nullable SessionImplementor joined;
    private @Nullable SessionImplementor own;
    private @Nullable ScrollableResults<Object[]> rows;
    private Iterator<SchemaRecord> chunk = Collections.emptyIterator();
    private boolean begun;
    private boolean closed;

    private Cursor(Sessions sessions, Selection selection) {
        super(Long.MAX_VALUE, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.IMMUTABLE);
        this.sessions = sessions.anchored();
        this.selection = selection;
        this.joined = sessions.inTransaction() ? sessions.current() : null;
    }

    static Stream<SchemaRecord> stream(Sessions sessions, Selection selection) {
        Cursor cursor = new Cursor(sessions, selection);
        return StreamSupport.stream(cursor, false).onClose(cursor::close);
    }

    @Override
    public boolean tryAdvance(Consumer<? super SchemaRecord> action) {
        try {
            if (!chunk.hasNext() && !closed) {
                chunk = nextChunk().iterator();
            }
            if (!chunk.hasNext()) {
                return false;
            }
            action.accept(chunk.next());
            return true;
        } catch (RuntimeException failure) {
            close();
            throw failure;
        }
    }

    private RecordTable nextChunk() {
        if (joined == null && own == null) {
            own = sessions.unit().factory().openSession();
            if (!Sessions.isActive(own)) {
                own.accessTransaction().begin();
                begun = true;
            }
        }
        SessionImplementor session = requireNonNull(joined != null ? joined : own);
        if (rows == null) {
            rows = new Statements(sessions.unit(), session, selection)
                    .rows(true)
                    .setFetchSize(CHUNK)
                    .scroll(ScrollMode.FORWARD_ONLY);
        }
        Result result = new Result(sessions, selection.mapping, null);
        List<CompiledField> columns = selection.columns();
        int read = 0;
        for (; read < CHUNK && rows.next(); read++) {
            result.add(rows.get(), columns);
        }
        result.include(selection.includes, new Sessions(sessions.unit(), session, null));
        if (read < CHUNK) {
            close();
        }
        return result.table();
    }

    private void close() {
        if (closed) {
            return;
        }
        closed = true;
        try (SessionImplementor session = own) {
            if (rows != null) {
                rows.close();
            }
            if (session != null && begun) {
                session.accessTransaction().rollback();
            }
        }
    }
}
