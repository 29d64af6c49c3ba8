package dev.rubric.jpa.internal.jdbc;

import dev.rubric.internal.value.SpecialValue;
import java.util.AbstractList;
import org.jspecify.annotations.Nullable;

/** What an entity holds for an array that a list cannot say. Reading it as a list throws. */
final class UnlistedArray extends AbstractList<Object> {
    private final SpecialValue special;
    private final String column;

    UnlistedArray(SpecialValue special, String column) {
        this.special = special;
        this.column = column;
    }

    SpecialValue special() {
        return special;
    }

    @Override
    public Object get(int index) {
        throw noList();
    }

    @Override
    public int size() {
        throw noList();
    }

    private IllegalStateException noList() {
        return new IllegalStateException(
                "The column " + column + " holds an array that is no plain list: it has several"
                        + " dimensions, does not count from 1, or holds a value such as infinity. toString() gives its text");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof UnlistedArray array && special.equals(array.special);
    }

    @Override
    public int hashCode() {
        return special.hashCode();
    }

    @Override
    public String toString() {
        return special.text();
    }
}
