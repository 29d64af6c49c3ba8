package dev.rubric.jpa.internal.batch;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import dev.rubric.jpa.internal.jdbc.RefusedValue;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.jdbc.SqlSavepoint;
import dev.rubric.jpa.internal.jdbc.UnnestedRows;
import dev.rubric.jpa.internal.row.RowSql;
import dev.rubric.jpa.internal.row.RowTable;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The entries of one key, equal for rows that its index takes for one. Where Java cannot tell, as with case, the database
 * is asked how it spells them.
 */
public final class KeyEntries {
    private final TableLayout layout;
    private final TableSpec.Key key;
    private final Map<String, String> spellings = new HashMap<>();
    private final Set<String> refused = new HashSet<>();

    public KeyEntries(TableLayout layout, TableSpec.Key key) {
        this.layout = layout;
        this.key = key;
    }

    /** Whether rows have to be {@link #learn learned} first. */
    public boolean needsDatabase() {
        return key.ignoresCase()
                || key.columns().stream().anyMatch(column -> column.columnType().isJudgedByDatabase());
    }

    public void learn(SqlRunner sql, List<@Nullable Object[]> rows) throws SQLException {
        if (!needsDatabase()) {
            return;
        }
        Map<String, @Nullable Object[]> unknown = new LinkedHashMap<>();
        for (@Nullable Object[] row : rows) {
            String entry = layout.liveEntry(key, row);
            if (entry != null && !spellings.containsKey(entry) && !refused.contains(entry)) {
                unknown.put(entry, row);
            }
        }
        if (unknown.isEmpty()) {
            return;
        }
        List<String> entries = List.copyOf(unknown.keySet());
        List<@Nullable Object[]> probes = List.copyOf(unknown.values());
        if (!sql.postgres()) {
            unknown.forEach((entry, row) -> spellings.put(entry, lowered(row.clone())));
            return;
        }
        List<ColumnCodec> columns = layout.codecs(key.columns());
        UnnestedRows given = new UnnestedRows();
        String elements = columns.stream()
                .map(codec -> RowSql.compared(key, codec.column(), given.add(codec, probes)))
                .collect(Collectors.joining(", "));
        // The row only lends its collations. Citus would read every shard of a tenant table for it.
        String lender =
                layout.table().tenant().isPresent() ? "(SELECT (NULL::" + layout.sqlName() + ").*)" : layout.sqlName();
        sql.query(
                "SELECT given.n, %s FROM %s LEFT JOIN %s t ON false".formatted(elements, given.sql(), lender),
                given.parameters(),
                row -> spellings.put(
                        entries.get(row.getInt(1) - 1),
                        requireNonNull(layout.liveEntry(key, layout.read(row, 2, columns)))));
    }

    /** As {@link #learn}, outside any savepoint. A row whose key the database refuses has no entry from then on. */
    public void learnWarily(RowTable table, List<@Nullable Object[]> rows) throws SQLException {
        List<@Nullable Object[]> unknown = rows.stream()
                .filter(row -> !spellings.containsKey(layout.liveEntry(key, row)))
                .toList();
        if (unknown.isEmpty()) {
            return;
        }
        try (SqlSavepoint savepoint = new SqlSavepoint(table.sql())) {
            learn(table.sql(), unknown);
            savepoint.keep();
        } catch (SQLException failure) {
            if (!table.probe().mayBeRefusal(failure)) {
                throw failure;
            }
            for (@Nullable Object[] row : unknown) {
                try {
                    table.probe().require(row, layout.fields(key.columns())::get);
                } catch (RefusedValue unused) {
                    refused.add(requireNonNull(layout.liveEntry(key, row)));
                }
            }
            learn(table.sql(), unknown);
        }
    }

    /** The entry by Java's lower, which is H2's too. It changes the row. */
    public String lowered(@Nullable Object[] row) {
        for (TableSpec.Column column : key.columns()) {
            int field = TableLayout.index(column);
            if (key.ignoresCase()
                    && column.field().model().traits().ignoreCase()
                    && row[field] instanceof String text) {
                row[field] = text.toLowerCase(Locale.ROOT);
            }
        }
        return requireNonNull(layout.liveEntry(key, row));
    }

    /** For an entry as {@link TableLayout#entry} gives it. */
    public @Nullable String spelled(@Nullable String entry) {
        return entry == null || refused.contains(entry) ? null : spellings.getOrDefault(entry, entry);
    }

    public @Nullable String of(@Nullable Object @Nullable [] row) {
        return row == null ? null : spelled(layout.entry(key, row));
    }
}
