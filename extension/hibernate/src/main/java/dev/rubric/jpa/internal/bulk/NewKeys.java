package dev.rubric.jpa.internal.bulk;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.table.TableSpec.Column;
import dev.rubric.jpa.internal.batch.PlannedRow;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.jdbc.KeySequence;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Gives new rows their keys from the sequence, in the order of the input. It remembers what it drew, so a batch that
 * is tried again leaves no gap.
 */
final class NewKeys {
    private final TableLayout layout;
    private final SqlRunner sql;
    private final long rehearsedBefore;
    /** Runs of consecutive keys: the first of each, by its place among all that were drawn. */
    private final TreeMap<Long, Long> runs = new TreeMap<>();

    private boolean described;
    private @Nullable KeySequence sequence;
    private long drawn;
    private long used;
    private boolean generated;
    private long passed = Long.MIN_VALUE;
    private long highestGiven = Long.MIN_VALUE;
    private boolean rehearsing;
    private @Nullable Long vacant;

    NewKeys(TableLayout layout, SqlRunner sql, long rehearsedBefore) {
        this.rehearsedBefore = rehearsedBefore;
        this.layout = layout;
        this.sql = sql;
    }

    /** For a write that starts from its first row. */
    void rewind() {
        used = 0;
        generated = false;
        rehearsing = false;
    }

    /** From now on the sequence is left alone, since what is written will be undone. */
    void rehearse() {
        rehearsing = true;
    }

    boolean isRehearsing() {
        return rehearsing;
    }

    /** Whether a given key this high may be one that an earlier row of this write got. */
    boolean mayHaveGiven(long key) {
        return key > highestGiven && generated;
    }

    /** Notes that the database gave rows their keys. */
    void leftToDatabase() {
        generated = true;
    }

    void pass(long givenKey) throws SQLException {
        if (givenKey > highestGiven) {
            highestGiven = givenKey;
            runs.clear();
            drawn = 0;
            used = 0;
        }
        KeySequence found = rehearsing || givenKey <= passed ? null : sequence();
        if (found != null) {
            found.pass(givenKey);
            passed = givenKey;
        }
    }

    /** Whether every new row has its key once it has been through {@link #assign}. */
    boolean canAssign() throws SQLException {
        KeySequence found = sequence();
        return layout.sequenceKey() == TableLayout.NONE || (found != null && found.isUsable());
    }

    /** Returns how many keys it gave, for {@link #spend}. Rows that it cannot serve are left to the column's default. */
    int assign(List<PlannedRow> inserts) throws SQLException {
        int field = layout.sequenceKey();
        List<PlannedRow> keyless = inserts.stream()
                .filter(row -> field != TableLayout.NONE && row.values()[field] == null)
                .toList();
        generated |= !keyless.isEmpty();
        KeySequence found = keyless.isEmpty() ? null : sequence();
        if (found == null || !(rehearsing || found.isUsable())) {
            return 0;
        }
        if (rehearsing && vacant == null) {
            Column column = layout.table().columns().get(field);
            vacant = found.vacant(layout.table().checks().stream()
                    .anyMatch(check -> check.columns().contains(column)));
        } else if (!rehearsing && used + keyless.size() > drawn) {
            found.draw((int) (used + keyless.size() - drawn)).forEach(this::remember);
        }
        long place = used;
        for (PlannedRow row : keyless) {
            row.values()[field] = rehearsing
                    ? Math.max(requireNonNull(vacant), highestGiven) + 1 + rehearsedBefore + place
                    : drawnAt(place);
            place++;
        }
        return keyless.size();
    }

    void spend(int count) {
        used += count;
    }

    private void remember(long key) {
        if (drawn == 0 || drawnAt(drawn) != key) {
            runs.put(drawn, key);
        }
        drawn++;
    }

    private long drawnAt(long place) {
        Map.Entry<Long, Long> run = requireNonNull(runs.floorEntry(place));
        return run.getValue() + place - run.getKey();
    }

    private @Nullable KeySequence sequence() throws SQLException {
        if (!described) {
            sequence = layout.sequenceKey() == TableLayout.NONE
                    ? null
                    : KeySequence.of(layout.table(), sql).orElse(null);
            described = true;
        }
        return sequence;
    }
}
