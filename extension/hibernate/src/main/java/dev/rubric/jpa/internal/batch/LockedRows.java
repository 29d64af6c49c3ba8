package dev.rubric.jpa.internal.batch;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.change.RowInput;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The stored rows of a write's input, where its caller has read and locked them already. */
public final class LockedRows {
    private final IdentityHashMap<@Nullable Object[], @Nullable Object[]> byInput = new IdentityHashMap<>();

    /** The stored row has to be whole. */
    public void add(RowInput input, @Nullable Object[] stored) {
        byInput.put(input.values(), stored);
    }

    /** The table, which is not asked to lock these rows again. */
    public BatchTarget before(BatchTarget table) {
        return new BatchTarget() {
            @Override
            public List<@Nullable Object @Nullable []> find(
                    TableSpec.Key key, List<@Nullable Object[]> probes, BitSet wanted, boolean lock)
                    throws SQLException {
                List<@Nullable Object @Nullable []> known = new ArrayList<>(probes.size());
                probes.forEach(probe -> known.add(byInput.get(probe)));
                return lock && !known.contains(null) ? known : table.find(key, probes, wanted, lock);
            }

            @Override
            public void write(BatchPlan plan) throws SQLException {
                table.write(plan);
            }
        };
    }
}
