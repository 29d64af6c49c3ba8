package dev.rubric.jpa.internal.jdbc;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.bridge.IncludedRelation;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.ListTable;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.model.EntityModel.Through;
import dev.rubric.internal.table.TableSpec;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Streams a table's live rows in key order with their related rows, holding one tree at a time. Each relation has a
 * cursor that is sorted as its parents are, so all must read from one snapshot.
 */
public final class TreeReader {
    private final SqlRunner sql;
    private final VisibleRows visible;
    private final RowSource source;
    private int cursors;

    /** @param tenants gives a table's tenant, or null for all its rows */
    public TreeReader(SqlRunner sql, Function<TableSpec, @Nullable Object> tenants) {
        this(sql, tenants, RowSource.PRESENT);
    }

    public TreeReader(SqlRunner sql, Function<TableSpec, @Nullable Object> tenants, RowSource source) {
        this.source = source;
        this.visible = new VisibleRows(tenants);
        this.sql = sql;
    }

    /** Returns the number of trees. */
    public long forEach(TableSpec table, List<IncludedRelation> included, Consumer<? super ArrayRecord> action)
            throws SQLException {
        TableReader.fixSpelling(sql);
        Way start =
                new Way(table, 0, source.from(table) + " t0", visible.tests(table, "t0"), List.of(), key(table, "t0"));
        Level root = new Level(start, included);
        long count = 0;
        for (; root.peek() != null; count++) {
            action.accept(root.take());
        }
        return count;
    }

    /**
     * The join from the root to one level's table.
     *
     * @param parent the key columns of all the tables before it, which tell one parent from the next
     */
    private record Way(
            TableSpec table, int depth, String from, List<String> tests, List<String> parent, List<String> order) {
        String alias() {
            return "t" + depth;
        }

        List<String> own() {
            return joined(parent, key(table, alias()));
        }

        Way over(Relation relation, VisibleRows visible, RowSource source) {
            source.follow(table, relation);
            if (table.primaryKey().columns().isEmpty()) {
                throw new IllegalArgumentException(table.schema().name()
                        + " has no key, so its rows cannot be told apart to include `" + relation.name() + "`");
            }
            TableSpec target = sibling(relation.target());
            if (!table.entity().sharesUnit(target.entity())) {
                throw new IllegalArgumentException("`" + relation.name() + "` leads to "
                        + EntityModel.unitPhrase(target.entity().unit()) + ", on another database; export "
                        + relation.target() + " from there");
            }
            String next = "t" + (depth + 1);
            Through through = relation.through();
            List<String> kept = joined(tests, visible.tests(target, next));
            String join;
            if (relation.kind() == Relation.Kind.BELONGS_TO) {
                join = join(source, target, next, relation.referred(), columns(table, alias(), relation.fields()))
                        + sameTenant(target, next, table, alias());
            } else if (through == null) {
                join = join(source, target, next, relation.fields(), columns(table, alias(), relation.referred()))
                        + sameTenant(target, next, table, alias());
            } else {
                TableSpec links = sibling(through.schema());
                join = join(source, links, "link", relation.fields(), columns(table, alias(), relation.referred()))
                        + sameTenant(links, "link", table, alias())
                        + join(source, target, next, through.referred(), columns(links, "link", through.fields()))
                        + sameTenant(target, next, links, "link");
                // The link to a soft-deleted target is still there, and an import that lacked it would remove it.
                kept = joined(tests, visible.tests(links, "link"));
            }
            List<String> declared = relation.order().stream()
                    .map(by -> next + "." + target.column(by.field()).sql() + (by.descending() ? " DESC" : ""))
                    .toList();
            return new Way(
                    target, depth + 1, from + join, kept, own(), joined(joined(order, declared), key(target, next)));
        }

        private TableSpec sibling(String name) {
            return TableSpec.of(table.schema().schemas().get(name));
        }

        String select() {
            return "SELECT ROW(" + String.join(", ", parent) + ")::text, ROW(" + String.join(", ", own()) + ")::text, "
                    + String.join(", ", columns(table, alias(), table.schema().fields())) + " FROM " + from
                    + (tests.isEmpty() ? "" : " WHERE " + String.join(" AND ", tests))
                    + (order.isEmpty() ? "" : " ORDER BY " + String.join(", ", order));
        }
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Row(String parent, String own, @Nullable Object[] values) {}

    private final class Level {
        private final String cursor = "rubric_tree_" + cursors++;
        private final CompiledSchema schema;
        private final List<ColumnCodec> codecs;
        private final Map<Relation, Level> below = new HashMap<>();
        private final Deque<Row> fetched = new ArrayDeque<>();
        private int fetch = TableReader.FIRST_FETCH;

        Level(Way way, List<IncludedRelation> included) throws SQLException {
            schema = way.table().schema();
            codecs = ColumnCodec.of(way.table());
            for (IncludedRelation each : included) {
                Relation relation = schema.relation(each.relation().name());
                below.put(relation, new Level(way.over(relation, visible, source), each.below()));
            }
            sql.execute("DECLARE " + cursor + " NO SCROLL CURSOR FOR " + way.select());
        }

        @Nullable
        Row peek() throws SQLException {
            if (fetched.isEmpty() && fetch > 0) {
                sql.query("FETCH " + fetch + " FROM " + cursor, List.of(), row -> {
                    fetched.add(new Row(row.getString(1), row.getString(2), ColumnCodec.readAll(codecs, row, 3)));
                });
                long weight = fetched.stream()
                        .mapToLong(row -> ColumnCodec.weight(row.values()))
                        .sum();
                fetch = fetched.size() < fetch ? 0 : TableReader.nextFetch(fetch, weight);
            }
            return fetched.peek();
        }

        ArrayRecord take() throws SQLException {
            Row row = fetched.remove();
            Map<String, ListTable> related = new HashMap<>();
            for (Map.Entry<Relation, Level> entry : below.entrySet()) {
                related.put(entry.getKey().name(), entry.getValue().takeAll(row.own()));
            }
            return source.record(schema, row.values(), (record, relation) -> {
                ListTable found = requireNonNull(related.get(relation.name()));
                return relation.kind() == Relation.Kind.HAS_MANY ? found : found.isEmpty() ? null : found.get(0);
            });
        }

        private ListTable takeAll(String parent) throws SQLException {
            List<ArrayRecord> records = new ArrayList<>();
            for (Row row = peek(); row != null && row.parent().equals(parent); row = peek()) {
                records.add(take());
            }
            return new ListTable(schema, records);
        }
    }

    private static String join(
            RowSource source, TableSpec table, String alias, List<String> fields, List<String> others) {
        List<String> own = columns(table, alias, fields);
        return " JOIN " + source.from(table) + " " + alias + " ON "
                + IntStream.range(0, own.size())
                        .mapToObj(i -> own.get(i) + " = " + others.get(i))
                        .collect(Collectors.joining(" AND "));
    }

    /** Two tenants may hold the same key. */
    private static String sameTenant(TableSpec table, String alias, TableSpec other, String otherAlias) {
        return table.tenant()
                .flatMap(own -> other.tenant()
                        .map(theirs -> " AND " + alias + "." + own.sql() + " = " + otherAlias + "." + theirs.sql()))
                .orElse("");
    }

    private static List<String> columns(TableSpec table, String alias, List<String> fields) {
        return fields.stream()
                .map(field -> alias + "." + table.column(field).sql())
                .toList();
    }

    private static List<String> key(TableSpec table, String alias) {
        return table.primaryKey().columns().stream()
                .map(column -> alias + "." + column.sql())
                .toList();
    }

    private static List<String> joined(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
