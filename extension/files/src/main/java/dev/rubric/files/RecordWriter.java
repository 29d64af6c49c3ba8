package dev.rubric.files;

import dev.rubric.FieldDescriptor;
import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.files.internal.grid.HeaderIndex;
import dev.rubric.files.internal.sink.RecordRows;
import dev.rubric.files.internal.sink.RowSink;
import dev.rubric.internal.bridge.IncludedRelation;
import dev.rubric.internal.bridge.PlainRows;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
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
    private final Schema schema;
    private final List<String> fields;
    private final List<IncludedRelation> included;
    private final RowSink sink;
    private boolean closed;

    private RecordWriter(Schema schema, List<String> fields, List<IncludedRelation> included, RowSink sink) {
        this.schema = schema;
        this.fields = fields;
        this.included = included;
        this.sink = sink;
    }

    /** Starts a file with a column for each field. The stream stays the caller's to close. */
    public static RecordWriter open(Schema schema, FileFormat format, OutputStream out) {
        return open(schema, format, out, List.of());
    }

    /**
     * Starts a JSON or JSON Lines file in which each record holds its related records. A child lacks the fields that
     * refer to its parent, and a {@code through} relation is a list of keys.
     *
     * @param includes relations or paths such as {@code lines.parts}; include them in the query too
     * @throws IllegalArgumentException if a relation is unknown, or the format is one of cells
     */
    public static RecordWriter open(Schema schema, FileFormat format, OutputStream out, List<String> includes) {
        List<IncludedRelation> included = IncludedRelation.parse(schema.descriptor(), includes);
        if (!included.isEmpty() && format != FileFormat.JSON && format != FileFormat.JSONL) {
            throw new IllegalArgumentException(format + " has one flat row for each record, so it cannot include `"
                    + included.get(0).relation().name() + "`; write JSON or JSON Lines, or export "
                    + included.get(0).relation().target().name() + " on its own");
        }
        List<FieldDescriptor> fields = HeaderIndex.fieldsOf(schema.descriptor());
        List<String> names = fields.stream().map(FieldDescriptor::name).toList();
        try {
            return new RecordWriter(
                    schema, names, included, FormatChoice.sink(format, out, schema.name(), names, fields));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes the record's fields, and the relations that were named at the start. */
    public void write(SchemaRecord record) {
        if (closed) {
            throw new IllegalStateException("This writer is closed");
        }
        @Nullable Object[] values = included.isEmpty() ? PlainRows.values(schema, record) : null;
        try {
            if (values != null) {
                sink.write(values);
            } else {
                sink.write(RecordRows.of(record, fields, included));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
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
