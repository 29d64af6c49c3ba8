package dev.rubric.internal.bridge;

import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.SpecialValue;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.internal.value.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lets a file take a record's values by position, with no map between. */
public final class PlainRows {
    private PlainRows() {}

    /** In the order of the fields. Null if the record is of another schema, lacks a field, or holds a stand-in. */
    public static @Nullable Object @Nullable [] values(Schema schema, SchemaRecord record) {
        if (!(record instanceof ArrayRecord own) || !own.schema().equals(schema) || own.unreadable()) {
            return null;
        }
        @Nullable Object[] values = new Object[own.schema().compiledFields().size()];
        for (int i = 0; i < values.length; i++) {
            Object value = own.slot(i);
            if (!own.isPresent(i) || value instanceof SpecialValue || value instanceof UncastValue) {
                return null;
            }
            values[i] = value;
        }
        return values;
    }

    /** A quick test that a value is neither a container nor a stand-in. Bytes fail it too. */
    public static boolean isScalar(Object value) {
        return Values.isPlainScalar(value);
    }

    /** The canonical JSON of an object with these keys and values. */
    public static String json(List<String> keys, @Nullable Object[] values) {
        return Json.write(keys, values);
    }
}
