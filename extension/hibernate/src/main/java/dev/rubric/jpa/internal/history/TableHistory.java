package dev.rubric.jpa.internal.history;

import static java.util.Objects.requireNonNull;

import dev.rubric.SchemaRecord;
import dev.rubric.internal.column.EnumColumn;
import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.engine.Origin;
import dev.rubric.internal.table.HistorySpec;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.internal.value.Values;
import dev.rubric.jpa.HistoryEntry;
import dev.rubric.jpa.HistoryEntry.Operation;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The entries of one table, as one tenant may see them. A key is its cast parts, without the tenant. */
public final class TableHistory {
    private static final String NOTES =
            String.join(", ", HistorySpec.OPERATION, HistorySpec.AT, HistorySpec.ACTOR, HistorySpec.REASON);

    private final TableLayout layout;
    private final TableSpec table;
    private final HistorySpec history;
    private final EntrySql entries;
    private final SqlRunner sql;
    private final @Nullable Object tenant;

    /** A condition on the alias {@code h}, and its parameters. */
    private record Match(String sql, List<String> values) {}

    public TableHistory(TableSpec table, SqlRunner sql, TenantScope scope) {
        this(new TableLayout(table), sql, scope);
    }

    public TableHistory(TableLayout layout, SqlRunner sql, TenantScope scope) {
        this.layout = layout;
        this.table = layout.table();
        this.history = require(table);
        this.entries = new EntrySql(table);
        this.sql = sql;
        this.tenant = scope.valueFor(table);
    }

    public static HistorySpec require(TableSpec table) {
        return table.history()
                .orElseThrow(() -> new IllegalStateException(
                        table.schema().name() + " keeps no history; declare it with @history"));
    }

    /** Oldest first. */
    public List<HistoryEntry> entries(List<@Nullable Object> key) throws SQLException {
        return entries(key, at -> null);
    }

    /** The function gives what loads the relations of an entry's time. */
    public List<HistoryEntry> entries(List<@Nullable Object> key, Function<Instant, @Nullable Origin> origins)
            throws SQLException {
        Match row = row(key);
        List<ColumnCodec> codecs = layout.codecs(history.columns());
        List<HistoryEntry> found = new ArrayList<>();
        List<@Nullable Object[]> states = new ArrayList<>();
        String select = "SELECT %s, %s FROM %s WHERE %s ORDER BY h.%s"
                .formatted(NOTES, TableLayout.names(codecs, "h."), entries.from(), row.sql, HistorySpec.ENTRY);
        sql.query(select, row.values, result -> {
            Operation operation = Operation.valueOf(result.getString(1).toUpperCase(Locale.ROOT));
            Instant stored = result.getObject(2, OffsetDateTime.class).toInstant();
            // A writer's snapshot may have hidden the entries before its own.
            Instant last =
                    found.isEmpty() ? stored : found.get(found.size() - 1).at();
            Instant at = stored.isBefore(last) ? last : stored;
            @Nullable Object[] values = layout.read(result, 5, codecs);
            // Where the earlier entries have been deleted, what the first one changed is not known.
            Map<String, SchemaRecord.Change> changes = operation == Operation.INSERT
                    ? layout.changes(null, values)
                    : states.isEmpty() ? Map.of() : layout.changes(states.get(states.size() - 1), values);
            states.add(values);
            SchemaRecord record = new PastRows(at).record(table.schema(), values, origins.apply(at));
            found.add(new HistoryEntry(operation, at, result.getString(3), result.getString(4), record, changes));
        });
        return List.copyOf(found);
    }

