package dev.rubric.jpa.internal.batch;

import static java.util.Objects.requireNonNull;

import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.WriteKind;
import java.sql.SQLException;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The stored row of each row of a batch. */
public final class StoredMatches {
    private final @Nullable String[] entries;
    private final @Nullable Object[] @Nullable [] stored;

    /**
     * Every writer locks in the same order, so that none waits for another that waits for it. Rows that are to be
     * removed are not locked, since that would take the right to update them.
     */
    StoredMatches(RowRules rules, BatchTarget target, List<RowInput> rows, BitSet wanted) throws SQLException {
        @Nullable String[] found = rows.stream().map(rules::match).toArray(String[]::new);
        this.entries = found;
        this.stored = new Object[rows.size()][];
        List<Integer> order = IntStream.range(0, rows.size())
                .filter(i -> found[i] != null)
                .boxed()
                .sorted(Comparator.comparing(i -> requireNonNull(found[i]), StoredMatches::order))
                .toList();
        List<@Nullable Object[]> probes =
                order.stream().map(i -> rows.get(i).values()).toList();
        List<@Nullable Object @Nullable []> answers =
                target.find(rules.key(), probes, wanted, rules.kind() != WriteKind.HARD_DELETE);
        for (int i = 0; i < order.size(); i++) {
            @Nullable Object[] row = answers.get(i);
            if (row != null) {
                stored[order.get(i)] = row;
                // The database may take two spellings for one key; the stored one stands for both.
                entries[order.get(i)] = rules.layout().entry(rules.key(), row);
            }
        }
    }

    /** Shorter first, which puts whole numbers in their own order. */
    public static int order(String left, String right) {
        return left.length() == right.length() ? left.compareTo(right) : left.length() - right.length();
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
