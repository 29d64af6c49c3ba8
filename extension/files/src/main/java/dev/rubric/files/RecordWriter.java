package dev.rubric.files;

import dev.rubric.FieldDescriptor;
import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.files.internal.grid.HeaderIndex;
import dev.rubric.files.internal.sink.RowSink;
import dev.rubric.internal.bridge.RecordAccess;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.internal.bridge.SpecialValues;
import dev.rubric.internal.bridge.UncastValues;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Streams records to a file that {@link RecordReader} reads back to the same values.
 *
 * <pre>{@code
 * try (RecordWriter writer = RecordWriter.open(customer, FileFormat.CSV, out)) {
 *     records.forEach(writer::write);
 * }
 * }</pre>
 *
 * In CSV and TSV, text that a spreadsheet would run as a formula gets an apostrophe before it. A failure to write, or
 * a value or a count of rows that a sheet cannot hold, is an {@link UncheckedIOException}.
 */
public final class RecordWriter implements AutoCloseable {
    private final List<String> fields;
    private final RowSink sink;
    private boolean closed;

    private RecordWriter(List<String> fields, RowSink sink) {
        this.fields = fields;
        this.sink = sink;
    }

    /** Starts a file with a column for each field. The stream stays the caller's to close. */
    public static RecordWriter open(Schema schema, FileFormat format, OutputStream out) {
        List<FieldDescriptor> fields = HeaderIndex.fieldsOf(schema.descriptor());
        List<String> names = fields.stream().map(FieldDescriptor::name).toList();
        try {
            return new RecordWriter(names, FormatChoice.sink(format, out, schema.name(), names, fields));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes the record's fields, and none of its relations. */
    public void write(SchemaRecord record) {
        if (closed) {
            throw new IllegalStateException("This writer is closed");
        }
        Map<String, @Nullable Object> row = new LinkedHashMap<>();
        for (String field : fields) {
            if (record.containsKey(field)) {
                // What `get` gives may be a stand-in, or an object of the application's.
                Object held = RecordAccess.held(record, field);
                // JSON that Java cannot hold would come back as a string, so `get` is left to refuse it.
                boolean unwritable =
                        SpecialValues.isSpecial(held) && !SpecialValues.isJsonNull(held) && isJsonColumn(record, field);
                row.put(field, held == null || unwritable ? record.get(field) : UncastValues.given(held));
            }
        }
        try {
            sink.write(row);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean isJsonColumn(SchemaRecord record, String name) {
        FieldDescriptor field = record.schema().descriptor().field(name);
        return field.baseType().isJson() && !SchemaAccess.isArray(field);
    }

    /** Ends the file and flushes the stream. */
    @Override
    public void close() {
        try {
            if (!closed) {
                closed = true;
                sink.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
