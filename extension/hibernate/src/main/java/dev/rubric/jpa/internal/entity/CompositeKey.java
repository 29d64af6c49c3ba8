package dev.rubric.jpa.internal.entity;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The base of the generated {@code @IdClass} of a schema whose key has several fields. */
public abstract class CompositeKey implements Serializable {
    private static final long serialVersionUID = 1;

    public abstract @Nullable Object[] values();

    public abstract void assign(@Nullable Object[] values);

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CompositeKey key && Arrays.equals(values(), key.values());
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(values());
    }

    @Override
    public String toString() {
        return Arrays.toString(values());
    }
}
