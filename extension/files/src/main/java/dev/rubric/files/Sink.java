package dev.rubric.files;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.internal.value.Values;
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
            FileFormat format, OutputStream out, String title, List<String> columns, List<CompiledField> fields)
            throws IOException {
        Set<String> json = fields.stream()
                .filter(field -> field.model().value().stored().isJson())
                .map(CompiledField::name)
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
        if (value instanceof UncastValue uncast) {
            return uncast.given() == null ? "(unreadable)" : text(uncast.given(), false, guard);
        } else if (json || value instanceof Map || value instanceof Collection) {
            return Json.write(value);
        } else if (value instanceof Number) {
            return value instanceof Long ? value.toString() : Json.write(value);
        }
        return guard.add(Values.text(value));
    }
}
