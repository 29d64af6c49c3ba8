package dev.rubric.jpa.internal.batch;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.jpa.internal.catalog.TableTraits;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.jdbc.UnnestedRows;
import dev.rubric.jpa.internal.row.RowTable;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Plans the removal of rows by primary key. */
record DeletePlanner(RowRules rules, RowTable table, BatchTarget target) implements BatchPlanner {
    @Override
    public BatchPlan plan(List<RowInput> rows, boolean wary) throws SQLException {
        StoredMatches matches = new StoredMatches(rules, target, rows);
        Map<String, String> inUse = new HashMap<>();
        BatchPlan plan = draft(rows, matches, inUse);
        // A row that has to stay keeps those that it refers to.
        while (wary && findInUse(plan.deletes, inUse)) {
            plan = draft(rows, matches, inUse);
        }
        return plan;
    }

    private BatchPlan draft(List<RowInput> rows, StoredMatches matches, Map<String, String> inUse) {
        BatchPlan plan = new BatchPlan();
        Set<String> gone = new HashSet<>();
        for (int i = 0; i < rows.size(); i++) {
            RowInput row = rows.get(i);
            String entry = matches.entry(i);
            RowChange change = rules.decide(row, gone.contains(entry) ? null : matches.stored(i));
            String referrer = inUse.get(entry);
            if (!change.errors().isEmpty()) {
                plan.refused.add(row.refused(change.errors()));
            } else if (!change.writes()) {
                plan.unchanged++;
            } else if (referrer != null) {
                plan.refused.add(row.refused(List.of(rules.layout()
                        .fieldError(rules.key().field(), BrokenRule.referencedBy(referrer), change.after()))));
            } else {
                gone.add(entry);
                plan.deletes.add(new PlannedRow(rules.layout(), row, change.after()));
                plan.deleted++;
            }
        }
        return plan;
    }

    /** Notes which schema still refers to each of these rows, and returns whether it found any. */
    private boolean findInUse(List<PlannedRow> deletes, Map<String, String> inUse) throws SQLException {
        int known = inUse.size();
        ShardRoute route = ShardRoute.of(table);
        for (List<PlannedRow> group : route.split(deletes, PlannedRow::values)) {
            findInUse(PlannedRow.valuesOf(group), route, inUse);
        }
        return inUse.size() > known;
    }

    private void findInUse(List<@Nullable Object[]> rows, ShardRoute route, Map<String, String> inUse)
            throws SQLException {
        TableLayout layout = rules.layout();
        String matches = route.matches(rules.key().columns(), rows.get(0));
        UnnestedRows given = new UnnestedRows(layout.codecs(rules.key().columns()), rows);
        for (TableSpec referrer : table.catalog().tables()) {
            if (route.sharded()
                    && referrer.tenant().isPresent()
                    && layout.table().tenant().isEmpty()) {
                // Citus cannot ask every shard in this way, so the delete itself has to find out.
                continue;
            }
            for (TableSpec.ForeignKey reference : referrer.foreignKeys()) {
                if (reference.targetTable().equals(layout.table().name())
                        && reference.onDelete() == EntityModel.OnDelete.RESTRICT
                        && !table.catalog().traits(referrer).has(TableTraits.Trait.UNREADABLE)) {
                    table.sql()
                            .query(
                                    stillReferredTo(given, matches, referrer, reference),
                                    given.parameters(),
                                    row -> inUse.putIfAbsent(
                                            requireNonNull(layout.entry(rules.key(), rows.get(row.getInt(1) - 1))),
                                            referrer.schema().name()));
                }
            }
        }
    }

    /** The rows are named by their primary key, and may be referred to by another. */
    private String stillReferredTo(
            UnnestedRows given, String matches, TableSpec referrer, TableSpec.ForeignKey reference) {
        List<TableSpec.Column> key = rules.key().columns();
        List<String> referred = reference.targetColumns();
        String refers = IntStream.range(0, referred.size())
                .mapToObj(i -> "r." + reference.columns().get(i).sql() + " = t." + Sql.name(referred.get(i)))
                .collect(Collectors.joining(" AND "));
        String stays = referrer.name().equals(reference.targetTable())
                ? " AND (%s) NOT IN (SELECT %s FROM going given)"
                        .formatted(TableLayout.names(rules.layout().codecs(key), "r."), given.columns())
                : "";
        return """
                WITH going AS (SELECT * FROM %s)
                SELECT given.n FROM going given JOIN %s t ON %s WHERE EXISTS (SELECT FROM %s r WHERE %s%s)""".formatted(
                given.sql(), rules.layout().sqlName(), matches, referrer.name().sql(), refers, stays);
    }
}