    /** Returns the number of entries that held a value. */
    public long erase(List<@Nullable Object> key, List<String> fields) throws SQLException {
        if (fields.isEmpty()) {
            throw new IllegalArgumentException("Name at least one field to erase");
        }
        ErasedColumns erased = new ErasedColumns(
                table,
                sql.texts(
                        "SELECT attname FROM pg_attribute WHERE attrelid = ?::regclass AND attnum > 0 AND NOT attisdropped",
                        List.of(history.name().sql())));
        List<String> columns = fields.stream()
                .flatMap(field -> erased.of(field).stream())
                .distinct()
                .map(Sql::name)
                .toList();
        Match row = row(key);
        // A write of the row that is under way has an entry that could not be seen yet.
        sql.exists("SELECT 1 FROM " + table.name().sql() + " h WHERE " + row.sql + " FOR NO KEY UPDATE", row.values);
        long blanked = columns.isEmpty() ? 0 : blank(columns, row);
        sql.execute(
                """
                INSERT INTO %1$s (%2$s, %3$s) SELECT 'erase', greatest(now(), h.%4$s), \
                coalesce(nullif(current_setting(%5$s, true), ''), nullif(current_setting('role'), 'none'), session_user), \
                nullif(current_setting(%6$s, true), ''), %3$s \
                FROM %1$s h WHERE %7$s ORDER BY h.%8$s DESC LIMIT 1""".formatted(
                                history.name().sql(),
                                NOTES,
                                TableLayout.names(layout.codecs(history.columns()), ""),
                                HistorySpec.AT,
                                SqlText.quoted(HistorySpec.ACTOR_SETTING),
                                SqlText.quoted(HistorySpec.REASON_SETTING),
                                row.sql,
                                HistorySpec.ENTRY),
                row.values);
        return blanked;
    }

    private long blank(List<String> columns, Match row) throws SQLException {
        String assignments = columns.stream().map(column -> column + " = NULL").collect(Collectors.joining(", "));
        return sql.execute(
                "UPDATE %s SET %s WHERE %s AND num_nonnulls(%s) > 0"
                        .formatted(entries.from(), assignments, row.sql, String.join(", ", columns)),
                row.values);
    }

    /** Each row that was there just before the instant keeps that state, which also tells what the next entry changed. */
    public long deleteBefore(Instant instant) throws SQLException {
        Match own = match(List.of(), List.of());
        return sql.execute(
                "DELETE FROM %s WHERE %s AND %s AND (NOT %s OR %s OR %s)"
                        .formatted(
                                entries.from(),
                                own.sql,
                                EntrySql.isDated("<", instant),
                                EntrySql.IS_STATE,
                                entries.isReplaced("<", instant),
                                entries.isRemoval()),
                own.values);
    }

    private Match row(List<@Nullable Object> key) throws SQLException {
        Match row = match(table.entity().key().stream().map(table::column).toList(), key);
        TableSpec.Column owner = table.tenant().orElse(null);
        if (owner != null
                && tenant == null
                && sql.exists(
                        "SELECT 1 FROM %s WHERE %s HAVING count(DISTINCT h.%s) > 1"
                                .formatted(entries.from(), row.sql, owner.sql()),
                        row.values)) {
            throw new IllegalStateException(
                    "Several tenants have had a " + table.schema().name() + " with this key; use forTenant(...)");
        }
        return row;
    }

    /** The tenant's entries that have these values. */
    private Match match(List<TableSpec.Column> columns, List<@Nullable Object> parts) {
        List<ColumnCodec> codecs = new ArrayList<>(layout.codecs(columns));
        List<@Nullable Object> wanted = new ArrayList<>(parts);
        if (tenant != null) {
            codecs.add(layout.codecs().get(layout.tenant()));
            wanted.add(tenant);
        }
        List<String> tests = new ArrayList<>();
        List<String> values = new ArrayList<>();
        for (int i = 0; i < codecs.size(); i++) {
            ColumnCodec codec = codecs.get(i);
            if (!canHold(codec, wanted.get(i))) {
                return new Match("false", List.of());
            }
            tests.add("h." + codec.column().sql() + " = ?");
            values.add(codec.text(requireNonNull(wanted.get(i))));
        }
        return new Match(tests.isEmpty() ? "true" : String.join(" AND ", tests), values);
    }

    /** The server would refuse to compare a column with a value that it cannot hold. */
    private boolean canHold(ColumnCodec codec, @Nullable Object value) {
        if (value instanceof String text) {
            return codec.type() instanceof EnumColumn labelled
                    ? labelled.labels().contains(text)
                    : Values.unstorable(
                                    text, table.schema().schemas().settings().limits())
                            == null;
        }
        return value != null && !(value instanceof UncastValue) && codec.fits(value);
    }
}
