package dev.rubric.jpa.internal.observe;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * How a call ended.
 *
 * @param rows those read or written; empty for a call that failed, and for one that gives a figure
 * @param refusals how many errors there were of each code, whether they were thrown or went to a sink of rejects
 */
public record CallReport(
        OptionalLong rows,
        Map<String, Long> refusals,
        @Nullable Failure failure) {
    /**
     * An exception without its message and its causes, which may quote values.
     *
     * @param refused whether it stands for errors that have codes
     */
    public record Failure(
            Class<?> type, boolean refused, @Nullable String sqlState, List<StackTraceElement> stackTrace) {}
}
