package dev.rubric.jpa.internal.change;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.value.Keys;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A {@code uuid} or {@code ulid} key that is not given is made here. */
record JavaKeyPolicy(CompiledField key) implements ColumnPolicy {
    @Override
    public void fill(@Nullable Object[] row, RowInput input, Instant now) {
        if (row[key.index()] == null) {
            row[key.index()] = Keys.generate(key.model().value().stored());
        }
    }
}
