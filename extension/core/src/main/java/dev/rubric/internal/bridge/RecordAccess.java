package dev.rubric.internal.bridge;

import dev.rubric.InvalidRecordException;
import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.ValidationError;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.Children;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The ways of making and reading records that files, forms and requests need. */
public final class RecordAccess {
    private RecordAccess() {}

    /** The record itself; one that no schema made is an {@link IllegalArgumentException}. */
    public static SchemaRecord requireOwn(SchemaRecord record) {
        return ArrayRecord.of(record);
    }

    /** A record of the schema as it is, and any other input as a new record. */
    public static SchemaRecord adopt(Schema schema, @Nullable Object input) {
        return CompiledSchema.of(schema).adopt(input);
    }

    /** As {@link Schema#record}, from input in the order of the fields, with no map between. Neither array is kept. */
    public static SchemaRecord fromRow(Schema schema, @Nullable Object[] row, boolean[] given) {
        return CompiledSchema.of(schema).recordFromRow(row, given);
    }

    /** As {@link #fromRow}, for the values of an export: no coercer, transform or default runs. */
    public static SchemaRecord fromStoredRow(Schema schema, @Nullable Object[] row, boolean[] given) {
        return CompiledSchema.of(schema).recordAsStored(row, given);
    }

    /** As {@link Schema#recordFromRequest}, from any parsed body. */
    public static SchemaRecord fromRequest(Schema schema, @Nullable Object body) {
        return CompiledSchema.of(schema).request(body);
    }

    /** As {@link #fromRequest}, for what a client changed of a record. Transforms see the rest as the record has it. */
    public static SchemaRecord fromEdit(SchemaRecord edited, Map<String, ?> changes) {
        ArrayRecord own = ArrayRecord.of(edited);
        return own.schema().request(changes, own);
    }

    /** Whether it was read from the database, perhaps with changes since. */
    public static boolean isStored(SchemaRecord record) {
        return ArrayRecord.of(record).isStored();
    }

    /** Whether it was read, or was given this relation by {@code withRelation}. */
    public static boolean canFollow(SchemaRecord record, String relation) {
        ArrayRecord own = ArrayRecord.of(record);
        return own.isStored() || own.canFollow(own.schema().relation(relation));
    }

    /** What it holds for a field, of its base type or one of {@link UncastValues} or {@link SpecialValues}; null if it has no such field. */
    public static @Nullable Object held(SchemaRecord record, String field) {
        ArrayRecord own = ArrayRecord.of(record);
        CompiledField found = own.schema().findField(field);
        return found == null ? null : own.slot(found.index());
    }

    /** The record with the children that the input has for its owned relations, not validated. */
    public static SchemaRecord withChildren(SchemaRecord record, Map<String, ?> input, boolean asStored) {
        return ArrayRecord.of(record).withChildren(input, asStored);
    }

    /** The children, or the links, that it was given for an owned relation; null if it was given none. */
    public static @Nullable List<SchemaRecord> children(SchemaRecord record, String relation) {
        Children given = ArrayRecord.of(record).children(relation);
        return given == null ? null : List.copyOf(given.records());
    }

    /** As {@link SchemaRecord#update}, not validated. */
    public static SchemaRecord merge(SchemaRecord record, Map<String, ?> changes) {
        return ArrayRecord.of(record).merge(changes);
    }

    /** Validates it on this thread, waiting for any asynchronous rule. */
    public static SchemaRecord validateNow(SchemaRecord record, boolean suppliedOnly) {
        return ArrayRecord.of(record).validateTreeNow(suppliedOnly);
    }

    /** The record if it has no error, else an {@link InvalidRecordException}. */
    public static SchemaRecord orThrow(SchemaRecord record) {
        return ArrayRecord.of(record).orThrow();
    }

    /** Its errors, as those of a row of a table. */
    public static List<ValidationError> errorsAtRow(SchemaRecord record, int row) {
        return ArrayRecord.of(record).fieldErrors().stream()
                .<ValidationError>map(error -> error.atRow(row))
                .toList();
    }
}
