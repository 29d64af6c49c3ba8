package dev.rubric.jpa.internal.change;

import dev.rubric.SchemaRecord;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.message.FieldError;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One row of input, validated.
 *
 * @param index its place among the rows of its write
 * @param values of every field, with the defaults that a new row would get
 * @param presence for each field, one of the constants here
 * @param faults what is wrong with the fields that it has
 * @param faultsIfNew what is wrong with it as a whole record
 */
@SuppressWarnings("ArrayRecordComponent")
public record RowInput(
        int index, @Nullable Object[] values, byte[] presence, List<FieldError> faults, List<FieldError> faultsIfNew) {
    static final byte ABSENT = 0;

    /** In a record that was read from the database, and not changed since. */
    static final byte AS_READ = 1;

    static final byte SUPPLIED = 2;

    /** Supplied by a client's request, and not by the application's code. */
    static final byte REQUESTED = 3;

    /** Supplied as null or blank, so that it holds the field's default. */
    static final byte RESET = 4;

    /** Supplied as some table held it, so that it answers to the rules only where it is a change. */
    static final byte AS_STORED = 5;

    boolean has(int field) {
        return presence[field] != ABSENT;
    }

    boolean supplies(int field) {
        return presence[field] >= SUPPLIED;
    }

    boolean isAsStored(int field) {
        return presence[field] == AS_STORED;
    }

    /** Whether it comes from a record that was read. */
    boolean wasRead() {
        return IntStream.range(0, presence.length).anyMatch(field -> presence[field] == AS_READ);
    }

    public RowInput withValue(int field, @Nullable Object value) {
        @Nullable Object[] changed = values.clone();
        changed[field] = value;
        return new RowInput(index, changed, presence, faults, faultsIfNew);
    }

    boolean isBlank(int field) {
        return values[field] == null || presence[field] == RESET;
    }

    /** Whether it would be valid as a new row. */
    public boolean isWhole() {
        return faults.isEmpty() && faultsIfNew.isEmpty();
    }

    public RowInput at(int place) {
        return new RowInput(place, values, presence, faults, faultsIfNew);
    }

    /** With errors that no stored row excuses. */
    public RowInput refused(List<FieldError> errors) {
        byte[] plain = presence.clone();
        for (int field = 0; field < plain.length; field++) {
            plain[field] = isAsStored(field) ? SUPPLIED : plain[field];
        }
        return new RowInput(index, values, plain, errors, errors);
    }

    /** About how much heap it takes. */
    public long weight() {
        return 64 + ColumnCodec.weight(values) + 128L * (faults.size() + faultsIfNew.size());
    }

    /** As its caller gave it, showing its faults. */
    public SchemaRecord toRecord(CompiledSchema schema) {
        boolean[] given = new boolean[presence.length];
        for (int field = 0; field < given.length; field++) {
            given[field] = has(field);
        }
        // By way of a record, so that no coercer runs a second time.
        return schema.record(schema.storedPart(values, given, null)).showing(faults);
    }
}
