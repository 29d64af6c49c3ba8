package dev.rubric.jpa.internal.change;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a write asks of a stored row, whichever row that is. {@link RowRules} applies it in Java. A statement that does
 * not read the row first says the same in SQL.
 */
public final class RowPatch {
    private final BitSet sets = new BitSet();
    private final List<FieldValue> stamps = new ArrayList<>(0);
    private final List<FieldValue> guards = new ArrayList<>(0);
    private final BitSet increments = new BitSet(0);
    private final RowInput input;
    private final boolean sameRow;
    private final boolean touches;
    private @Nullable Object[] values;

    /** A field, by its index, and a value of it. */
    public record FieldValue(int field, @Nullable Object value) {}

    /** What a record had when it was read is not asked of the row that it was read from. */
    RowPatch(RowInput input, boolean sameRow, boolean touches) {
        this.touches = touches;
        this.input = input;
        this.sameRow = sameRow;
        this.values = input.values();
    }

    public RowInput input() {
        return input;
    }

    /** Sets a field to the input's value, if the input gives one. */
    void take(int field) {
        if (input.supplies(field) || (input.has(field) && !sameRow)) {
            sets.set(field);
        }
    }

    void set(int field, @Nullable Object value) {
        values = values.clone();
        values[field] = value;
        sets.set(field);
    }

    void stamp(int field, @Nullable Object value) {
        stamps.add(new FieldValue(field, value));
    }

    void increment(int field) {
        increments.set(field);
    }

    void guard(int field, Object value) {
        guards.add(new FieldValue(field, value));
    }

    /** The fields that are to have their {@link #value}. */
    public BitSet sets() {
        return sets;
    }

    public @Nullable Object value(int field) {
        return values[field];
    }

    /** What is also set, if and only if the row changes. */
    public List<FieldValue> stamps() {
        return stamps;
    }

    /** The counters that go up by one if the row changes. A null one becomes 0. */
    public BitSet increments() {
        return increments;
    }

    /** The values that the stored row must have, or else the input is stale. */
    public List<FieldValue> guards() {
        return guards;
    }

    /** Whether it may change the row. */
    boolean asksChange() {
        return touches || !sets.isEmpty();
    }

    public boolean asksNothing() {
        return sets.isEmpty() && guards.isEmpty();
    }
}
