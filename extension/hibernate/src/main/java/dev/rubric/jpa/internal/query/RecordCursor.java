package dev.rubric.jpa.internal.query;

import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.jpa.internal.observe.ObservedCall;
import dev.rubric.jpa.internal.session.SessionSource;
import dev.rubric.jpa.internal.session.StreamSession;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.hibernate.ScrollMode;
import org.hibernate.ScrollableResults;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/** Streams a selection a chunk at a time; a chunk's records load their relations together. */
final class RecordCursor extends Spliterators.AbstractSpliterator<SchemaRecord> {
    private static final int CHUNK = 1000;

    private final SessionSource sessions;
    private final RowSelection selection;
    private final @Nullable SessionImplementor joined;
    private final ObservedCall call;
    private @Nullable StreamSession own;
    private @Nullable ScrollableResults<Object[]> rows;
    private Iterator<SchemaRecord> chunk = Collections.emptyIterator();
    private boolean any;
    private boolean closed;

    private RecordCursor(SessionSource sessions, RowSelection selection, ObservedCall call) {
        super(Long.MAX_VALUE, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.IMMUTABLE);
        this.sessions = sessions.anchored();
        this.selection = selection;
        this.call = call;
        this.joined = sessions.inTransaction() ? sessions.current() : null;
    }

    static Stream<SchemaRecord> stream(SessionSource sessions, RowSelection selection) {
        String schema = selection.mapping.schema().name();
        return stream(sessions, selection, sessions.unit().calls().open(schema, "stream"));
    }

    static Stream<SchemaRecord> stream(SessionSource sessions, RowSelection selection, ObservedCall call) {
        RecordCursor cursor = new RecordCursor(sessions, selection, call);
        return StreamSupport.stream(cursor, false).onClose(cursor::close);
    }

    @Override
    public boolean tryAdvance(Consumer<? super SchemaRecord> action) {
        try {
            if (!chunk.hasNext() && !closed) {
                RecordTable next =
                        call.run(() -> inSession(session -> sessions.withSettings(session, false, this::nextChunk)));
                call.addRows(next.size());
                chunk = next.iterator();
                if (next.size() < CHUNK) {
                    close();
                }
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

    private RecordTable inSession(Function<SessionImplementor, RecordTable> work) {
        if (joined != null) {
            return work.apply(joined);
        }
        own = own != null ? own : new StreamSession(sessions);
        return own.use(work);
    }

    private RecordTable nextChunk(SessionImplementor session) {
        boolean first = rows == null;
        if (rows == null) {
            rows = sessions.inScope(session, () -> start(session));
        }
        RecordGroup group = RecordGroup.reading(sessions, selection.mapping, selection.past);
        List<CompiledField> columns = selection.columns();
        for (int read = 0; read < CHUNK && ((first && read == 0) ? any : rows.next()); read++) {
            group.add(rows.get(), columns);
        }
        group.include(selection.includes, session);
        return group.table();
    }

    /** Hibernate binds and runs the statement only when the first row is asked for. */
    private ScrollableResults<Object[]> start(SessionImplementor session) {
        ScrollableResults<Object[]> started = new SelectionStatements(sessions.unit(), session, selection)
                .rows(true)
                .setFetchSize(CHUNK)
                .scroll(ScrollMode.FORWARD_ONLY);
        any = started.next();
        return started;
    }

    private void close() {
        if (closed) {
            return;
        }
        closed = true;
        try (call;
                StreamSession unused = own) {
            if (rows != null) {
                rows.close();
            }
        }
    }
}
