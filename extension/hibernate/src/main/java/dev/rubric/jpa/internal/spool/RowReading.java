package dev.rubric.jpa.internal.spool;

import dev.rubric.jpa.internal.change.RowInput;
import org.jspecify.annotations.Nullable;

/** Makes a validated row of what a source gives at an index. */
public interface RowReading {
    RowInput read(int index, @Nullable Object given);
}
