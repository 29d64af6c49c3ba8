package dev.rubric.jpa.internal.bulk;

import dev.rubric.internal.table.TableSpec;
import java.sql.SQLException;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where batches are read from and written to: the table, or an {@link Overlay} of it. */
interface Target {
    /**
     * For each probe, the stored row that has its values in this key, or null.
     *
     * @param wanted the fields to read
     * @param lock a locking clause, or "". Rows are locked in the order of the probes
     */
    List<@Nullable Object @Nullable []> find(
            TableSpec.Key key, List<@Nullable Object[]> probes, BitSet wanted, String lock) throws SQLException;

    void write(List<Change> inserts, List<Change> updates, List<Change> deletes) throws SQLException;
}
