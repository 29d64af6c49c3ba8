package dev.rubric.jpa.internal.batch;

import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.row.RowTable;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
                errors.add(
                        layout.fieldError(reference.field(), BrokenRule.reference(reference.target()), row.values()));
            }
        }
        return errors;
    }

    /** For a plan of the whole input: adds the rows that refer to no row, and those that refer to them in turn. Returns whether it found any. */
    public boolean findIn(BatchPlan plan, RowTable table) throws SQLException {
        long known = count();
        List<PlannedRow> planned =
                Stream.concat(plan.inserts.stream(), plan.updates.stream()).toList();
        Map<Target, List<PlannedRow>> referrers = new HashMap<>();
        Set<Target> lost = new HashSet<>();
        List<List<TableSpec.Column>> referred =
                references.stream().map(layout::referred).toList();
        for (int i = 0; i < references.size(); i++) {
            for (List<Object> values :
                    KnownConflicts.findMissing(table, references.get(i), PlannedRow.valuesOf(planned))) {
                lost.add(new Target(i, values));
            }
            for (PlannedRow row : planned) {
                List<Object> values = TableLayout.valuesIn(references.get(i).columns(), row.after);
                if (row.referenceSetBy[i] != TableLayout.NONE && values != null) {
                    referrers
                            .computeIfAbsent(new Target(i, values), target -> new ArrayList<>())
                            .add(row);
                }
                lost.remove(new Target(i, TableLayout.valuesIn(referred.get(i), row.after)));
            }
        }
        for (Queue<Target> open = new ArrayDeque<>(lost); !open.isEmpty(); ) {
            Target gone = open.remove();
            for (PlannedRow row : referrers.getOrDefault(gone, List.of())) {
                add(gone.reference, row.referenceSetBy[gone.reference]);
                for (int i = 0; row.isSole() && i < references.size(); i++) {
                    Target own = new Target(i, TableLayout.valuesIn(referred.get(i), row.after));
                    if (lost.add(own)) {
                        open.add(own);
                    }
                }
            }
        }
        return count() > known;
    }

    /** What one of the references may point at. */
    private record Target(int reference, @Nullable List<Object> values) {}
}
