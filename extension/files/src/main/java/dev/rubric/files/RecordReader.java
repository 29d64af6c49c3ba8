package dev.rubric.files;

import static java.util.Objects.requireNonNull;

import dev.rubric.Schema;
import dev.rubric.SchemaDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.ValidationError;
import dev.rubric.files.internal.grid.HeaderIndex;
import dev.rubric.files.internal.input.FilePass;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.files.internal.input.LineIndex;
import dev.rubric.files.internal.source.ClockChanges;
import dev.rubric.files.internal.source.RawRecord;
import dev.rubric.files.internal.source.RecordSource;
import dev.rubric.internal.bridge.RecordAccess;
import dev.rubric.internal.bridge.ValueReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Streams the records of a CSV, TSV, JSON, JSON Lines or xlsx file, of any size.
 *
 * <pre>{@code
 * try (RecordReader reader = RecordReader.open(customer, Path.of("customers.csv"))) {
 *     try {
 *         customers.upsert(reader, "email");
 *     } catch (InvalidRecordException refused) {
 *         refused.errors().forEach(error -> show(reader.line(error.row()), error.message()));
 *     }
 * }
 * }</pre>
 *
 * The encoding, the delimiter, the header and each column's spelling of numbers and dates are found from the file. A
 * bad row is a record that fails validation. What would take a guess is an {@link UnreadableFileException}, from
 * {@code open} or from the iterator, and a failure to read is an {@link UncheckedIOException}.
 *
 * <p>In JSON, a record may hold the children of its owned relations. The records are not yet validated. Each {@link #iterator} reads the file anew. A reader is for one thread.
 */
public final class RecordReader implements Iterable<SchemaRecord>, AutoCloseable {
    private final Schema schema;
    private final InputFile input;
    private final HeaderIndex headers;
    private final RecordSource source;
    private final ClockChanges clockChanges;
    private final LineIndex lines = new LineIndex();
    private final Deque<Closeable> resources = new ArrayDeque<>();
    private final long size;
    /** Whether the values go to the schema by position, with no map between. */
    private final boolean takesRows;

    private boolean hasUnreadRows;

    private RecordReader(Schema schema, Path path, String name, ReadOptions options) throws IOException {
        this.schema = schema;
        this.input =
                new InputFile(path, name, options.settings(), new ValueReader(schema), UnreadableFileException::new);
        this.headers = new HeaderIndex(schema.descriptor(), input.options());
        this.clockChanges = new ClockChanges(input, headers.fields());
        this.takesRows = !input.options().fromRequest() && schema.descriptor().kind() != SchemaDescriptor.Kind.UNION;
        if (input.options().asStored() && !takesRows) {
            throw new IllegalArgumentException(schema.name()
                    + " is a union, which has no table; read it without --as-stored (ReadOptions.asStored)");
        }
        this.size = Files.size(path);
        this.source = FormatChoice.source(input, schema.descriptor(), headers);
        resources.push(source);
    }

    public static RecordReader open(Schema schema, Path file) {
        return open(schema, file, ReadOptions.defaults());
    }

    public static RecordReader open(Schema schema, Path file, ReadOptions options) {
        try {
            if (Files.isRegularFile(file) || Files.isDirectory(file)) {
                return new RecordReader(schema, file, file.toString(), options);
            }
            try (InputStream pipe = Files.newInputStream(file)) {
                return open(schema, pipe, file.toString(), options);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static RecordReader open(Schema schema, InputStream content, String fileName) {
        return open(schema, content, fileName, ReadOptions.defaults());
    }

    /**
     * Reads a stream to its end, into a temporary file that {@link #close} deletes. The stream is left open.
     *
     * @param fileName for messages, and for the format that its extension names; it is never used as a path
     */
    public static RecordReader open(Schema schema, InputStream content, String fileName, ReadOptions options) {
        try {
            Path copy = Files.createTempFile("rubric-", ".upload");
            try {
                try (OutputStream out = Files.newOutputStream(copy)) {
                    content.transferTo(out);
                }
                RecordReader reader = new RecordReader(schema, copy, fileName, options);
                reader.resources.addLast(() -> Files.deleteIfExists(copy));
                return reader;
            } catch (IOException | RuntimeException failure) {
                Files.deleteIfExists(copy);
                throw failure;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public Iterator<SchemaRecord> iterator() {
        try {
            FilePass<RawRecord> pass = clockChanges.settling(source.open(false));
            resources.push(pass);
            return new RecordIterator(pass);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The line, from 1, on which a row that has been read starts. Rows count from 0, as in {@link ValidationError#row}. */
    public long line(int row) {
        return lines.line(row);
    }

    /** The fields that the file has columns for. For JSON, those that have been seen so far. */
    public List<String> fields() {
        return source.fields();
    }

    /** What was ignored or assumed, in sentences for whoever supplied the file. It is complete after a whole pass. */
    public List<String> warnings() {
        return input.warnings();
    }

    /** The share of the file that the present pass has read, from 0 to 1. It stays 0 for a workbook. */
    public double progress() {
        return size == 0 ? 1 : Math.min(1, (double) input.position() / size);
    }

    /** After a whole pass, starts a file of the rows that were refused. The stream stays the caller's to close. */
    public RejectWriter rejects(FileFormat format, OutputStream out) {
        try {
            return new RejectWriter(input, source, clockChanges, headers, hasUnreadRows, format, out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        try {
            while (!resources.isEmpty()) {
                resources.pop().close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private SchemaRecord record(RawRecord raw) {
        if (raw.unread() != null) {
            hasUnreadRows = true;
            return RecordAccess.adopt(schema, raw.unread());
        } else if (input.options().asStored()) {
            SchemaRecord row = RecordAccess.fromStoredRow(schema, raw.values(), raw.given());
            return raw.branches().isEmpty() ? row : RecordAccess.withChildren(row, raw.byName(headers), true);
        } else if (takesRows && raw.branches().isEmpty()) {
            return RecordAccess.fromRow(schema, raw.values(), raw.given());
        }
        Map<String, @Nullable Object> values = raw.byName(headers);
        return input.options().fromRequest() ? schema.recordFromRequest(values) : schema.record(values);
    }

    private final class RecordIterator implements Iterator<SchemaRecord> {
        private final FilePass<RawRecord> pass;
        private @Nullable RawRecord ahead;
        private boolean ended;
        private int row;

        RecordIterator(FilePass<RawRecord> pass) {
            this.pass = pass;
        }

        @Override
        public boolean hasNext() {
            try {
                if (ahead == null && !ended) {
                    ahead = pass.next();
                    ended = ahead == null;
                    if (ended && resources.remove(pass)) {
                        pass.close();
                        if (row > 0) {
                            // JSON shows its keys only as it is read.
                            headers.requireMapsUsed(input, 0, source.ignored());
                        }
                    }
                }
                return !ended;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public SchemaRecord next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            RawRecord raw = requireNonNull(ahead);
            ahead = null;
            lines.add(row++, raw.line());
            return record(raw);
        }
    }
}
