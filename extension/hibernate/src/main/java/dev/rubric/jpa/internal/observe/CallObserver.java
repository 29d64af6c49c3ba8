package dev.rubric.jpa.internal.observe;

import org.jspecify.annotations.Nullable;

/** Watches the calls of a persistence unit's stores. What it throws is logged, and changes no call's outcome. */
public interface CallObserver {
    /** The property of the persistence unit that holds its observer. */
    String SETTING = "rubric.internal.observer";

    /** Null if this call is not to be watched. */
    @Nullable
    Watch begin(String schema, String operation);

    /** One call. */
    interface Watch {
        /** Makes it this thread's current call, until the result is run. A stream enters once for each fetch. */
        Runnable enter();

        void end(CallReport report);
    }
}
