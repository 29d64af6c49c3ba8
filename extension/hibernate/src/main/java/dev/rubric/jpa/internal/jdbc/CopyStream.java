package dev.rubric.jpa.internal.jdbc;

import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/** One {@code COPY FROM}. The server works on the rows that it has while the next are being made. */
public final class CopyStream implements AutoCloseable {
    private static final int BLOCK = 32 * 1024;

    private final StatementSource source;
    private final String statement;
    private final CopyIn copy;
    private final ColumnCodec[] codecs;
    private final int[] fields;
    private final StringBuilder block = new StringBuilder(BLOCK + BLOCK / 8);

    public CopyStream(SqlRunner sql, String table, List<ColumnCodec> codecs) throws SQLException {
        this.codecs = codecs.toArray(ColumnCodec[]::new);
        this.fields = codecs.stream()
                .mapToInt(codec -> codec.column().field().index())
                .toArray();
        String columns = codecs.stream().map(codec -> codec.column().sql()).collect(Collectors.joining(", "));
        this.source = sql.source();
        this.statement = source.announce("COPY " + table + " (" + columns + ") FROM STDIN");
        this.copy = source.connection().unwrap(PGConnection.class).getCopyAPI().copyIn(statement);
    }

    /** COPY is refused under row-level security, knows nothing of views and rules, and heeds no timeout. */
    public static boolean canFill(SqlRunner sql, String table) throws SQLException {
        String plain =
                "SELECT oid FROM pg_class WHERE oid = ?::regclass AND relkind IN ('r', 'p') AND NOT relhasrules AND NOT row_security_active(oid)";
        return !sql.source().hasTimeout()
                && sql.source().connection().isWrapperFor(PGConnection.class)
                && sql.exists(plain, List.of(table));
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

    /** Waits for the server's verdict, and returns how many rows it stored. */
    public long finish() throws SQLException {
        send();
        return source.execute(statement, copy::endCopy);
    }

    @Override
    public void close() throws SQLException {
        if (copy.isActive()) {
            copy.cancelCopy();
        }
    }
}
