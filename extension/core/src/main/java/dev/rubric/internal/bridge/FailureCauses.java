package dev.rubric.internal.bridge;

import java.util.Objects;
import java.util.stream.Stream;

/** Follows an exception's causes. A commit wraps what its flush threw, and a container may wrap that. */
public final class FailureCauses {
    /** Causes can form a ring. */
    private static final int MOST = 20;

    private FailureCauses() {}

    /** The failure itself, and then its causes. */
    public static Stream<Throwable> of(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(MOST);
    }
}
