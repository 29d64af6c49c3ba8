package dev.rubric.jpa.internal.batch;

import static java.util.Objects.requireNonNull;

import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.StoredReads;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.jdbc.UnnestedRows;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The stored row of each row of a batch. */
public final class StoredMatches {
    private final RowRules rules;
    private final List<RowInput> rows;
    private final @Nullable String[] entries;
    private final @Nullable Object[] @Nullable [] stored;

    /**
     * Every writer locks in the same order, so that none waits for another that waits for it. Rows that are to be
     * removed are not locked, since that would take the right to update them.
     */
    StoredMatches(RowRules rules, BatchTarget target, List<RowInput> rows) throws SQLException {
        @Nullable String[] found = rows.stream().map(rules::match).toArray(String[]::new);
        this.rules = rules;
        this.rows = rows;
        this.entries = found;
        this.stored = new Object[rows.size()][];
        List<Integer> order = IntStream.range(0, rows.size())
                .filter(i -> found[i] != null)
                .boxed()
                .sorted(Comparator.comparing(i -> requireNonNull(found[i]), StoredMatches::order))
                .toList();
        BitSet wanted = new StoredReads(rules).fields(rows);
        List<@Nullable Object[]> probes =
                order.stream().map(i -> rows.get(i).values()).toList();
        List<@Nullable Object @Nullable []> answers =
                target.find(rules.key(), probes, wanted, rules.kind() != WriteKind.HARD_DELETE);
        for (int i = 0; i < order.size(); i++) {
            @Nullable Object[] row = answers.get(i);
            if (row != null) {
                stored[order.get(i)] = row;
                // The database may take two spellings for one key; the stored one stands for both.
                entries[order.get(i)] = rules.layout().liveEntry(rules.key(), row);
            }
        }
    }

    /**
     * Has the database spell what Java cannot compare: the keys of new rows, and values that may be the stored ones.
     * Returns the rows, with the stored value wherever theirs is another spelling of it.
     */
    List<RowInput> respelled(SqlRunner sql) throws SQLException {
        TableLayout layout = rules.layout();
        KeyEntries keys = new KeyEntries(layout, rules.key());
        if (keys.needsDatabase() && rows.size() > 1) {
            List<Integer> fresh = IntStream.range(0, rows.size())
                    .filter(i -> entries[i] != null && stored[i] == null)
                    .boxed()
                    .toList();
            keys.learn(sql, fresh.stream().map(i -> rows.get(i).values()).toList());
            fresh.forEach(i -> entries[i] = keys.spelled(entries[i]));
        }
        Map<Integer, List<Integer>> doubted = new TreeMap<>();
        for (int i = 0; i < rows.size(); i++) {
            @Nullable Object[] row = stored[i];
            BitSet fields = row == null ? new BitSet(0) : layout.storedValues().inDoubt(rows.get(i), row);
            for (int field = fields.nextSetBit(0); field >= 0; field = fields.nextSetBit(field + 1)) {
                doubted.computeIfAbsent(field, first -> new ArrayList<>()).add(i);
            }
        }
        List<RowInput> respelled = new ArrayList<>(rows);
        for (Map.Entry<Integer, List<Integer>> doubt : doubted.entrySet()) {
            int field = doubt.getKey();
            ColumnCodec codec = layout.codecs().get(field);
            UnnestedRows given = new UnnestedRows();
            String value = given.add(
                    codec,
                    doubt.getValue().stream().map(i -> rows.get(i).values()).toList());
            sql.query("SELECT given.n, " + value + " FROM " + given.sql(), given.parameters(), printed -> {
                int i = doubt.getValue().get(printed.getInt(1) - 1);
                Object held = requireNonNull(stored[i])[field];
                if (codec.same(codec.read(printed, 2), held)) {
                    respelled.set(i, respelled.get(i).withValue(field, held));
                }
            });
        }
        return respelled;
    }

    /** Shorter first, which puts whole numbers in their own order. Case counts last, since a key may ignore it. */
    public static int order(String left, String right) {
        int order = left.length() == right.length() ? left.compareToIgnoreCase(right) : left.length() - right.length();
        return order != 0 ? order : left.compareTo(right);
    }

    /** Equal for rows that name the same one; null for a row that names none. */
    @Nullable
    String entry(int row) {
        return entries[row];
    }

    @Nullable
    Object @Nullable [] stored(int row) {
        return stored[row];
    }
}
