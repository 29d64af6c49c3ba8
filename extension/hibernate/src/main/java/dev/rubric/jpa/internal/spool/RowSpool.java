package dev.rubric.jpa.internal.spool;

import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.jpa.internal.change.RowInput;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Any number of rows in constant memory: the first on the heap, the rest in a file. */
public final class RowSpool implements Iterable<RowInput>, AutoCloseable {
    private static final long HEAP_WEIGHT = 4 << 20;

    private final CompiledSchema schema;
    private final List<RowInput> first = new ArrayList<>();
    private long weight;
    private @Nullable RowFile rest;

    public RowSpool(CompiledSchema schema) {
        this.schema = schema;
    }

    public void add(RowInput row) {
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
    public Iterator<RowInput> iterator() {
        Iterator<RowInput> head = first.iterator();
        Iterator<RowInput> tail = rest == null ? Collections.emptyIterator() : rest.read();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return head.hasNext() || tail.hasNext();
            }

            @Override
            public RowInput next() {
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
