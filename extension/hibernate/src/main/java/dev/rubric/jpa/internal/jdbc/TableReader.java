package dev.rubric.jpa.internal.jdbc;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.table.TableSpec;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Streams a table's live rows in key order, in constant memory. */
public final class TableReader {
    static final int FIRST_FETCH = 4;
    private static final int LARGEST_FETCH = 4096;
    private static final long FETCH_WEIGHT = 4 << 20;

    private final TableSpec table;
    private final SqlRunner sql;
    private final List<ColumnCodec> codecs;
    private final RowSource source;
    private final String from;
    private int fetch;
    private int seen;
    private long weight;

    /** @param tenants gives a table's tenant, or null for all its rows */
    public TableReader(TableSpec table, SqlRunner sql, Function<TableSpec, @Nullable Object> tenants) {
        this(table, sql, tenants, RowSource.PRESENT);
    }

    public TableReader(
            TableSpec table, SqlRunner sql, Function<TableSpec, @Nullable Object> tenants, RowSource source) {
        this.source = source;
        this.table = table;
        this.sql = sql;
        this.codecs = ColumnCodec.of(table);
        List<String> tests = new VisibleRows(tenants).tests(table, "t");
        this.from =
                " FROM " + source.from(table) + " t" + (tests.isEmpty() ? "" : " WHERE " + String.join(" AND ", tests));
    }

    public long count() throws SQLException {
        return Long.parseLong(sql.texts("SELECT count(*)" + from, List.of()).get(0));
    }

    /** Returns the number of rows. The action must not use the connection, on which later rows are being read. */
    public long forEach(Consumer<? super ArrayRecord> action) throws SQLException {
        fetch = FIRST_FETCH;
        fixSpelling(sql);
        List<TableSpec.Column> key = table.primaryKey().columns();
        String select = "SELECT " + names(table.columns()) + from + (key.isEmpty() ? "" : " ORDER BY " + names(key));
        return RowRelay.forEach(
                relay -> sql.query(select, List.of(), fetch, row -> read(row, relay)),
                values -> action.accept(source.record(table.schema(), values, null)));
    }

    /** As pg_dump does, so that the text loses no digit and reads the same in any session. */
    static void fixSpelling(SqlRunner sql) throws SQLException {
        sql.execute("SET LOCAL IntervalStyle = postgres; SET LOCAL extra_float_digits = 3");
    }

    /** Each fetch is sized by the weight of the rows in the one before. */
    static int nextFetch(int rows, long weight) {
        return (int) Math.max(1, Math.min(Math.min(2L * rows, LARGEST_FETCH), FETCH_WEIGHT * rows / weight));
    }

    private void read(ResultSet rows, RowRelay relay) throws SQLException {
        @Nullable Object[] values = ColumnCodec.readAll(codecs, rows, 1);
        long rowWeight = ColumnCodec.weight(values);
        relay.add(values, rowWeight);
        weight += rowWeight;
        if (++seen == fetch) {
            fetch = nextFetch(fetch, weight);
            rows.setFetchSize(fetch);
            seen = 0;
            weight = 0;
        }
    }

    private static String names(List<TableSpec.Column> columns) {
        return columns.stream().map(TableSpec.Column::sql).collect(Collectors.joining(", "));
    }
}
