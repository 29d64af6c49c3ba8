package dev.rubric.jpa.internal.bulk;

import dev.rubric.SchemaRecord;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.FieldError;
import dev.rubric.jpa.internal.jdbc.Codec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row of input, validated.
 *
 * @param values of every field, with the defaults that a new row would get
 * @param presence for each field, {@link #ABSENT}, {@link #AS_READ} or {@link #SUPPLIED}
 * @param faults what is wrong with the fields that it has
 * @param faultsIfNew what is wrong with it as a whole record
 */
@SuppressWarnings("ArrayRecordComponent")
record Row(
        int index, @Nullable Object[] values, byte[] presence, List<FieldError> faults, List<FieldError> faultsIfNew) {
    static final byte ABSENT = 0;
    /** In a record that was read from the database, and not changed since. */
    static final byte AS_READ = 1;

    static final byte SUPPLIED = 2;

    boolean has(int field) {
        return presence[field] != ABSENT;
    }

    boolean isWhole() {
        return faults.isEmpty() && faultsIfNew.isEmpty();
    }

    Row refused(List<FieldError> errors) {
        return new Row(index, values, presence, errors, errors);
    }

    long weight() {
        return 64 + Codec.weight(values) + 128L * (faults.size() + faultsIfNew.size());
    }

    /** As its caller gave it, with its faults. */
    SchemaRecord toRecord(CompiledSchema schema) {
        boolean[] given = new boolean[presence.length];
        for (int field = 0; field < given.length; field++) {
            given[field] = has(field);
        }
        // By way of a record, so that no coercer runs a second time.
        return schema.record(schema.storedPart(values, given, null)).withErrors(faults);
    }
}
