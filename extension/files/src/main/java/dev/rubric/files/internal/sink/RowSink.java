package dev.rubric.files.internal.sink;

import dev.rubric.files.internal.cell.CutDigits;
import dev.rubric.files.internal.cell.FormulaGuard;
import dev.rubric.internal.bridge.CanonicalValues;
import dev.rubric.internal.bridge.PlainRows;
import dev.rubric.internal.bridge.UncastValues;
import java.io.Closeable;
import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes rows in one format. Closing it ends the file and leaves the stream open. */
public interface RowSink extends Closeable {
    void write(Map<String, @Nullable Object> row) throws IOException;

    /** A row with a value for each column, in their order. None is JSON's own null, unless the format has cells. */
    void write(@Nullable Object[] values) throws IOException;

    /** The text of a cell that is not null. */
    static String text(Object value, boolean json, FormulaGuard guard) {
        if (CutDigits.isRefusal(value)) {
            // A guard would vouch for it.
            return String.valueOf(UncastValues.given(value)).strip().replaceFirst("^\\+", "");
        } else if (UncastValues.isUncast(value)) {
            Object given = UncastValues.given(value);
            return given == null ? "(unreadable)" : text(given, false, guard);
        } else if (json
                || value instanceof Number
                || (!PlainRows.isScalar(value) && (value instanceof Map || value instanceof Collection))) {
            return CanonicalValues.json(value);
        }
        return guard.add(CanonicalValues.text(value));
    }
}
