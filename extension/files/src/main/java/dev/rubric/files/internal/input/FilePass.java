package dev.rubric.files.internal.input;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One pass over a file. */
public interface FilePass<T> extends Closeable {
    /** The next item, or null at the end. */
    @Nullable
    T next() throws IOException;

    /** What to call for each item, and what to close at the end. */
    static <T> FilePass<T> of(Step<T> step, Closeable resource) {
        return new FilePass<>() {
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
