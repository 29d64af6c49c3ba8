package dev.rubric.jpa.internal.bulk;

import dev.rubric.ErrorCodes;
import dev.rubric.InvalidRecordException;
import dev.rubric.internal.engine.FieldError;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.WriteResult;
import jakarta.persistence.OptimisticLockException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The counts and the refused rows of one pass over the input. */
final class Outcome implements AutoCloseable {
    private static final int MOST_ROWS_NAMED = 1000;

    private final Job job;
    private final Spool refused;
    private WriteResult result = new WriteResult(0, 0, 0, 0, 0);
    private int kept;
    private boolean byDatabase;

    Outcome(Job job) {
        this.job = job;
        this.refused = new Spool(job.layout().schema);
    }

    void add(WriteResult more, List<Row> rows) {
        result = new WriteResult(
                result.inserted() + more.inserted(),
                result.updated() + more.updated(),
                result.deleted() + more.deleted(),
                result.unchanged() + more.unchanged(),
                result.rejected() + more.rejected());
        for (Row row : rows) {
            if (!hasEnough()) {
                refused.add(row);
                kept++;
            }
        }
    }

    void addRefusedByDatabase(Row row) {
        byDatabase = true;
        add(new WriteResult(0, 0, 0, 0, 1), List.of(row));
    }

    long rows() {
        return result.total();
    }

    /** Whether the write fails once this plan is added. */
    boolean failsWith(Plan plan) {
        return hasFailed() || (job.allOrNothing() && !plan.refused.isEmpty());
    }

    private boolean hasFailed() {
        return job.allOrNothing() && kept > 0;
    }

    /** Whether the write has failed, and no more rows would be named. */
    boolean hasEnough() {
        return job.allOrNothing() && kept >= MOST_ROWS_NAMED;
    }

    /** Throws if a row was refused and there is no sink for it. */
    void requireAccepted(@Nullable SQLException cause) {
        if (hasFailed()) {
            List<FieldError> errors = new ArrayList<>();
            refused.forEach(row -> errors.addAll(errorsOf(row)));
            throw refusal(job.layout(), errors, byDatabase, cause);
        }
    }

    WriteResult deliver() {
        job.options()
                .rejects()
                .ifPresent(sink -> refused.forEach(row -> sink.accept(new BulkOptions.Reject(
                        row.index(), row.toRecord(job.layout().schema), List.copyOf(errorsOf(row))))));
        return result;
    }

    static RuntimeException refusal(
            Layout layout, List<FieldError> errors, boolean byDatabase, @Nullable SQLException cause) {
        String schema = layout.schema.name();
        if (errors.stream().allMatch(error -> error.code().equals(ErrorCodes.STALE))) {
            return new OptimisticLockException(
                    schema + " has changed since it was read; read it again and repeat the change",
                    new InvalidRecordException(schema, errors));
        }
        boolean clash = errors.stream()
                .anyMatch(error ->
                        error.code().equals(ErrorCodes.UNIQUE) || error.code().equals(ErrorCodes.REFERENCE));
        return byDatabase || clash
                ? InvalidRecordException.fromDatabase(schema, errors, cause)
                : new InvalidRecordException(schema, errors);
    }

    private static List<FieldError> errorsOf(Row row) {
        return row.faults().stream().map(fault -> fault.atRow(row.index())).toList();
    }

    @Override
    public void close() {
        refused.close();
    }
}
