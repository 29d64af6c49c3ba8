package dev.rubric.files;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.ValidationError;
import dev.rubric.files.internal.cell.CutDigits;
import dev.rubric.files.internal.grid.HeaderIndex;
import dev.rubric.files.internal.grid.RejectColumns;
import dev.rubric.files.internal.input.FilePass;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.files.internal.sink.RowSink;
import dev.rubric.files.internal.source.ClockChanges;
import dev.rubric.files.internal.source.RawRecord;
import dev.rubric.files.internal.source.RecordSource;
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
 * Writes the refused rows of a {@link RecordReader}'s file, as a file to fix and import again.
 *
 * <p>Each row has its own columns, unknown ones included, then {@code _line} and {@code _errors}, which a reader passes
 * over. Numbers and dates are made canonical, since a few rows may no longer show their column's spelling. No coercer
 * or default has touched the values.
 */
public final class RejectWriter implements AutoCloseable {

    private final InputFile input;
    private final HeaderIndex headers;
    private final List<String> fields;
    private final boolean losesAbsence;
    private final RowSink sink;
    private final FilePass<RawRecord> pass;
    private int nextRow;
    private boolean closed;

    RejectWriter(
            InputFile input,
            RecordSource source,
            ClockChanges clockChanges,
            HeaderIndex headers,
            boolean hasUnreadRows,
            FileFormat format,
            OutputStream out)
            throws IOException {
        this.input = input;
        this.headers = headers;
        this.fields = source.fields();
        this.losesAbsence = format != FileFormat.JSON && format != FileFormat.JSONL;
        List<String> columns = new ArrayList<>(fields);
        source.ignored().forEach(header -> columns.add(ignoredName(header)));
        columns.addAll(
                hasUnreadRows
                        ? List.of(RejectColumns.LINE, RejectColumns.ERRORS, RejectColumns.UNREAD)
                        : List.of(RejectColumns.LINE, RejectColumns.ERRORS));
        this.sink = FormatChoice.sink(format, out, "Rejects", columns, headers.fields());
        this.pass = clockChanges.settling(source.open(true));
    }

    /** Writes one row, numbered from 0. Rows must come in ascending order, as a bulk write delivers them. */
    public void write(int row, List<? extends ValidationError> errors) {
        if (row < nextRow) {
            throw new IllegalArgumentException("Row " + row + " is out of order; write rejects in ascending order");
        }
        try {
            RawRecord raw;
            do {
                raw = pass.next();
                if (raw == null) {
                    throw new IllegalArgumentException(input.name() + " has no row " + row + "; it has " + nextRow);
                }
            } while (nextRow++ < row);
            if (losesAbsence && !raw.branches().isEmpty()) {
                throw new IllegalArgumentException(
                        "The rejected row on line " + raw.line() + " of " + input.name()
                                + " has children, which CSV, TSV and xlsx cannot hold; write the rejects to a .jsonl or .json file");
            }
            Map<String, @Nullable Object> values = values(raw, errors);
            if (losesAbsence && raw.unread() == null && !values.keySet().containsAll(fields)) {
                input.warn(
                        "among the rejects, a key that a row lacked is now a blank cell, which clears a stored value; a .jsonl file of rejects keeps the difference");
            }
            sink.write(values);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Map<String, @Nullable Object> values(RawRecord raw, List<? extends ValidationError> errors) {
        Map<String, @Nullable Object> values = raw.byName(headers);
        // JSON has no guard by which to tell such text from text that is meant.
        if (!losesAbsence && values.values().stream().anyMatch(value -> value != null && CutDigits.isRefusal(value))) {
            values.put(RejectColumns.UNREAD, "cut digits");
        }
        raw.branches().forEach((relation, branch) -> {
            values.put(relation.name(), branch.given());
            // These children were never parsed, and the null in their place must not remove the stored ones.
            if (UncastValues.isUncast(branch.given())) {
                values.put(RejectColumns.UNREAD, "copy `" + relation.name() + "` from line " + raw.line());
            }
        });
        raw.ignored().forEach((header, value) -> values.put(ignoredName(header), value));
        values.put(RejectColumns.LINE, raw.line());
        values.put(
                RejectColumns.ERRORS,
                errors.stream()
                        .map(error -> (error.field() + " " + error.code()).strip() + ": " + error.message())
                        .collect(Collectors.joining("; ")));
        if (raw.unread() != null) {
            values.put(
                    RejectColumns.UNREAD, requireNonNullElse(UncastValues.given(raw.unread()), "line " + raw.line()));
        }
        return values;
    }

    /** A column whose field a map gave to another must not be taken for that field here. */
    private String ignoredName(String header) {
        return headers.declaredPlace(header) < 0 ? header : header + " (ignored)";
    }

    /** Ends the file and flushes the stream. */
    @Override
    public void close() {
        try (pass) {
            if (!closed) {
                closed = true;
                sink.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
