package dev.rubric.jackson;

import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.internal.engine.SerialForm;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonToken;
import tools.jackson.core.type.WritableTypeId;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;

/** Writes a record, a table or a typed class as an object whose one property is its serialized form. */
final class StateSerializer extends ValueSerializer<Object> {
    /** No field can have this name. */
    static final String PROPERTY = "rubric.record";

    @Override
    public void serialize(Object value, JsonGenerator out, SerializationContext context) {
        out.writeStartObject(value);
        writeState(value, out);
        out.writeEndObject();
    }

    @Override
    public void serializeWithType(Object value, JsonGenerator out, SerializationContext context, TypeSerializer types) {
        // What is stored names the public type, which outlasts a release.
        Class<?> type = value instanceof SchemaRecord
                ? SchemaRecord.class
                : value instanceof RecordTable ? RecordTable.class : value.getClass();
        WritableTypeId id = types.writeTypePrefix(out, context, types.typeId(value, type, JsonToken.START_OBJECT));
        writeState(value, out);
        types.writeTypeSuffix(out, context, id);
    }

    private static void writeState(Object value, JsonGenerator out) {
        out.writeBinaryProperty(
                PROPERTY, SerialForm.write(value instanceof TypedRecord<?> typed ? typed.record() : value));
    }
}
