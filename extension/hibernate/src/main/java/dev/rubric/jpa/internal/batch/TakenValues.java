package dev.rubric.jpa.internal.batch;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.change.FilledColumns;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who holds which values of one unique key, in a walk through a batch. Under a deferrable key only the end counts, so
 * the values that rows are to give up are free from the start.
 */
final class TakenValues {
    /** Stands for any row as it is stored. */
    private static final Object STORED = new Object();

    private final TableSpec.Key key;
    private final KeyEntries entries;
    private final Set<String> stored = new HashSet<>();
    private final Map<String, Object> holders = new HashMap<>();
    private final Map<String, PlannedRow> givers = new HashMap<>();
    private Set<String> vacated = Set.of();

    /**
     * Asks about the rows as a plan would leave them.
     *
     * @param settled whether the key's values were looked up already
     */
    TakenValues(
            TableLayout layout,
            TableSpec.Key key,
            SqlRunner sql,
            BatchTarget target,
            BatchPlan hoped,
            List<@Nullable Object[]> states,
            boolean settled)
            throws SQLException {
        this.key = key;
        this.entries = new KeyEntries(layout, key);
        List<@Nullable Object[]> probes =
                states.stream().filter(row -> layout.entry(key, row) != null).toList();
        entries.learn(sql, probes);
        entries.learn(
                sql,
                hoped.updates.stream().map(row -> requireNonNull(row.before)).toList());
        if (!settled) {
            List<@Nullable Object @Nullable []> found = target.find(key, probes, new BitSet(), false);
            for (int i = 0; i < probes.size(); i++) {
                if (found.get(i) != null) {
                    stored.add(requireNonNull(entries.of(probes.get(i))));
                }
            }
        }
        if (key.isDeferrable()) {
            vacated = new HashSet<>(moves(entries, hoped.updates).keySet());
        }
        rewind();
    }

    /** Java cannot know what the database will compute, and leaves a key that depends on it to the database. */
    static boolean canJudge(TableLayout layout, TableSpec.Key key) {
        FilledColumns filled = layout.filled();
        BitSet fields = layout.fields(key.columns());
        return !fields.intersects(filled.generated())
                && !(key.nullsEqual() && fields.stream().anyMatch(filled::has))
                && layout.fields(layout.predicateColumns(key)).stream().noneMatch(filled::has);
    }

    /** Whether one row of a plan takes a unique value that another gives up, so that their order decides. */
    static boolean changeHands(TableLayout layout, SqlRunner sql, BatchPlan plan) throws SQLException {
        if (plan.updates.isEmpty() || plan.updates.size() + plan.inserts.size() == 1) {
            return false;
        }
        for (TableSpec.Key key : layout.table().uniqueKeys()) {
            if (key.isDeferrable() || !canJudge(layout, key)) {
                continue;
            }
            BitSet fields = layout.fields(key.columns());
            fields.or(layout.fields(layout.predicateColumns(key)));
            List<PlannedRow> moving = plan.updates.stream()
                    .filter(row -> row.fields.intersects(fields))
                    .toList();
            if (!moving.isEmpty() && changeHands(new KeyEntries(layout, key), sql, moving, plan.inserts)) {
                return true;
            }
        }
        return false;
    }

    private static boolean changeHands(
            KeyEntries entries, SqlRunner sql, List<PlannedRow> moving, List<PlannedRow> inserts) throws SQLException {
        List<PlannedRow> taking =
                Stream.concat(moving.stream(), inserts.stream()).toList();
        List<@Nullable Object[]> states = new ArrayList<>(PlannedRow.valuesOf(taking));
        moving.forEach(row -> states.add(requireNonNull(row.before)));
        entries.learn(sql, states);
        Set<String> freed = moves(entries, moving).keySet();
        return taking.stream().anyMatch(row -> freed.contains(entries.of(row.after)));
    }

    TableSpec.Key key() {
        return key;
    }

    private void rewind() {
        holders.clear();
        givers.clear();
        stored.stream().filter(entry -> !vacated.contains(entry)).forEach(entry -> holders.put(entry, STORED));
    }

    boolean clashes(RowChange change) {
        String entry = entries.of(change.after());
        return entry != null && !entry.equals(entries.of(change.before())) && holders.containsKey(entry);
    }

    /** Frees a row's old values for the rows after it, and takes its new ones. */
    void accept(PlannedRow row, RowChange change) {
        String old = entries.of(change.before());
        String entry = entries.of(change.after());
        if (Objects.equals(old, entry)) {
            return;
        }
        // Under a deferrable key, another row may have taken them already.
        if (key.isDeferrable()) {
            holders.remove(old, row);
        } else {
            holders.remove(old);
            PlannedRow giver = givers.remove(entry);
            if (giver != null) {
                row.waitFor(giver);
            }
            if (old != null) {
                givers.put(old, row);
            }
        }
        if (entry != null) {
            holders.put(entry, row);
        }
    }

    /**
     * Starts over, and returns whether the walk has to be made again: a refused row keeps values that were taken for
     * free, and so does each row that was to move into them.
     */
    boolean reconsider(BatchPlan plan) {
        boolean wrong = false;
        if (!vacated.isEmpty()) {
            Map<String, @Nullable String> moves = moves(entries, plan.updates);
            Map<@Nullable String, String> cameFrom = new HashMap<>();
            moves.forEach((from, to) -> cameFrom.put(to, from));
            for (String kept :
                    vacated.stream().filter(entry -> !moves.containsKey(entry)).toList()) {
                String entry = kept;
                while (entry != null && vacated.remove(entry)) {
                    entry = cameFrom.get(entry);
                    wrong = true;
                }
            }
        }
        rewind();
        return wrong;
    }

    /** The stored entries that these updates change, with what they become. */
    private static Map<String, @Nullable String> moves(KeyEntries entries, List<PlannedRow> updates) {
        Map<String, @Nullable String> moves = new HashMap<>();
        for (PlannedRow row : updates) {
            String from = entries.of(row.before);
            String to = entries.of(row.after);
            if (from != null && !from.equals(to)) {
                moves.put(from, to);
            }
        }
        return moves;
    }
}
