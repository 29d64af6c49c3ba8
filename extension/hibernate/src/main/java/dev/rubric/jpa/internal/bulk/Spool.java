package dev.rubric.jpa.internal.bulk;

import dev.rubric.internal.engine.CompiledSchema;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Any number of rows in constant memory: the first on the heap, the rest in a file. */
final class Spool implements Iterable<Row>, AutoCloseable {
    private static final long HEAP_WEIGHT = 4 << 20;

    private final CompiledSchema schema;
    private final List<Row> first = new ArrayList<>();
    private long weight;
    private @Nullable RowFile rest;

    Spool(CompiledSchema schema) {
        this.schema = schema;
    }

    void add(Row row) {
        if (weight < HEAP_WEIGHT) {
            first.add(row);
            weight += row.weight();
            return;
        }
        if (rest == null) {
            rest = new RowFile(schema);
        }
        rest.add(row);
    }

    @Override
    public Iterator<Row> iterator() {
        Iterator<Row> head = first.iterator();
        Iterator<Row> tail = rest == null ? Collections.emptyIterator() : rest.read();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return head.hasNext() || tail.hasNext();
            }

            @Override
            public Row next() {
                return head.hasNext() ? head.next() : tail.next();
            }
        };
    }

    @Override
    public void close() {
        if (rest != null) {
            rest.close();
        }
    }
}
