package dev.rubric.jpa.internal.bulk;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.message.FieldError;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.batch.BatchPlan;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.WriteFailures;
import dev.rubric.jpa.internal.spool.RowSpool;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The counts and the refused rows of one pass over the input. */
final class BulkTally implements AutoCloseable {
    private static final int MOST_ROWS_NAMED = 1000;

    private final BulkJob job;
    private final RowSpool refused;
    private final Map<Integer, @Nullable Object[]> inserted = new LinkedHashMap<>();
    private final long[] cleared;
    private WriteResult result = new WriteResult(0, 0, 0, 0, 0);
    private int kept;
    private boolean byDatabase;

    BulkTally(BulkJob job) {
        this.job = job;
        this.refused = new RowSpool(job.layout().schema());
        this.cleared = new long[job.layout().codecs().size()];
    }

    void add(WriteResult more, List<RowInput> rows) {
        result = new WriteResult(
                result.inserted() + more.inserted(),
                result.updated() + more.updated(),
                result.deleted() + more.deleted(),
                result.unchanged() + more.unchanged(),
                result.rejected() + more.rejected());
        for (RowInput row : rows) {
            if (!hasEnough()) {
                refused.add(row);
                kept++;
            }
        }
    }

    void addRefusedByDatabase(RowInput row, SQLException refusal) {
        add(new WriteResult(0, 0, 0, 0, 1), List.of(refusedByDatabase(row, refusal)));
    }

    /** The row with its error, not yet counted. */
    RowInput refusedByDatabase(RowInput row, SQLException refusal) {
        byDatabase = true;
        return row.refused(List.of(job.explain(refusal, row)));
    }

    void addCleared(BitSet fields) {
        fields.stream().forEach(field -> cleared[field]++);
    }

    void noteInserted(int index, @Nullable Object[] values) {
        if (job.onInsert() != null) {
            inserted.put(index, values);
        }
    }

    long rows() {
        return result.total();
    }

    /** Whether the write fails once this plan is added. */
    boolean failsWith(BatchPlan plan) {
        return hasFailed() || (job.allOrNothing() && !plan.refused().isEmpty());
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
            throw WriteFailures.refusal(job.layout().schema(), errors, byDatabase, cause);
        }
    }

    WriteResult deliver() {
        job.options()
                .rejects()
                .ifPresent(sink -> refused.forEach(row -> sink.accept(new BulkOptions.Reject(
                        row.index(), row.toRecord(job.layout().schema()), List.copyOf(errorsOf(row))))));
        inserted.forEach((index, values) -> requireNonNull(job.onInsert()).accept(values, index));
        job.options().cleared().accept(clearedByName());
        return result;
    }

    private Map<String, Long> clearedByName() {
        Map<String, Long> counts = new LinkedHashMap<>();
        for (CompiledField field : job.layout().schema().compiledFields()) {
            if (cleared[field.index()] > 0) {
                counts.put(field.name(), cleared[field.index()]);
            }
        }
        return Collections.unmodifiableMap(counts);
    }

    private static List<FieldError> errorsOf(RowInput row) {
        return row.faults().stream().map(fault -> fault.atRow(row.index())).toList();
    }

    @Override
    public void close() {
        refused.close();
    }
}
