package dev.rubric.spring.internal.unit;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.ScopeNotActiveException;

/** Asks a bean that may read the request. The start and scheduled jobs open sessions too, and have none. */
final class RequestValue {
    /** Spring has no exception class for this. */
    private static final String NO_REQUEST = "No thread-bound request found";

    private RequestValue() {}

    static @Nullable Object orNull(Supplier<@Nullable Object> source) {
        try {
            return source.get();
        } catch (ScopeNotActiveException outsideScope) {
            return null;
        } catch (IllegalStateException failure) {
            if (String.valueOf(failure.getMessage()).startsWith(NO_REQUEST)) {
                return null;
            }
            throw failure;
        }
    }
}
