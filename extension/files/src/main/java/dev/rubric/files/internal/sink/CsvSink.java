package dev.rubric.files.internal.sink;

import dev.rubric.files.internal.cell.FormulaGuard;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Delimited text in UTF-8. Most cells are ASCII and need no quotes, and those are checked and copied in one pass. */
public final class CsvSink implements RowSink {
    /** A spreadsheet may split at another delimiter than ours, which would start a new cell past the guard. */
    private static final String QUOTED = "\",;\t\r\n";

    /** A bit for each of those characters, which all come before the 64th. */
    private static final long QUOTED_BITS =
            QUOTED.chars().mapToLong(c -> 1L << c).sum();

    private final OutputStream out;
    private final byte delimiter;
    private final List<String> columns;
    private final boolean[] json;
    private final byte[] buffer = new byte[32 << 10];
    private int length;

    public CsvSink(OutputStream out, char delimiter, List<String> columns, boolean[] json) throws IOException {
        this.out = out;
        this.delimiter = (byte) delimiter;
        this.columns = columns;
        this.json = json.clone();
        for (int i = 0; i < json.length; i++) {
            addCell(i, FormulaGuard.TEXT_FILE.add(columns.get(i)));
        }
    }

    @Override
    public void write(Map<String, @Nullable Object> row) throws IOException {
        write(columns.stream().map(row::get).toArray());
    }

    @Override
    public void write(@Nullable Object[] values) throws IOException {
        String[] cells = new String[values.length];
        for (int i = 0; i < cells.length; i++) {
            Object value = values[i];
            cells[i] = value == null ? "" : RowSink.text(value, json[i], FormulaGuard.TEXT_FILE);
        }
        for (int i = 0; i < cells.length; i++) {
            addCell(i, cells[i]);
        }
    }

    private void addCell(int column, String text) throws IOException {
        if (text.length() >= buffer.length - length) {
            drain();
        }
        // Some readers skip a line that starts as a comment does.
        boolean likeComment = column == 0 && text.startsWith("#");
        if (likeComment || text.length() >= buffer.length || !addPlain(text)) {
            boolean quoted = likeComment || needsQuotes(text);
            add((quoted ? '"' + text.replace("\"", "\"\"") + '"' : text).getBytes(StandardCharsets.UTF_8));
        }
        buffer[length++] = column == json.length - 1 ? (byte) '\n' : delimiter;
    }

    /** Adds nothing unless the text is ASCII and needs no quotes. */
    private boolean addPlain(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c >= 0x80 || isQuoted(c)) {
                return false;
            }
            buffer[length + i] = (byte) c;
        }
        length += text.length();
        return true;
    }

    private static boolean needsQuotes(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (isQuoted(text.charAt(i))) {
                return true;
            }
        }
        return false;
    }

    private static boolean isQuoted(char c) {
        return (QUOTED_BITS >>> c & 1) != 0 && c < Long.SIZE;
    }

    /** It leaves room for a delimiter. */
    private void add(byte[] bytes) throws IOException {
        if (bytes.length < buffer.length - length) {
            System.arraycopy(bytes, 0, buffer, length, bytes.length);
            length += bytes.length;
        } else {
            drain();
            out.write(bytes);
        }
    }

    private void drain() throws IOException {
        out.write(buffer, 0, length);
        length = 0;
    }

    @Override
    public void close() throws IOException {
        drain();
        out.flush();
    }
}
