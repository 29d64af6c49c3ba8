package dev.rubric.cli.data;

import dev.rubric.cli.frame.CommandCall;
import java.util.function.DoubleSupplier;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A bar on standard error, if that is a terminal and once the work has proved long. */
final class RowProgress implements AutoCloseable {
    private static final int ROWS_PER_LOOK = 4096;
    private static final int WIDTH = 78;
    private static final int STEPS = 100;
    private static final int MILLIS_PER_FRAME = 200;

    private final CommandCall call;
    private final String task;
    private final DoubleSupplier share;
    private @Nullable ProgressBar bar;
    private long nextLook;

    /**
     * Starts a task.
     *
     * @param share of the work that is done, from 0 to 1
     */
    RowProgress(CommandCall call, String task, DoubleSupplier share) {
        this.call = call;
        this.task = task;
        this.share = share;
        this.nextLook = call.surroundings().terminal() ? 2 * ROWS_PER_LOOK : Long.MAX_VALUE;
    }

    void reached(long rows) {
        if (rows < nextLook) {
            return;
        }
        nextLook = rows + ROWS_PER_LOOK;
        if (bar == null) {
            bar = new ProgressBarBuilder()
                    .setTaskName(task)
                    .setInitialMax(STEPS)
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(MILLIS_PER_FRAME)
                    .continuousUpdate()
                    .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
                    .build();
        }
        bar.setExtraMessage(rows + " rows").stepTo((long) (share.getAsDouble() * STEPS));
    }

    private void draw(String frame) {
        call.err().print("\r" + frame);
        call.err().flush();
    }

    /** Wipes the bar for good. */
    void end() {
        nextLook = Long.MAX_VALUE;
        if (bar != null) {
            bar.close();
            bar = null;
            draw(" ".repeat(WIDTH) + "\r");
        }
    }

    @Override
    public void close() {
        end();
    }
}
