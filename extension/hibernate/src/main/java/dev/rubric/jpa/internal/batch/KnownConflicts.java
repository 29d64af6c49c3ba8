package dev.rubric.jpa.internal.batch;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.table.TableSpec.ForeignKey;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import dev.rubric.jpa.internal.jdbc.UnnestedRows;
import dev.rubric.jpa.internal.row.RowTable;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** What the database would refuse of a batch: unique values that are taken, and references that point nowhere. */
final class KnownConflicts {
    private final TableLayout layout;
    private final List<TakenValues> taken = new ArrayList<>();
    private final IdentityHashMap<ForeignKey, Set<List<Object>>> missing = new IdentityHashMap<>();

    /** Asks about each of the states that a plan which expects no refusal takes its rows through. */
    KnownConflicts(RowRules rules, RowTable table, BatchTarget target, BatchPlan hoped, List<@Nullable Object[]> states)
            throws SQLException {
        this.layout = rules.layout();
        for (TableSpec.Key key : layout.keys()) {
            if (TakenValues.canJudge(layout, key)) {
                boolean settled =
                        rules.kind() != WriteKind.INSERT && key.equals(rules.key()) && key.condition() == null;
                taken.add(new TakenValues(layout, key, table.sql(), target, hoped, states, settled));
            }
        }
        for (ForeignKey reference : layout.table().foreignKeys()) {
            // A row of the same table may be yet to come, so those are judged once all are known.
            boolean judged = !layout.selfReferences().contains(reference)
                    && !layout.fields(reference.columns())
                            .intersects(layout.filled().generated());
            missing.put(reference, judged ? findMissing(table, reference, states) : Set.of());
        }
    }

    /** The values of a reference that no stored row has as its key. */
    static Set<List<Object>> findMissing(RowTable table, ForeignKey reference, List<@Nullable Object[]> states)
            throws SQLException {
        Set<@Nullable List<Object>> seen = new HashSet<>();
        seen.add(null);
        List<@Nullable Object[]> distinct = states.stream()
                .filter(row -> seen.add(TableLayout.valuesIn(reference.columns(), row)))
                .toList();
        Set<List<Object>> absent = new HashSet<>();
        ShardRoute route = ShardRoute.of(table);
        for (List<@Nullable Object[]> probes : route.split(distinct, row -> row)) {
            UnnestedRows given = new UnnestedRows();
            List<ColumnCodec> columns = table.layout().codecs(reference.columns());
            StringJoiner matches = new StringJoiner(" AND ");
            for (int i = 0; i < columns.size(); i++) {
                String value = route.value(columns.get(i).column(), given.add(columns.get(i), probes), probes.get(0));
                matches.add("t." + Sql.name(reference.targetColumns().get(i)) + " = " + value);
            }
            table.sql()
                    .query(
                            "SELECT given.n FROM %s WHERE NOT EXISTS (SELECT FROM %s t WHERE %s)"
                                    .formatted(
                                            given.sql(), reference.targetTable().sql(), matches),
                            given.parameters(),
                            row -> absent.add(requireNonNull(
                                    TableLayout.valuesIn(reference.columns(), probes.get(row.getInt(1) - 1)))));
        }
        return absent;
    }

    /** What stands in the way of one row's change. A clash that a row of another batch could end is noted in the plan. */
    List<FieldError> against(RowChange change, BatchPlan plan) {
        List<FieldError> errors = new ArrayList<>();
        for (TakenValues values : taken) {
            if (values.clashes(change)) {
                errors.add(layout.fieldError(values.key().field(), values.key().clash(), change.after()));
                plan.missesSwap |= values.key().isDeferrable();
            }
        }
        for (ForeignKey reference : layout.table().foreignKeys()) {
            List<Object> value = TableLayout.valuesIn(reference.columns(), change.after());
            if (value != null
                    && requireNonNull(missing.get(reference)).contains(value)
                    && change.changed().intersects(layout.fields(reference.columns()))) {
                errors.add(
                        layout.fieldError(reference.field(), BrokenRule.reference(reference.target()), change.after()));
            }
        }
        return errors;
    }

    void accept(PlannedRow row, RowChange change) {
        taken.forEach(values -> values.accept(row, change));
    }

    /** Starts over, and returns whether the walk that gave this plan took values for free that are not. */
    boolean reconsider(BatchPlan plan) {
        boolean again = false;
        for (TakenValues values : taken) {
            again |= values.reconsider(plan);
        }
        return again;
    }
}
