package dev.rubric.files.internal.cell;

import dev.rubric.internal.bridge.SpecialValues;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** In a JSON file {@code null} means no value, so a row lists the fields that hold JSON's own null under one more key. */
public final class JsonNulls {
    public static final String KEY = "$jsonNull";

    private JsonNulls() {}

    /** The row itself if it has none. */
    public static Map<String, @Nullable Object> listedIn(Map<String, @Nullable Object> row) {
        for (Object value : row.values()) {
            if (SpecialValues.isJsonNull(value)) {
                List<String> fields = row.keySet().stream()
                        .filter(field -> SpecialValues.isJsonNull(row.get(field)))
                        .toList();
                Map<String, @Nullable Object> marked = new LinkedHashMap<>(row);
                marked.put(KEY, fields);
                return marked;
            }
        }
        return row;
    }
}
