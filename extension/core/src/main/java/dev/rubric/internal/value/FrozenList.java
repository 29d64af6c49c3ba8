package dev.rubric.internal.value;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/** An immutable list that may hold nulls, and shows a {@link UncastValue} item as it was given. */
public final class FrozenList extends AbstractList<@Nullable Object> implements RandomAccess, Serializable {
    private static final long serialVersionUID = 1;

    private final @Nullable Object[] slots;

    /** Takes the array over. */
    public FrozenList(@Nullable Object[] slots) {
        this.slots = slots;
    }

    public @Nullable Object slot(int index) {
        return slots[index];
    }

    @Override
    public @Nullable Object get(int index) {
        return UncastValue.unwrap(slots[index]);
    }

    @Override
    public int size() {
        return slots.length;
    }

    private Object writeReplace() {
        return Collections.unmodifiableList(new ArrayList<>(this));
    }
}
