package dev.rubric.jpa.internal.jdbc;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.table.TableSpec.Column;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Streams a table's live rows in key order, in constant memory. */
public final class TableReader {
    private static final int FIRST_FETCH = 4;
    private static final int LARGEST_FETCH = 4096;
    private static final long FETCH_WEIGHT = 4 << 20;

    private final TableSpec table;
    private final List<Codec> codecs;
    private final String from;

    public TableReader(TableSpec table) {
        this.table = table;
        this.codecs = Codec.of(table);
        this.from = " FROM " + table.name().sql()
                + table.column(FieldModel.Role.DELETED_AT)
                        .map(column -> " WHERE " + column.sql() + " IS NULL")
                        .orElse("");
    }

    public long count(Connection connection) throws SQLException {
        return Long.parseLong(new Statements(connection)
                .texts("SELECT count(*)" + from, List.of())
                .get(0));
    }

    /** Returns the number of rows. A cursor lives only in a transaction, so auto-commit must be off. */
    public long forEach(Connection connection, Consumer<? super ArrayRecord> action) throws SQLException {
        if (connection.getAutoCommit()) {
            throw new IllegalStateException("Streaming " + table.name() + " needs a transaction; turn auto-commit off");
        }
        String sql = "SELECT " + names(table.columns()) + from + " ORDER BY "
                + names(table.primaryKey().columns());
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            statement.setFetchSize(FIRST_FETCH);
            try (ResultSet rows = statement.executeQuery()) {
                return drain(rows, action);
            }
        }
    }

    /** Each fetch is sized by the weight of the rows in the one before. */
    private long drain(ResultSet rows, Consumer<? super ArrayRecord> action) throws SQLException {
        long count = 0;
        int fetch = FIRST_FETCH;
        int seen = 0;
        long weight = 0;
        while (rows.next()) {
            @Nullable Object[] values = new Object[codecs.size()];
            for (int i = 0; i < values.length; i++) {
                values[i] = codecs.get(i).read(rows, i + 1);
            }
            weight += Codec.weight(values);
            if (++seen == fetch) {
                fetch = (int) Math.max(1, Math.min(Math.min(2L * fetch, LARGEST_FETCH), FETCH_WEIGHT * seen / weight));
                rows.setFetchSize(fetch);
                seen = 0;
                weight = 0;
            }
            action.accept(table.schema().stored(values, null));
            count++;
        }
        return count;
    }

    private static String names(List<Column> columns) {
        return columns.stream().map(Column::sql).collect(Collectors.joining(", "));
    }
}
