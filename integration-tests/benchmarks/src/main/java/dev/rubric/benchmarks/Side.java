package dev.rubric.benchmarks;

import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** One way of doing a row's work. */
record Side(String name, Callable<Sample> round) {
    /** What one round took, and a summary of what it did, which must be the same for every side. */
    record Sample(double nanos, String work, @Nullable Figure also) {
        Sample(double nanos, String work) {
            this(nanos, work, null);
        }

        /** For a round of many calls, the time of one. */
        Sample per(int calls) {
            return new Sample(nanos / calls, work, also);
        }

        Sample with(Figure figure) {
            return new Sample(nanos, work, figure);
        }
    }

    /** A second measure of a round, of which less is better. A time is in nanoseconds. */
    record Figure(String title, double value, boolean isTime) {}

    interface Step {
        void run() throws Exception;
    }

    /** For work that leaves its result in the database. Only {@code work} is timed. */
    static Side of(String name, Step prepare, Step work, Callable<String> summary) {
        return new Side(name, () -> {
            prepare.run();
            System.gc();
            long start = System.nanoTime();
            work.run();
            return new Sample((double) (System.nanoTime() - start), summary.call());
        });
    }

    /** For work that returns its own summary. */
    static Side of(String name, Callable<?> work) {
        AtomicReference<Object> result = new AtomicReference<>("");
        return of(name, () -> {}, () -> result.set(work.call()), () -> String.valueOf(result.get()));
    }
}
