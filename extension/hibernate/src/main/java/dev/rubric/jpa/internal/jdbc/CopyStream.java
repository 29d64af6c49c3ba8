package dev.rubric.jpa.internal.jdbc;

import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/** One {@code COPY FROM}. The server works on the rows that it has while the next are being made. */
public final class CopyStream implements AutoCloseable {
    private static final int BLOCK = 32 * 1024;

    private final CopyIn copy;
    private final Codec[] codecs;
    private final int[] fields;
    private final StringBuilder block = new StringBuilder(BLOCK + BLOCK / 8);

    public CopyStream(Connection connection, String table, List<Codec> codecs) throws SQLException {
        this.codecs = codecs.toArray(Codec[]::new);
        this.fields = codecs.stream()
                .mapToInt(codec -> codec.column().field().index())
                .toArray();
        String columns = codecs.stream().map(codec -> codec.column().sql()).collect(Collectors.joining(", "));
        this.copy = connection
                .unwrap(PGConnection.class)
                .getCopyAPI()
                .copyIn("COPY " + table + " (" + columns + ") FROM STDIN");
    }

    /** Takes the values of all the schema's fields, and sends those of its columns. */
    public void add(@Nullable Object[] values) throws SQLException {
        for (int i = 0; i < fields.length; i++) {
            Object value = values[fields[i]];
            if (value == null) {
                block.append("\\N");
            } else if (value instanceof Long number) {
                block.append(number.longValue());
            } else {
                appendEscaped(codecs[i].text(value));
            }
            block.append(i == fields.length - 1 ? '\n' : '\t');
        }
        if (block.length() >= BLOCK) {
            send();
        }
    }

    private void appendEscaped(String text) {
        int from = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '\\' || c == '\n' || c == '\r' || c == '\t') {
                block.append(text, from, i)
                        .append('\\')
                        .append(c == '\n' ? 'n' : c == '\r' ? 'r' : c == '\t' ? 't' : c);
                from = i + 1;
            }
        }
        block.append(from == 0 ? text : text.substring(from));
    }

    private void send() throws SQLException {
        byte[] bytes = block.toString().getBytes(StandardCharsets.UTF_8);
        block.setLength(0);
        copy.writeToCopy(bytes, 0, bytes.length);
        copy.flushCopy();
    }

    /** Waits for the server's verdict. */
    public void finish() throws SQLException {
        send();
        copy.endCopy();
    }

    @Override
    public void close() throws SQLException {
        if (copy.isActive()) {
            copy.cancelCopy();
        }
    }
}
