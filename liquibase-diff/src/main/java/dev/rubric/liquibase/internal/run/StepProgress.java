package dev.rubric.liquibase.internal.run;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Tells what a long step is doing and for how long, from a thread of its own. A short step passes in silence. */
public final class StepProgress {
    private static final Duration FIRST_REPORT = Duration.ofSeconds(2);
    private static final Duration LONGEST_SILENCE = Duration.ofSeconds(10);

    private final Consumer<String> listener;
    private final String step;
    private final Supplier<String> activity;
    private final long start = System.nanoTime();
    private final CountDownLatch ended = new CountDownLatch(1);
    private boolean reported;

    private StepProgress(Consumer<String> listener, String step, Supplier<String> activity) {
        this.listener = listener;
        this.step = step;
        this.activity = activity;
    }

    public static <T> T during(Consumer<String> listener, String step, Callable<T> work) throws Exception {
        return during(listener, step, () -> "", work);
    }

    /** Each report ends with the activity of that moment, unless it is empty. */
    static <T> T during(Consumer<String> listener, String step, Supplier<String> activity, Callable<T> work)
            throws Exception {
        StepProgress progress = new StepProgress(listener, step, activity);
        Thread watcher = new Thread(progress::watch, "rubric-progress");
        watcher.setDaemon(true);
        watcher.start();
        String outcome = "stopped";
        try {
            T result = work.call();
            outcome = "done";
            return result;
        } finally {
            progress.end(outcome);
        }
    }

    private void watch() {
        try {
            long pause = FIRST_REPORT.toMillis();
            while (!ended.await(pause, TimeUnit.MILLISECONDS)) {
                report();
                pause = Math.min(2 * pause, LONGEST_SILENCE.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void report() {
        if (ended.getCount() > 0) {
            reported = true;
            String now = activity.get();
            tell("running for " + elapsed() + (now.isEmpty() ? "" : ": " + now));
        }
    }

    private synchronized void end(String outcome) {
        ended.countDown();
        if (reported) {
            tell(outcome + " after " + elapsed());
        }
    }

    /** A listener's failure must not pass for the step's, which may have been committed. */
    private void tell(String state) {
        try {
            listener.accept(step + ": " + state);
        } catch (RuntimeException failure) {
            System.getLogger(StepProgress.class.getName())
                    .log(System.Logger.Level.WARNING, "The progress listener failed", failure);
        }
    }

    private String elapsed() {
        long seconds = Duration.ofNanos(System.nanoTime() - start).toSeconds();
        return seconds < 60 ? seconds + " s" : seconds / 60 + " min " + seconds % 60 + " s";
    }
}
