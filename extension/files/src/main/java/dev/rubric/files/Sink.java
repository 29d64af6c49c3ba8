package dev.rubric.files;

import dev.rubric.FieldDescriptor;
import dev.rubric.internal.bridge.CanonicalValues;
import dev.rubric.internal.bridge.UncastValues;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes rows in one format. Closing it ends the file and leaves the stream open. */
interface Sink extends Closeable {
    void write(Map<String, @Nullable Object> row) throws IOException;

    /**
     * Starts a file.
     *
     * @param fields says which columns hold JSON
     */
    static Sink open(
            FileFormat format, OutputStream out, String title, List<String> columns, List<FieldDescriptor> fields)
            throws IOException {
        Set<String> json = fields.stream()
                .filter(field -> field.baseType().isJson())
                .map(FieldDescriptor::name)
                .collect(Collectors.toSet());
        return switch (format) {
            case CSV -> new CsvSink(out, ',', columns, json);
            case TSV -> new CsvSink(out, '\t', columns, json);
            case JSON, JSONL -> new JsonSink(out, format == FileFormat.JSON);
            case XLSX -> new SheetSink(out, title, columns, json);
        };
    }

    /** The text of a cell that is not null. */
    static String text(Object value, boolean json, Guard guard) {
        if (UncastValues.isUncast(value)) {
            Object given = UncastValues.given(value);
            return given == null ? "(unreadable)" : text(given, false, guard);
        } else if (json || value instanceof Map || value instanceof Collection) {
            return CanonicalValues.json(value);
        } else if (value instanceof Number) {
            return value instanceof Long ? value.toString() : CanonicalValues.json(value);
        }
        return guard.add(CanonicalValues.text(value));
    }
}
