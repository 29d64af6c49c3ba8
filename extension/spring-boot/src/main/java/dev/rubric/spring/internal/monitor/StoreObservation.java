package dev.rubric.spring.internal.monitor;

import dev.rubric.jpa.internal.observe.CallObserver;
import dev.rubric.jpa.internal.observe.CallReport;
import io.micrometer.common.KeyValue;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import org.jspecify.annotations.Nullable;

/** One call of a store, as a Micrometer observation. */
record StoreObservation(
        ObservationRegistry registry, Observation observation, Meters meters, String schema, String operation)
        implements CallObserver.Watch {
    static final String NAME = "rubric.store";
    static final String SCHEMA = "schema";
    static final String OPERATION = "operation";

    /** What counts rows and refusals. It names no class of Micrometer's core, which is optional. */
    interface Meters {
        Meters NONE = (schema, operation, report) -> {};

        void count(String schema, String operation, CallReport report);
    }

    /** Null where the application has turned the observation off. */
    static @Nullable StoreObservation start(
            ObservationRegistry registry, Meters meters, String schema, String operation) {
        Observation observation = Observation.createNotStarted(
                NAME,
                () -> {
                    // Set this early, so that an ObservationPredicate can choose by them.
                    Observation.Context context = new Observation.Context();
                    context.addLowCardinalityKeyValue(KeyValue.of(SCHEMA, schema));
                    context.addLowCardinalityKeyValue(KeyValue.of(OPERATION, operation));
                    return context;
                },
                registry);
        if (observation.isNoop()) {
            return null;
        }
        StoreObservation started = new StoreObservation(registry, observation, meters, schema, operation);
        observation.contextualName(operation + " " + schema);
        try {
            observation.start();
        } catch (RuntimeException | Error failure) {
            // The handlers before the one that failed hold a timer or a span open.
            started.stop("unknown", "none");
            throw failure;
        }
        return started;
    }

    /** A handler that fails would leave the scope open, and this call the parent of all that the thread does later. */
    @Override
    public Runnable enter() {
        Observation.Scope outer = registry.getCurrentObservationScope();
        try {
            Observation.Scope scope = observation.openScope();
            return () -> leave(scope, outer);
        } catch (RuntimeException | Error failure) {
            Observation.Scope open = registry.getCurrentObservationScope();
            if (open != null && !open.equals(outer)) {
                leave(open, outer);
            }
            throw failure;
        }
    }

    private void leave(Observation.Scope scope, Observation.@Nullable Scope outer) {
        try {
            scope.close();
        } finally {
            registry.setCurrentObservationScope(outer);
        }
    }

    @Override
    public void end(CallReport report) {
        CallReport.Failure failure = report.failure();
        try {
            report.rows().ifPresent(rows -> observation.highCardinalityKeyValue("rows", Long.toString(rows)));
            if (!report.refusals().isEmpty()) {
                observation.highCardinalityKeyValue(
                        "codes", String.join(",", report.refusals().keySet()));
            }
            meters.count(schema, operation, report);
            if (failure != null) {
                observation.error(new StoreFailure(failure, report));
            }
        } finally {
            if (failure == null) {
                stop("success", "none");
            } else {
                stop(failure.refused() ? "refused" : "error", nameOf(failure.type()));
            }
        }
    }

    private void stop(String outcome, String exception) {
        observation
                .lowCardinalityKeyValue("outcome", outcome)
                .lowCardinalityKeyValue("exception", exception)
                .stop();
    }

    private static String nameOf(Class<?> type) {
        return type.isAnonymousClass() ? type.getName() : type.getSimpleName();
    }

    /** Recorded in place of the exception that the caller gets, whose message and causes may quote values. */
    private static final class StoreFailure extends RuntimeException {
        private static final long serialVersionUID = 1;

        StoreFailure(CallReport.Failure failure, CallReport report) {
            super(failure.type().getName()
                    + (failure.refused() ? " " + report.refusals().keySet() : "")
                    + (failure.sqlState() == null ? "" : ", SQL state " + failure.sqlState()));
            setStackTrace(failure.stackTrace().toArray(StackTraceElement[]::new));
        }
    }
}
