package dev.rubric.jpa.internal.batch;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.change.Authorship;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.change.WriteCaller;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import dev.rubric.jpa.internal.jdbc.UnnestedRows;
import dev.rubric.jpa.internal.row.RowTable;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads rows for many probes: in one statement for each few thousand on PostgreSQL, and one by one on H2. */
public record RowFinder(RowTable table) {
    private static final int ROWS_READ_AT_ONCE = 5000;

    /** For each probe, the row that has its values in this key, or null. Rows are locked in the order of the probes. */
    public List<@Nullable Object @Nullable []> find(TableSpec.Key key, List<@Nullable Object[]> probes, boolean lock)
            throws SQLException {
        List<@Nullable Object @Nullable []> found = new ArrayList<>(probes.size());
        if (!table.sql().postgres() || probes.size() == 1) {
            for (@Nullable Object[] probe : probes) {
                found.add(table.find(key, probe, lock));
            }
            return found;
        }
        TableRows rows = new TableRows(
                new RowRules(table.layout(), WriteKind.UPDATE, new WriteCaller(TenantScope.ALL, Authorship.NONE)),
                table,
                false);
        for (int from = 0; from < probes.size(); from += ROWS_READ_AT_ONCE) {
            List<@Nullable Object[]> some = probes.subList(from, Math.min(probes.size(), from + ROWS_READ_AT_ONCE));
            found.addAll(rows.find(key, some, table.layout().everyField(), lock));
        }
        return found;
    }

    /** For each probe, all the rows that have its values in these columns, soft-deleted or not. They have at least the wanted fields. */
    public List<List<@Nullable Object[]>> findAll(
            List<TableSpec.Column> columns, List<@Nullable Object[]> probes, BitSet wanted, boolean lock)
            throws SQLException {
        TableLayout layout = table.layout();
        List<ColumnCodec> read = layout.codecs(wanted);
        boolean singly = !table.sql().postgres() || probes.size() <= 1;
        List<List<@Nullable Object[]>> found = new ArrayList<>(probes.size());
        for (@Nullable Object[] probe : probes) {
            found.add(
                    singly && TableLayout.valuesIn(columns, probe) != null
                            ? table.findAll(columns, probe, lock)
                            : new ArrayList<>());
        }
        if (!singly) {
            ShardRoute route = ShardRoute.of(table);
            for (List<Integer> places :
                    route.split(IntStream.range(0, probes.size()).boxed().toList(), probes::get)) {
                List<@Nullable Object[]> group =
                        places.stream().map(probes::get).toList();
                UnnestedRows given = new UnnestedRows(layout.codecs(columns), group);
                String select = "SELECT given.n, %s FROM %s JOIN %s t ON %s%s"
                        .formatted(
                                TableLayout.names(read, "t."),
                                given.sql(),
                                layout.sqlName(),
                                route.matches(columns, group.get(0)),
                                lock ? " FOR NO KEY UPDATE OF t" : "");
                table.sql()
                        .query(
                                select,
                                given.parameters(),
                                row -> found.get(places.get(row.getInt(1) - 1)).add(layout.read(row, 2, read)));
            }
        }
        return found;
    }
}
