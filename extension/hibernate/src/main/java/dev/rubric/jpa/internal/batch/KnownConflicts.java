package dev.rubric.jpa.internal.batch;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.FieldError;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.table.TableSpec.ForeignKey;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.jdbc.UnnestedRows;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the database would refuse of a batch: unique values that are taken, and references that point nowhere. */
final class KnownConflicts {
    private final TableLayout layout;
    private final IdentityHashMap<TableSpec.Key, Set<String>> taken = new IdentityHashMap<>();
    private final IdentityHashMap<ForeignKey, Set<Object>> missing = new IdentityHashMap<>();

    /**
     * Asks about the rows as a plan would leave them.
     *
     * @param settled a key whose values were looked up already, or null
     */
    KnownConflicts(
            TableLayout layout,
            SqlRunner sql,
            BatchTarget target,
            List<@Nullable Object[]> states,
            TableSpec.@Nullable Key settled)
            throws SQLException {
        this.layout = layout;
        for (TableSpec.Key key : layout.keys()) {
            taken.put(key, key.equals(settled) ? new HashSet<>() : findTaken(target, key, states));
        }
        for (ForeignKey reference : layout.table().foreignKeys()) {
            // A row of the same table may be yet to come, so those are judged once all are known.
            missing.put(
                    reference,
                    layout.selfReferences().contains(reference)
                            ? Set.of()
                            : findMissing(layout, sql, reference, states));
        }
    }

    private Set<String> findTaken(BatchTarget target, TableSpec.Key key, List<@Nullable Object[]> states)
            throws SQLException {
        List<@Nullable Object[]> probes =
                states.stream().filter(row -> layout.entry(key, row) != null).toList();
        List<@Nullable Object @Nullable []> holders = target.find(key, probes, new BitSet(), false);
        Set<String> entries = new HashSet<>();
        for (int i = 0; i < probes.size(); i++) {
            if (holders.get(i) != null) {
                entries.add(requireNonNull(layout.entry(key, probes.get(i))));
            }
        }
        return entries;
    }

    /** The values of a reference that no stored row has as its key. */
    static Set<Object> findMissing(
            TableLayout layout, SqlRunner sql, ForeignKey reference, List<@Nullable Object[]> states)
            throws SQLException {
        int field = TableLayout.index(reference.column());
        List<Object> values = states.stream()
                .map(row -> row[field])
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        Set<Object> absent = new HashSet<>();
        if (!values.isEmpty()) {
            UnnestedRows given = new UnnestedRows();
            String value = given.add(
                    reference.column().type().name(), values, layout.codecs().get(field)::text);
            sql.query(
                    "SELECT given.n FROM %s WHERE NOT EXISTS (SELECT FROM %s t WHERE t.%s = %s)"
                            .formatted(
                                    given.sql(),
                                    reference.targetTable().sql(),
                                    Sql.name(reference.targetColumn()),
                                    value),
                    given.parameters(),
                    row -> absent.add(values.get(row.getInt(1) - 1)));
        }
        return absent;
    }

    /** What stands in the way of one row's change. */
    List<FieldError> against(@Nullable Object @Nullable [] before, @Nullable Object[] after, BitSet changed) {
        List<FieldError> errors = new ArrayList<>();
        for (TableSpec.Key key : layout.keys()) {
            String entry = layout.entry(key, after);
            boolean moves = entry != null && (before == null || !entry.equals(layout.entry(key, before)));
            if (moves && requireNonNull(taken.get(key)).contains(entry)) {
                errors.add(layout.fieldError(key.field(), key.clash(), after));
            }
        }
        for (ForeignKey reference : layout.table().foreignKeys()) {
            int field = TableLayout.index(reference.column());
            Object value = after[field];
            if (value != null
                    && changed.get(field)
                    && requireNonNull(missing.get(reference)).contains(value)) {
                errors.add(reference.column().field().fieldError(BrokenRule.reference(reference.target()), value));
            }
        }
        return errors;
    }

    /** Frees a row's old unique values for the rows after it, and takes its new ones. */
    void accept(@Nullable Object @Nullable [] before, @Nullable Object[] after) {
        taken.forEach((key, entries) -> {
            if (before != null) {
                entries.remove(layout.entry(key, before));
            }
            String entry = layout.entry(key, after);
            if (entry != null) {
                entries.add(entry);
            }
        });
    }
}
