package dev.rubric.jpa.internal.batch;

import dev.rubric.internal.table.TableSpec;
import java.sql.SQLException;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where batches are read from and written to: the table, or an {@link OverlayTable} of it. */
public interface BatchTarget {
    /**
     * For each probe, the stored row that has its values in this key, or null.
     *
     * @param wanted the fields to read
     * @param lock whether to lock the rows for an update, in the order of the probes
     */
    List<@Nullable Object @Nullable []> find(
            TableSpec.Key key, List<@Nullable Object[]> probes, BitSet wanted, boolean lock) throws SQLException;

    /** Carries a plan out, and corrects its counts to what the database did. */
    void write(BatchPlan plan) throws SQLException;
}
