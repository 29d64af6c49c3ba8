package dev.rubric.files;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.ValidationError;
import dev.rubric.internal.bridge.UncastValues;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes the refused rows of a {@link RecordReader}'s file, as a file to mend and import again.
 *
 * <p>Each row has its own columns, unknown ones included, then {@code _line} and {@code _errors}, which a reader passes
 * over. Numbers and dates are made canonical, since a few rows may no longer show their column's spelling. No coercer
 * or default has touched the values.
 */
public final class RejectWriter implements AutoCloseable {
    /** Holds the text of a row that could not be read. Until it is cleared, the row stays refused. */
    static final String UNREAD = "_unread";

    private static final String LINE = "_line";
    private static final String ERRORS = "_errors";

    private final Input input;
    private final Headers headers;
    private final List<String> fields;
    private final boolean losesAbsence;
    private final Sink sink;
    private final Cursor<Entry> cursor;
    private int nextRow;
    private boolean closed;

    RejectWriter(
            Input input, Entries entries, Headers headers, boolean hasUnreadRows, FileFormat format, OutputStream out)
            throws IOException {
        this.input = input;
        this.headers = headers;
        this.fields = entries.fields();
        this.losesAbsence = format != FileFormat.JSON && format != FileFormat.JSONL;
        List<String> columns = new ArrayList<>(fields);
        columns.addAll(entries.ignored());
        columns.addAll(hasUnreadRows ? List.of(LINE, ERRORS, UNREAD) : List.of(LINE, ERRORS));
        this.sink = Sink.open(format, out, "Rejects", columns, headers.fields());
        this.cursor = entries.open(true);
    }

    static boolean isOwnColumn(String header) {
        return header.equals(LINE) || header.equals(ERRORS) || header.equals(UNREAD);
    }

    static Object stillUnread(Object source) {
        return Entry.unread(
                source, "This row could not be read before; put its values in their columns, and clear " + UNREAD);
    }

    /** Writes one row, numbered from 0. Rows must come in ascending order, as a bulk write delivers them. */
    public void write(int row, List<? extends ValidationError> errors) {
        if (row < nextRow) {
            throw new IllegalArgumentException("Row " + row + " is out of order; write rejects in ascending order");
        }
        try {
            Entry entry;
            do {
                entry = cursor.next();
                if (entry == null) {
                    throw new IllegalArgumentException(input.name() + " has no row " + row + "; it has " + nextRow);
                }
            } while (nextRow++ < row);
            Map<String, @Nullable Object> values = values(entry, errors);
            if (losesAbsence && entry.unread() == null && !values.keySet().containsAll(fields)) {
                input.warn(
                        "among the rejects, a key that a row lacked is now a blank cell, which clears a stored value; a .jsonl file of rejects keeps the difference");
            }
            sink.write(values);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Map<String, @Nullable Object> values(Entry entry, List<? extends ValidationError> errors) {
        Map<String, @Nullable Object> values = entry.byName(headers);
        values.putAll(entry.ignored());
        values.put(LINE, entry.line());
        values.put(
                ERRORS,
                errors.stream()
                        .map(error -> (error.field() + " " + error.code()).strip() + ": " + error.message())
                        .collect(Collectors.joining("; ")));
        if (entry.unread() != null) {
            values.put(UNREAD, requireNonNullElse(UncastValues.given(entry.unread()), "line " + entry.line()));
        }
        return values;
    }

    /** Ends the file and flushes the stream. */
    @Override
    public void close() {
        try (cursor) {
            if (!closed) {
                closed = true;
                sink.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
