package dev.rubric.jpa.internal.jdbc;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.Origin;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.table.TableSpec;
import org.jspecify.annotations.Nullable;

/** Where a reader finds a table's rows: by default, in the table. */
public interface RowSource {
    RowSource PRESENT = new RowSource() {};

    /** An item of a FROM clause that has the table's columns. */
    default String from(TableSpec table) {
        return table.name().sql();
    }

    /** Throws if the relation cannot be followed among these rows. */
    default void follow(TableSpec owner, Relation relation) {}

    /** The record of a row. It takes the array over. */
    default ArrayRecord record(CompiledSchema schema, @Nullable Object[] values, @Nullable Origin origin) {
        return schema.stored(values, origin);
    }
}
