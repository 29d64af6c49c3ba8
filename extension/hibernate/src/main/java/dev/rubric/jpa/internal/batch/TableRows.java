package dev.rubric.jpa.internal.batch;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.catalog.TableTraits;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.WriteFailures;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import dev.rubric.jpa.internal.jdbc.CopyStream;
import dev.rubric.jpa.internal.jdbc.CopyText;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.jdbc.UnnestedRows;
import dev.rubric.jpa.internal.row.RowSql;
import dev.rubric.jpa.internal.row.RowTable;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The table itself. */
public final class TableRows implements BatchTarget {
    private final RowRules rules;
    private final TableLayout layout;
    private final RowTable table;
    private final SqlRunner sql;
    private final ShardRoute route;
    private final BatchSql statements;
    private final boolean keepsKeys;
    private @Nullable Boolean copies;
    private boolean together;

    /** With {@code keepsKeys}, each new row is told the key that the database gives it. */
    public TableRows(RowRules rules, RowTable table, boolean keepsKeys) {
        this.rules = rules;
        this.layout = rules.layout();
        this.table = table;
        this.sql = table.sql();
        this.route = ShardRoute.of(table);
        this.statements = new BatchSql(rules, route);
        this.keepsKeys = keepsKeys;
    }

    /** From now on a plan is one statement, so that its rows may refer to each other in any order. */
    public void writeTogether() {
        together = true;
    }

    public boolean isSharded() {
        return route.sharded();
    }

    public boolean takesCopy() throws SQLException {
        if (copies == null) {
            copies = CopyStream.canFill(sql, layout.sqlName());
        }
        return copies;
    }

    @Override
    public List<@Nullable Object @Nullable []> find(
            TableSpec.Key key, List<@Nullable Object[]> probes, BitSet wanted, boolean lock) throws SQLException {
        return find(layout.sqlName(), key, probes, wanted, "", lock);
    }

    /**
     * Looks in any table of the same columns.
     *
     * @param more SQL to follow the condition on the row {@code t}
     */
    List<@Nullable Object @Nullable []> find(
            String from, TableSpec.Key key, List<@Nullable Object[]> probes, BitSet wanted, String more, boolean lock)
            throws SQLException {
        List<@Nullable Object @Nullable []> found = new ArrayList<>(Collections.nCopies(probes.size(), null));
        List<ColumnCodec> columns = layout.codecs(wanted);
        List<List<Integer>> groups = byNulls(key, probes).stream()
                .flatMap(places -> route.split(places, probes::get).stream())
                .toList();
        for (List<Integer> places : groups) {
            List<@Nullable Object[]> alike = places.stream().map(probes::get).toList();
            UnnestedRows given = new UnnestedRows();
            given.add("int4", places, Object::toString);
            StringJoiner condition = new StringJoiner(" AND ", "", more);
            for (ColumnCodec codec : layout.codecs(key.columns())) {
                TableSpec.Column column = codec.column();
                String own = "t." + column.sql();
                condition.add(
                        key.nullsEqual() && alike.get(0)[TableLayout.index(column)] == null
                                ? own + " IS NULL"
                                : key.element(column, own) + " = "
                                        + RowSql.compared(
                                                key,
                                                column,
                                                route.value(column, given.add(codec, alike), alike.get(0))));
            }
            if (key.where() != null) {
                condition.add("(" + key.where() + ")");
            }
            sql.query(
                    "SELECT given.c0, stored.* FROM %s, LATERAL (SELECT %s FROM %s t WHERE %s%s OFFSET 0) stored"
                            .formatted(
                                    given.sql(),
                                    TableLayout.names(columns, "t."),
                                    from,
                                    condition,
                                    lock ? " FOR NO KEY UPDATE OF t" : ""),
                    given.parameters(),
                    row -> found.set(row.getInt(1), layout.read(row, 2, columns)));
        }
        return found;
    }

    /** The places of the probes that are null in the same columns, since no index serves IS NOT DISTINCT FROM. */
    private static Collection<List<Integer>> byNulls(TableSpec.Key key, List<@Nullable Object[]> probes) {
        Map<Long, List<Integer>> groups = new TreeMap<>();
        for (int place = 0; place < probes.size(); place++) {
            long nulls = 0;
            for (int i = 0; key.nullsEqual() && i < key.columns().size(); i++) {
                nulls |= probes.get(place)[TableLayout.index(key.columns().get(i))] == null ? 1L << i : 0;
            }
            groups.computeIfAbsent(nulls, first -> new ArrayList<>()).add(place);
        }
        return groups.values();
    }

