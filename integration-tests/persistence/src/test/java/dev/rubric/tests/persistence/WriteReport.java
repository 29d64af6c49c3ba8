package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.ValidationError;
import dev.rubric.jpa.WriteResult;
import jakarta.persistence.OptimisticLockException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a write told its caller, in one form for every path.
 *
 * @param returned the stored record, on a path that returns one
 * @param affected the rows written, on a path that counts them
 * @param errors each as {@code field CODE}; a stale version is {@code version STALE} however it was reported
 * @param refusal the exception, on a path that refuses by throwing one
 */
record WriteReport(
        @Nullable SchemaRecord returned,
        @Nullable Long affected,
        List<String> errors,
        @Nullable InvalidRecordException refusal) {
    static final WriteReport SILENT = new WriteReport(null, null, List.of(), null);

    static WriteReport of(Optional<SchemaRecord> returned) {
        return returned.map(WriteReport::of).orElse(of(0));
    }

    static WriteReport of(SchemaRecord returned) {
        return new WriteReport(returned, null, List.of(), null);
    }

    static WriteReport of(long affected) {
        return new WriteReport(null, affected, List.of(), null);
    }

    static WriteReport of(WriteResult result) {
        assertThat(result.total()).as("the rows that %s accounts for", result).isOne();
        return of(result.affected());
    }

    static WriteReport rejecting(List<String> errors) {
        return new WriteReport(null, null, errors, null);
    }

    /** Runs the write, and reports a refusal instead of throwing it. */
    static WriteReport catching(Supplier<WriteReport> write) {
        try {
            return write.get();
        } catch (InvalidRecordException refusal) {
            return new WriteReport(null, null, described(refusal.errors()), refusal);
        } catch (OptimisticLockException stale) {
            return rejecting(List.of("version STALE"));
        }
    }

    static List<String> described(List<ValidationError> errors) {
        return errors.stream().map(error -> error.field() + " " + error.code()).toList();
    }
}
