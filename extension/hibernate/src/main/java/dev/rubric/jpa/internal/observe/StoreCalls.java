package dev.rubric.jpa.internal.observe;

import dev.rubric.jpa.RecordStore;
import java.lang.System.Logger.Level;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A unit's way to its observer, if it has one. */
public final class StoreCalls {
    private final @Nullable CallObserver observer;
    private final AtomicBoolean warned = new AtomicBoolean();

    /** Takes the value of {@link CallObserver#SETTING}. */
    public StoreCalls(@Nullable Object setting) {
        this.observer = (CallObserver) setting;
    }

    /** The store itself, if nobody observes. */
    public RecordStore observed(RecordStore store) {
        return observer == null ? store : new StoreProxy(this, store.schema().name(), store).as(RecordStore.class);
    }

    /** Observes work that does not pass through a store. */
    public <T> T observe(String schema, String operation, Supplier<T> work, ToLongFunction<T> rows) {
        if (observer == null) {
            return work.get();
        }
        try (ObservedCall call = open(schema, operation)) {
            T result = call.run(work);
            call.addRows(rows.applyAsLong(result));
            return result;
        }
    }

    /** For a call that works in several pieces. */
    public ObservedCall open(String schema, String operation) {
        return new ObservedCall(this, schema, operation);
    }

    CallObserver.@Nullable Watch begin(String schema, String operation) {
        CallObserver present = observer;
        return present == null ? null : ask(() -> present.begin(schema, operation));
    }

    void tell(Runnable message) {
        ask(() -> {
            message.run();
            return message;
        });
    }

    /** Null if the observer fails: a write that has committed must not seem to have failed. */
    <T> @Nullable T ask(Supplier<@Nullable T> question) {
        try {
            return question.get();
        } catch (Throwable failure) {
            System.getLogger("dev.rubric.jpa")
                    .log(
                            warned.getAndSet(true) ? Level.DEBUG : Level.WARNING,
                            "Observing a store call failed, and the call went on. Further failures are logged at DEBUG",
                            failure);
            return null;
        }
    }
}
