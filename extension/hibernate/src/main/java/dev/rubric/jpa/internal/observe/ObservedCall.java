package dev.rubric.jpa.internal.observe;

import dev.rubric.ErrorCodes;
import dev.rubric.InvalidRecordException;
import dev.rubric.ValidationError;
import dev.rubric.internal.bridge.FailureCauses;
import dev.rubric.jpa.MutationException;
import jakarta.persistence.OptimisticLockException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One call, from its first piece of work until it is closed. */
public final class ObservedCall implements AutoCloseable {

    private final StoreCalls calls;
    private final String schema;
    private final String operation;
    private final Map<String, Long> refusals = new TreeMap<>();
    private boolean begun;
    private CallObserver.@Nullable Watch watch;
    private OptionalLong rows = OptionalLong.empty();
    private CallReport.@Nullable Failure failure;

    ObservedCall(StoreCalls calls, String schema, String operation) {
        this.calls = calls;
        this.schema = schema;
        this.operation = operation;
    }

    /** For work that is part of another call. */
    public static ObservedCall unobserved() {
        return new StoreCalls(null).open("", "");
    }

    /** Runs work of this call. The first begins the observation, so a stream that is never read has none. */
    public <T extends @Nullable Object> T run(Supplier<T> work) {
        if (!begun) {
            begun = true;
            watch = calls.begin(schema, operation);
        }
        if (watch == null) {
            return work.get();
        }
        Runnable leave = calls.ask(watch::enter);
        try {
            return work.get();
        } catch (Throwable thrown) {
            calls.tell(() -> fail(thrown));
            throw thrown;
        } finally {
            if (leave != null) {
                calls.tell(leave);
            }
        }
    }

    public void addRows(long more) {
        rows = OptionalLong.of(rows.orElse(0) + more);
    }

    void addRefusals(List<ValidationError> errors) {
        errors.forEach(error -> addRefusal(error.code()));
    }

    private void addRefusal(String code) {
        refusals.merge(code, 1L, Long::sum);
    }

    private void fail(Throwable thrown) {
        Optional<List<String>> codes = cause(thrown, InvalidRecordException.class)
                .map(refusal ->
                        refusal.errors().stream().map(ValidationError::code).toList())
                .or(() -> cause(thrown, MutationException.class).map(misuse -> List.of(misuse.code())))
                .or(() -> cause(thrown, OptimisticLockException.class).map(stale -> List.of(ErrorCodes.STALE)));
        codes.orElse(List.of()).forEach(this::addRefusal);
        failure = new CallReport.Failure(
                thrown.getClass(),
                codes.isPresent(),
                cause(thrown, SQLException.class).map(SQLException::getSQLState).orElse(null),
                List.of(thrown.getStackTrace()));
    }

    private static <T> Optional<T> cause(Throwable thrown, Class<T> type) {
        return FailureCauses.of(thrown).filter(type::isInstance).map(type::cast).findFirst();
    }

    @Override
    public void close() {
        CallObserver.Watch ending = watch;
        watch = null;
        if (ending != null) {
            calls.tell(
                    () -> ending.end(new CallReport(failure == null ? rows : OptionalLong.empty(), refusals, failure)));
        }
    }
}
