package dev.rubric.internal.engine;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The data of a record: for each field of its schema, a value and how it came there. Neither array is ever changed,
 * so records share them freely.
 */
@SuppressWarnings("ArrayRecordComponent")
record FieldSlots(@Nullable Object[] values, byte[] presence, List<Children> children) {
    /** Absent, and not asked for, since the record's parent is to give it. */
    static final byte INHERITED = -1;

    static final byte ABSENT = 0;
    static final byte DEFAULTED = 1;
    static final byte SUPPLIED = 2;
    /** Supplied, as the version in a client's request. */
    static final byte REQUESTED = 3;
    /** Supplied as null or blank, so that it holds the field's default. */
    static final byte RESET = 4;

    /** Supplied by an import as stored, so that it need keep the rules only if it changes the row. */
    static final byte AS_STORED = 5;

    FieldSlots(@Nullable Object[] values, byte[] presence) {
        this(values, presence, List.of());
    }

    static FieldSlots empty(int size) {
        return new FieldSlots(new Object[size], new byte[size]);
    }

    FieldSlots copy() {
        return new FieldSlots(values.clone(), presence.clone(), children);
    }

    /** With these in place of any children of the same relations. */
    FieldSlots with(List<Children> given) {
        if (given.isEmpty()) {
            return this;
        }
        List<Children> all = new ArrayList<>(given);
        children.stream()
                .filter(old -> given.stream().noneMatch(one -> one.name().equals(old.name())))
                .forEach(all::add);
        return new FieldSlots(values, presence, List.copyOf(all));
    }

    /** Only while it is being filled. */
    void set(int index, @Nullable Object value, byte how) {
        values[index] = value;
        presence[index] = how;
    }
}
