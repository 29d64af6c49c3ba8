package dev.rubric.jackson;

import dev.rubric.TypedRecord;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.xml.XmlNames;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;

/** Writes a record to an XML mapper, which takes neither any key as a name nor a list within a list. */
final class XmlSerializer extends ValueSerializer<Object> {
    @Override
    public void serialize(Object value, JsonGenerator out, SerializationContext context) {
        context.writeValue(out, fitted(value instanceof TypedRecord<?> typed ? typed.record() : value));
    }

    private static @Nullable Object fitted(@Nullable Object value) {
        Object shown = value instanceof Json.Viewed viewed ? viewed.jsonView() : value;
        if (shown instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> named = new LinkedHashMap<>();
            map.forEach((key, entry) -> named.put(XmlNames.of(String.valueOf(key)), fitted(entry)));
            return named;
        } else if (shown instanceof List<?> items) {
            return items.stream()
                    .map(item -> fitted(item instanceof List ? Map.of(XmlNames.ITEM, item) : item))
                    .toList();
        }
        return shown;
    }
}
