package dev.rubric.jackson;

import dev.rubric.InvalidRecordException;
import dev.rubric.RecordTable;
import dev.rubric.Schema;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.engine.ListTable;
import dev.rubric.internal.engine.SerialForm;
import dev.rubric.internal.engine.WrittenJson;
import dev.rubric.internal.syntax.Limits;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.ValueBudget;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.jsontype.TypeDeserializer;

/** Reads a record, a table or a typed class. */
final class RecordDeserializer extends ValueDeserializer<Object> {
    private static final int MOST_ERRORS = 1000;

    private final Class<?> type;
    private final CompiledSchemas schemas;
    private final BooleanSupplier isRequest;
    private final boolean takesState;
    private final @Nullable TypedClass typed;
    private final @Nullable Schema schema;

    /** @param named the schema that the property names */
    RecordDeserializer(
            Class<?> type,
            CompiledSchemas schemas,
            BooleanSupplier isRequest,
            boolean takesState,
            @Nullable Schema named) {
        this.type = type;
        this.schemas = schemas;
        this.isRequest = isRequest;
        this.takesState = takesState;
        this.typed = TypedClass.of(type);
        this.schema = (named != null || typed == null) ? named : typed.schemaIn(schemas);
    }

    @Override
    public Class<?> handledType() {
        return type;
    }

    @Override
    public ValueDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty property) {
        RecordOf named = property == null ? null : property.getAnnotation(RecordOf.class);
        return named == null
                ? this
                : new RecordDeserializer(type, schemas, isRequest, takesState, schemas.get(named.value()));
    }

    @Override
    public Object deserializeWithType(JsonParser parser, DeserializationContext context, TypeDeserializer types) {
        return types.deserializeTypedFromAny(parser, context);
    }

    @Override
    public Object deserialize(JsonParser parser, DeserializationContext context) {
        boolean request = isRequest(context);
        boolean isTable = RecordTable.class.isAssignableFrom(type);
        try {
            if (isTable && parser.isExpectedStartArrayToken()) {
                return table(schema(context), parser, request);
            }
            // After a type id the parser is already within the object.
            boolean isObject = parser.hasToken(JsonToken.START_OBJECT);
            JsonToken first = isObject ? parser.nextToken() : parser.currentToken();
            if (first == JsonToken.PROPERTY_NAME && parser.currentName().equals(StateSerializer.PROPERTY)) {
                return state(parser, request, isTable);
            } else if (isTable || (first != JsonToken.PROPERTY_NAME && first != JsonToken.END_OBJECT)) {
                throw new IllegalArgumentException("Expected a JSON " + (isTable ? "array" : "object"));
            }
            CompiledSchema own = schema(context);
            ArrayRecord record = record(own, Json.readFields(parser, limits()), request);
            return wrap((request || record.unreadable()) ? record.orThrow() : record);
        } catch (IllegalArgumentException | ValueBudget.Exceeded unreadable) {
            return context.reportInputMismatch(this, "%s", unreadable.getMessage());
        }
    }

    /** Jackson would otherwise answer with the JSON's fields alone. */
    @Override
    public Object deserialize(JsonParser parser, DeserializationContext context, Object toUpdate) {
        return context.reportBadDefinition(
                type,
                "Jackson cannot update a " + type.getSimpleName() + ", which is immutable; call record.update(map),"
                        + " or in a controller use @Input(partial = true)");
    }

    private boolean isRequest(DeserializationContext context) {
        if (context.getAttribute(isRequest) instanceof Boolean known) {
            return known;
        }
        boolean request = isRequest.getAsBoolean();
        context.setAttribute(isRequest, request);
        return request;
    }

    private Limits limits() {
        return schemas.settings().limits();
    }

    private CompiledSchema schema(DeserializationContext context) {
        Schema found = (schema == null && context.getAttribute(Schema.class) instanceof Schema given) ? given : schema;
        if (found == null) {
            return context.reportBadDefinition(
                    type,
                    "The schema of this " + type.getSimpleName() + " is unknown. Put @RecordOf(\"Name\") on the"
                            + " property, or read with withAttribute(Schema.class, schema);"
                            + " for a controller's parameter, use @Input");
        }
        return CompiledSchema.of(found);
    }

    private static ArrayRecord record(CompiledSchema schema, @Nullable Object json, boolean request) {
        return request ? schema.request(json).validateTreeNow(false) : WrittenJson.read(schema, json);
    }

    private RecordTable table(CompiledSchema schema, JsonParser parser, boolean request) {
        List<ArrayRecord> rows = new ArrayList<>();
        int errors = 0;
        while (errors < MOST_ERRORS && parser.nextToken() != JsonToken.END_ARRAY) {
            ArrayRecord row = record(schema, Json.readRow(parser, limits()), request);
            rows.add(row);
            errors += request ? row.fieldErrors().size() : 0;
        }
        RecordTable table = new ListTable(schema, rows);
        if (errors > 0) {
            throw new InvalidRecordException(schema.name(), table.errors());
        }
        return table;
    }

    private Object state(JsonParser parser, boolean request, boolean isTable) {
        if (request || !takesState) {
            throw new IllegalArgumentException(
                    "A serialized record is read only by a trusting mapper that has default typing");
        }
        parser.nextToken();
        Object read = SerialForm.read(parser.getBinaryValue(), schemas);
        if (parser.nextToken() != JsonToken.END_OBJECT || isTable != (read instanceof RecordTable)) {
            throw new IllegalArgumentException("Expected a serialized " + type.getSimpleName() + ", and nothing else");
        }
        return read instanceof ArrayRecord record ? wrap(record) : read;
    }

    private Object wrap(ArrayRecord record) {
        return typed == null ? record : typed.wrap(record);
    }
}