    /** Updates go first, to free unique values for new rows, unless they may refer to new rows. */
    @Override
    public void write(BatchPlan plan) throws SQLException {
        if (together) {
            writeTogether(plan);
            return;
        }
        boolean updatesFirst = layout.selfReferences().isEmpty() || layout.hasDeferrableKey();
        long notUpdated = updatesFirst ? update(plan.updates) : 0;
        long notInserted = insert(plan.inserts);
        notUpdated += updatesFirst ? 0 : update(plan.updates);
        long notDeleted = change(plan.deletes, statements::delete);
        plan.leaveOut(notInserted, notUpdated, notDeleted);
        if (notUpdated > 0) {
            leaveOutKeptValues(plan.clearings);
        }
    }

    /** A count does not say which updates the database left out, so the rows that were to lose values are read. */
    private void leaveOutKeptValues(List<BatchPlan.Clearing> clearings) throws SQLException {
        BitSet wanted = new BitSet();
        clearings.forEach(clearing -> wanted.or(clearing.fields()));
        List<@Nullable Object[]> probes = PlannedRow.valuesOf(
                clearings.stream().map(BatchPlan.Clearing::row).toList());
        List<@Nullable Object @Nullable []> found = find(layout.table().primaryKey(), probes, wanted, false);
        for (int i = 0; i < found.size(); i++) {
            @Nullable Object[] before = clearings.get(i).row().before;
            @Nullable Object[] now = found.get(i);
            BitSet fields = clearings.get(i).fields();
            for (int field : fields.stream().toArray()) {
                if (before != null && now != null && layout.codecs().get(field).same(before[field], now[field])) {
                    fields.clear(field);
                }
            }
        }
    }

    /** Rows whose key is not known yet go last, where that is to be read back or no row can refer to them. */
    private void writeTogether(BatchPlan plan) throws SQLException {
        boolean last = keepsKeys
                || layout.selfReferences().stream()
                        .allMatch(reference -> layout.referred(reference)
                                .containsAll(layout.table().primaryKey().columns()));
        Map<Boolean, List<PlannedRow>> byKey =
                plan.inserts.stream().collect(Collectors.partitioningBy(row -> last && layout.lacksKey(row.after)));
        List<PlannedRow> keyed = requireNonNull(byKey.get(false));
        List<PlannedRow> updates = updateAwaited(plan.updates);
        if (route.sharded()) {
            writeInTurn(updates, keyed);
        } else if (!keyed.isEmpty() || !updates.isEmpty()) {
            BatchSql.Statement statement = statements.together(updates, byShape(keyed));
            if (Long.parseLong(
                            sql.texts(statement.text(), statement.parameters()).get(0))
                    < keyed.size() + updates.size()) {
                throw WriteFailures.skipped(layout.schema());
            }
        }
        plan.leaveOut(insert(requireNonNull(byKey.get(true))), 0, 0);
    }

    /** Writes ahead the rows whose unique values others take, unless they may refer to new rows. Returns the rest. */
    private List<PlannedRow> updateAwaited(List<PlannedRow> updates) throws SQLException {
        List<PlannedRow> awaited = updates.stream().filter(row -> row.awaited).toList();
        if (layout.hasDeferrableKey() || awaited.stream().anyMatch(PlannedRow::setsSelfReference)) {
            return updates;
        } else if (update(awaited) > 0) {
            throw WriteFailures.skipped(layout.schema());
        }
        return updates.stream().filter(row -> !row.awaited).toList();
    }

    /** Citus runs the parts of one statement one by one, so the updates that may refer to new rows come after those. */
    private void writeInTurn(List<PlannedRow> updates, List<PlannedRow> inserts) throws SQLException {
        Map<Boolean, List<PlannedRow>> byReference =
                updates.stream().collect(Collectors.partitioningBy(PlannedRow::setsSelfReference));
        long leftOut = update(requireNonNull(byReference.get(false)))
                + insert(inserts)
                + update(requireNonNull(byReference.get(true)));
        if (leftOut > 0) {
            throw WriteFailures.skipped(layout.schema());
        }
    }

