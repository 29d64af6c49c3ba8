package dev.rubric.jpa.internal.jdbc;

import java.sql.SQLException;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/** One {@code COPY FROM}. The server works on the rows that it has while the next are being made. */
public final class CopyStream {
    private CopyStream() {}

    /** COPY is refused under row-level security, knows nothing of views and rules, and heeds no timeout. */
    public static boolean canFill(SqlRunner sql, String table) throws SQLException {
        String plain =
                "SELECT oid FROM pg_class WHERE oid = ?::regclass AND relkind IN ('r', 'p') AND NOT relhasrules AND NOT row_security_active(oid)";
        return !sql.source().hasTimeout()
                && sql.source().connection().isWrapperFor(PGConnection.class)
                && sql.exists(plain, List.of(table));
    }

    /** Sends blocks of {@link CopyText}, waits for the server's verdict, and returns how many rows it stored. */
    public static long fill(SqlRunner sql, String table, List<ColumnCodec> codecs, Iterator<byte[]> text)
            throws SQLException {
        return fill(sql, table, codecs, text, () -> {});
    }

    /** Runs {@code meanwhile} once the last block is sent. That work must not use the connection. */
    public static long fill(
            SqlRunner sql, String table, List<ColumnCodec> codecs, Iterator<byte[]> text, Runnable meanwhile)
            throws SQLException {
        String columns = codecs.stream().map(codec -> codec.column().sql()).collect(Collectors.joining(", "));
        StatementSource source = sql.source();
        String statement = source.announce("COPY " + table + " (" + columns + ") FROM STDIN");
        CopyIn copy =
                source.connection().unwrap(PGConnection.class).getCopyAPI().copyIn(statement);
        try (Unfinished unused = () -> {
            if (copy.isActive()) {
                copy.cancelCopy();
            }
        }) {
            while (text.hasNext()) {
                byte[] block = text.next();
                copy.writeToCopy(block, 0, block.length);
                copy.flushCopy();
            }
            meanwhile.run();
            return source.execute(statement, copy::endCopy);
        }
    }

    /** Ends a COPY that failed on this side. */
    private interface Unfinished extends AutoCloseable {
        @Override
        void close() throws SQLException;
    }
}
