package dev.rubric.jpa;

import static java.util.Objects.requireNonNull;

import dev.rubric.ErrorCodes;
import dev.rubric.SchemaRecord;
import dev.rubric.ValidationError;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * How a table-sized write treats its rows. By default it writes all of them or none.
 *
 * <pre>{@code
 * BulkOptions lenient = BulkOptions.defaults().rejectsTo(reject -> log(reject.row(), reject.errors()));
 * }</pre>
 */
public final class BulkOptions {
    public static final String NOT_FOUND = ErrorCodes.NOT_FOUND;

    private static final BulkOptions DEFAULTS = new BulkOptions(false, false, null, rows -> {}, counts -> {});

    private final boolean updateOnly;
    private final boolean dryRun;
    private final @Nullable Consumer<Reject> rejects;
    private final LongConsumer progress;
    private final Consumer<Map<String, Long>> cleared;

    /**
     * A row that was not written.
     *
     * @param row its zero-based place in the input
     * @param record what was given, with its errors
     */
    public record Reject(int row, SchemaRecord record, List<ValidationError> errors) {}

    private BulkOptions(
            boolean updateOnly,
            boolean dryRun,
            @Nullable Consumer<Reject> rejects,
            LongConsumer progress,
            Consumer<Map<String, Long>> cleared) {
        this.updateOnly = updateOnly;
        this.dryRun = dryRun;
        this.rejects = rejects;
        this.progress = progress;
        this.cleared = cleared;
    }

    public static BulkOptions defaults() {
        return DEFAULTS;
    }

    /** Never inserts: a row whose key is not stored is refused as {@link ErrorCodes#NOT_FOUND}. */
    public BulkOptions updateOnly() {
        return new BulkOptions(true, dryRun, rejects, progress, cleared);
    }

    /** Gives the counts and errors of the real write, and leaves the table and its key sequence as they were. */
    public BulkOptions dryRun() {
        return new BulkOptions(updateOnly, true, rejects, progress, cleared);
    }

    /**
     * Writes the good rows, and hands the others to a sink in their order, once every row has been judged. If the sink
     * throws, nothing is written.
     */
    public BulkOptions rejectsTo(Consumer<Reject> sink) {
        return new BulkOptions(updateOnly, dryRun, requireNonNull(sink), progress, cleared);
    }

    /** Tells a listener, every few thousand rows, how many have been dealt with. */
    public BulkOptions onProgress(LongConsumer listener) {
        return new BulkOptions(updateOnly, dryRun, rejects, requireNonNull(listener), cleared);
    }

    /**
     * Tells a listener, once every row has been judged, how many stored values the rows clear, by field in the schema's
     * order. A null or blank clears a value that it replaces by null or by the field's default. Rows count as if they
     * were saved one by one, and a field with nothing cleared is left out. If the listener throws, nothing is written.
     */
    public BulkOptions onCleared(Consumer<Map<String, Long>> listener) {
        return new BulkOptions(updateOnly, dryRun, rejects, progress, requireNonNull(listener));
    }

    public boolean isUpdateOnly() {
        return updateOnly;
    }

    public boolean isDryRun() {
        return dryRun;
    }

    public Optional<Consumer<Reject>> rejects() {
        return Optional.ofNullable(rejects);
    }

    public LongConsumer progress() {
        return progress;
    }

    public Consumer<Map<String, Long>> cleared() {
        return cleared;
    }
}