    /**
     * PostgreSQL checks a unique key row by row, in an order of its own, so a row that takes another's value goes in a
     * later statement. Rows that may swap a deferrable key's values have to stay in one.
     */
    private long update(List<PlannedRow> rows) throws SQLException {
        if (rows.stream().allMatch(row -> row.turn == 0) || layout.hasDeferrableKey()) {
            return change(rows, statements::update);
        }
        Map<Integer, List<PlannedRow>> turns =
                rows.stream().collect(Collectors.groupingBy(row -> row.turn, TreeMap::new, Collectors.toList()));
        long leftOut = 0;
        for (List<PlannedRow> turn : turns.values()) {
            leftOut += change(turn, statements::update);
        }
        return leftOut;
    }

    /** Returns how many rows the database left out. */
    private long change(List<PlannedRow> rows, Function<List<PlannedRow>, BatchSql.Statement> statement)
            throws SQLException {
        long written = 0;
        for (List<PlannedRow> group : route.split(rows, PlannedRow::values)) {
            written += run(statement.apply(group));
        }
        return shortfall(rows, written);
    }

    /** Returns how many rows the database left out. */
    private long insert(List<PlannedRow> rows) throws SQLException {
        long stored = 0;
        for (List<PlannedRow> alike : byShape(rows)) {
            for (List<PlannedRow> group : route.split(alike, PlannedRow::values)) {
                stored += insertAlike(group);
            }
        }
        if (stored < rows.size()
                && table.catalog().freshTraits(layout.table(), sql).has(TableTraits.Trait.DIVERTS)) {
            // A trigger or a rule may have stored them elsewhere, and the count does not have those.
            if (rows.stream().anyMatch(row -> layout.lacksKey(row.after))) {
                throw WriteFailures.skipped(layout.schema());
            }
            stored = find(layout.table().primaryKey(), PlannedRow.valuesOf(rows), new BitSet(), false).stream()
                    .filter(Objects::nonNull)
                    .count();
        }
        return shortfall(rows, stored);
    }

    private long insertAlike(List<PlannedRow> rows) throws SQLException {
        List<ColumnCodec> columns = layout.codecsBut(rows.get(0).leftOut(layout));
        if (keepsKeys && layout.lacksKey(rows.get(0).after)) {
            return insertForKeys(rows);
        } else if (route.sharded()) {
            // Unless it returns rows, Citus turns it into a COPY, whose refusals lose their SQL state.
            BatchSql.Statement insert = statements.insert(rows, "");
            return sql.query(insert.text() + " RETURNING 1", insert.parameters(), row -> {});
        } else if (columns.isEmpty() || !takesCopy()) {
            return run(statements.insert(rows, ""));
        }
        return CopyStream.fill(sql, layout.sqlName(), columns, CopyText.blocks(columns, PlannedRow.valuesOf(rows)));
    }

    /** For keys that cannot be drawn beforehand. The rows come back in the order in which they went in. */
    private long insertForKeys(List<PlannedRow> rows) throws SQLException {
        List<ColumnCodec> key = layout.codecs(layout.table().primaryKey().columns());
        BatchSql.Statement insert = statements.insert(rows, "");
        List<@Nullable Object[]> keys = new ArrayList<>();
        sql.query(
                insert.text() + " RETURNING " + TableLayout.names(key, ""),
                insert.parameters(),
                row -> keys.add(layout.read(row, 1, key)));
        if (keys.size() != rows.size()) {
            throw WriteFailures.skipped(layout.schema());
        }
        for (int i = 0; i < rows.size(); i++) {
            for (ColumnCodec part : key) {
                int field = TableLayout.index(part.column());
                rows.get(i).after[field] = keys.get(i)[field];
            }
        }
        return keys.size();
    }

    /** Sorted by key, so that writers of the same keys queue at the first, and never wait for each other. */
    private Collection<List<PlannedRow>> byShape(List<PlannedRow> rows) {
        return rows.stream()
                .map(row -> Map.entry(requireNonNullElse(layout.entry(rules.key(), row.after), ""), row))
                .sorted(Map.Entry.comparingByKey(StoredMatches::order))
                .map(Map.Entry::getValue)
                .collect(Collectors.groupingBy(row -> row.leftOut(layout), LinkedHashMap::new, Collectors.toList()))
                .values();
    }

    private long run(BatchSql.Statement statement) throws SQLException {
        return sql.execute(statement.text(), statement.parameters());
    }

    /** A count does not say which rows are missing, so it is true of the input only where each row came once. */
    private long shortfall(List<PlannedRow> rows, long written) {
        if (written < rows.size() && rows.stream().anyMatch(row -> row.writes > 1)) {
            throw WriteFailures.skipped(layout.schema());
        }
        return Math.max(0, rows.size() - written);
    }
}
