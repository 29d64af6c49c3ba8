package dev.rubric.jpa.internal.batch;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.catalog.TableTraits;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.jdbc.UnnestedRows;
import dev.rubric.jpa.internal.row.RowTable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lets Citus send a batch's statement to one node, for which it must name one tenant as a constant. Elsewhere the
 * tenant stays among the rows' values: PostgreSQL expects no rows for a constant that its statistics lack, and may then
 * read all of a new tenant's rows for each row of the batch.
 *
 * @param tenant the field to route by, or {@link TableLayout#NONE}
 */
record ShardRoute(TableLayout layout, boolean sharded, int tenant) {
    static ShardRoute of(RowTable table) {
        TableSpec spec = table.layout().table();
        boolean sharded = table.catalog().traits(spec).has(TableTraits.Trait.SHARDED);
        int tenant = sharded ? spec.tenant().map(TableLayout::index).orElse(TableLayout.NONE) : TableLayout.NONE;
        return new ShardRoute(table.layout(), sharded, tenant);
    }

    /** The rows that one statement can take, in their order. No group is empty. */
    <T> Collection<List<T>> split(List<T> rows, Function<T, @Nullable Object[]> values) {
        if (tenant == TableLayout.NONE) {
            return rows.isEmpty() ? List.of() : List.of(rows);
        }
        Map<@Nullable Object, List<T>> groups = new LinkedHashMap<>();
        for (T row : rows) {
            groups.computeIfAbsent(values.apply(row)[tenant], first -> new ArrayList<>())
                    .add(row);
        }
        return groups.values();
    }

    /** What to compare a column with, in a statement for the group of this row. */
    String value(TableSpec.Column column, String given, @Nullable Object[] row) {
        Object value = TableLayout.index(column) == tenant ? row[tenant] : null;
        return value == null ? given : layout.codecs().get(tenant).constant(value);
    }

    /** That the first of the unnested columns are these of the row {@code t}. */
    String matches(List<TableSpec.Column> columns, @Nullable Object[] row) {
        return IntStream.range(0, columns.size())
                .mapToObj(i -> "t." + columns.get(i).sql() + " = " + value(columns.get(i), UnnestedRows.column(i), row))
                .collect(Collectors.joining(" AND "));
    }
}
