package dev.rubric.jpa.internal.batch;

import dev.rubric.internal.engine.FieldError;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The input rows that are known to refer to a row of their own table that will not be there. A bit for each. */
public final class DanglingRows {
    private final TableLayout layout;
    private final List<TableSpec.ForeignKey> references;
    private final List<BitSet> rows;

    public DanglingRows(TableLayout layout) {
        this.layout = layout;
        this.references = layout.selfReferences();
        this.rows = references.stream().map(reference -> new BitSet()).toList();
    }

    void add(int reference, int row) {
        rows.get(reference).set(row);
    }

    long count() {
        return rows.stream().mapToLong(BitSet::cardinality).sum();
    }

    List<FieldError> of(RowInput row) {
        List<FieldError> errors = new ArrayList<>(0);
        for (int i = 0; i < references.size(); i++) {
            if (rows.get(i).get(row.index())) {
                TableSpec.ForeignKey reference = references.get(i);
                errors.add(layout.fieldError(
                        reference.column().field().name(), BrokenRule.reference(reference.target()), row.values()));
            }
        }
        return errors;
    }

    /** For a plan of the whole input: adds the rows that refer to no row, and those that refer to them in turn. Returns whether it found any. */
    public boolean findIn(BatchPlan plan, SqlRunner sql) throws SQLException {
        long known = count();
        int key = TableLayout.index(layout.table().primaryKey().columns().get(0));
        List<PlannedRow> planned =
                Stream.concat(plan.inserts.stream(), plan.updates.stream()).toList();
        Set<Object> coming = plan.inserts.stream().map(row -> row.after[key]).collect(Collectors.toSet());
        Map<Object, List<Referrer>> referrers = new HashMap<>();
        Set<Object> lost = new HashSet<>();
        for (int i = 0; i < references.size(); i++) {
            int field = TableLayout.index(references.get(i).column());
            for (PlannedRow row : planned) {
                if (row.referenceSetBy[i] != TableLayout.NONE && row.after[field] != null) {
                    referrers
                            .computeIfAbsent(row.after[field], value -> new ArrayList<>())
                            .add(new Referrer(i, row));
                }
            }
            lost.addAll(KnownConflicts.findMissing(layout, sql, references.get(i), PlannedRow.valuesOf(planned)));
        }
        lost.removeAll(coming);
        for (Queue<Object> open = new ArrayDeque<>(lost); !open.isEmpty(); ) {
            for (Referrer referrer : referrers.getOrDefault(open.remove(), List.of())) {
                add(referrer.reference, referrer.row.referenceSetBy[referrer.reference]);
                Object own = referrer.row.after[key];
                if (referrer.row.isSole() && own != null && lost.add(own)) {
                    open.add(own);
                }
            }
        }
        return count() > known;
    }

    private record Referrer(int reference, PlannedRow row) {}
}
