package dev.rubric.jpa.internal.bulk;

import dev.rubric.internal.engine.FieldError;
import dev.rubric.internal.table.TableSpec.Column;
import dev.rubric.internal.table.TableSpec.ForeignKey;
import dev.rubric.internal.value.BrokenRule;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** The input rows that are known to refer to a row of their own table that will not be there. A bit for each. */
final class Dangling {
    private final List<ForeignKey> references;
    private final List<BitSet> rows;

    Dangling(Layout layout) {
        this.references = layout.selfReferences;
        this.rows = references.stream().map(reference -> new BitSet()).toList();
    }

    void add(int reference, int row) {
        rows.get(reference).set(row);
    }

    long count() {
        return rows.stream().mapToLong(BitSet::cardinality).sum();
    }

    List<FieldError> of(Row row) {
        List<FieldError> errors = new ArrayList<>(0);
        for (int i = 0; i < references.size(); i++) {
            if (rows.get(i).get(row.index())) {
                Column column = references.get(i).column();
                errors.add(column.field()
                        .fieldError(
                                BrokenRule.reference(references.get(i).target()), row.values()[Layout.index(column)]));
            }
        }
        return errors;
    }
}
