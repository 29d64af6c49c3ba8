package dev.rubric.jpa.internal.query;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import java.util.ArrayList;
import java.util.List;
import org.hibernate.query.TupleTransformer;
import org.jspecify.annotations.Nullable;

/**
 * Turns the first cells of each result row from attributes into what a record's slots hold. Done as the row is read, while
 * its values are in the processor's cache, that costs a fraction of a second pass. It holds no state, since Hibernate
 * before 7.4 keeps a transformer in the key of the query's plan.
 */
record SlotRows(List<Cell> cells) implements TupleTransformer<Object[]> {
    /** A place in the row whose value may be a stand-in. */
    record Cell(int place, ColumnCodec codec) {}

    static SlotRows of(EntityMapping mapping, List<CompiledField> fields) {
        List<Cell> cells = new ArrayList<>();
        for (int place = 0; place < fields.size(); place++) {
            ColumnCodec codec = mapping.codec(fields.get(place));
            if (codec.hasStandIns()) {
                cells.add(new Cell(place, codec));
            }
        }
        return new SlotRows(cells);
    }

    @Override
    public Object[] transformTuple(Object[] row, String[] aliases) {
        convert(row);
        return row;
    }

    void convert(@Nullable Object[] row) {
        for (int i = 0; i < cells.size(); i++) {
            Cell cell = cells.get(i);
            row[cell.place] = cell.codec.toSlot(row[cell.place]);
        }
    }
}
