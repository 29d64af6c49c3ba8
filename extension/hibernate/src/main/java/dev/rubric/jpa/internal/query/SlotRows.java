package dev.rubric.jpa.internal.query;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.jpa.internal.entity.EntityMapping;
import java.util.List;
import org.hibernate.query.TupleTransformer;
import org.jspecify.annotations.Nullable;

/**
 * Turns the first cells of each result row from attributes into what a record's slots hold. Done as the row is read, while
 * its values are in the processor's cache, that costs a fraction of a second pass. It holds no state, since Hibernate
 * before 7.4 keeps a transformer in the key of the query's plan.
 */
record SlotRows(EntityMapping mapping, List<CompiledField> fields) implements TupleTransformer<Object[]> {
    @Override
    public Object[] transformTuple(Object[] row, String[] aliases) {
        convert(row);
        return row;
    }

    void convert(@Nullable Object[] row) {
        for (int i = 0; i < fields.size(); i++) {
            row[i] = mapping.codec(fields.get(i)).toSlot(row[i]);
        }
    }
}
