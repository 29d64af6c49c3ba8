package dev.rubric.files;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One pass over a file. */
interface Cursor<T> extends Closeable {
    /** The next item, or null at the end. */
    @Nullable
    T next() throws IOException;

    /** What to call for each item, and what to close at the end. */
    static <T> Cursor<T> of(Step<T> step, Closeable resource) {
        return new Cursor<>() {
            @Override
            public @Nullable T next() throws IOException {
                return step.next();
            }

            @Override
            public void close() throws IOException {
                resource.close();
            }
        };
    }

    interface Step<T> {
        @Nullable
        T next() throws IOException;
    }
}
