package dev.rubric.jpa.internal.row;

import dev.rubric.jpa.internal.catalog.ConstraintErrors;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowPatch;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.StoredReads;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.jdbc.SqlSavepoint;
import dev.rubric.jpa.internal.jdbc.SqlStates;
import java.sql.SQLException;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Writes one row, whatever other transactions do with the same key meanwhile. */
public final class RowWriter {
    /** A rival that inserts the key is found by the next look; another try is for one that also deletes it. */
    private static final int MOST_TRIES = 3;

    private final RowRules rules;
    private final RowTable table;
    private final @Nullable UnaryOperator<RowChange> listener;

    /** The listener sees each change before it is carried out, and returns the one to carry out. */
    public RowWriter(RowRules rules, RowTable table, @Nullable UnaryOperator<RowChange> listener) {
        this.rules = rules;
        this.table = table;
        this.listener = listener;
    }

    /** Returns what was done. A refusal by Java is among the answers; one by the database is thrown. */
    public RowChange write(RowInput input) throws SQLException {
        requireStorable(input);
        if (rules.match(input) == null) {
            return carryOut(rules.decide(input, null), input);
        }
        for (int tries = 1; ; tries++) {
            // The last try gives way to nobody, so that the database says what is in the way.
            RowChange change = tryToWrite(input, tries < MOST_TRIES);
            if (change != null) {
                return change;
            }
        }
    }

    /** Inserts the row, or returns null if something has taken one of its keys. */
    public @Nullable RowChange insertIfAbsent(RowInput input) throws SQLException {
        requireStorable(input);
        RowChange change = rules.decide(input, null);
        return change.effect() == RowChange.Effect.INSERT ? insertOrGiveWay(heard(change)) : change;
    }

    /** Has the database judge the values that are to be sent, while it can still say which it refuses. */
    private void requireStorable(RowInput input) throws SQLException {
        if (input.faults().isEmpty() || rules.match(input) != null) {
            table.probe().require(input.values(), field -> rules.sends(input, field));
        }
    }

    private @Nullable RowChange tryToWrite(RowInput input, boolean givesWay) throws SQLException {
        RowPatch patch = rules.patch(input);
        boolean unseen = listener == null
                && input.faults().isEmpty()
                && !rules.kind().deletes()
                && table.takesUnseen(rules, input, patch)
                && !new StoredReads(rules).needsRow(input, patch);
        @Nullable Object[] stored;
        if (unseen && rules.kind() == WriteKind.UPSERT) {
            String onConflict = table.inserts().onConflict(rules.key());
            boolean inserts = givesWay
                    && input.isWhole()
                    && !onConflict.isEmpty()
                    && !table.inserts().bringsNumbers(input.values());
            RowTable.Attempted done =
                    table.upsertUnseen(rules, input, patch, inserts ? rules.decide(input, null) : null, onConflict);
            if (done.after() != null) {
                return RowChange.stored(done.before(), done.after());
            } else if (done.before() == null && inserts) {
                return null;
            }
            stored = done.before();
        } else {
            RowTable.Attempted done =
                    unseen && !patch.sets().isEmpty() ? table.updateUnseen(rules, input, patch) : null;
            if (done != null && done.after() != null) {
                return RowChange.stored(done.before(), done.after());
            }
            stored = table.find(rules.key(), input.values(), rules.kind() != WriteKind.HARD_DELETE);
        }
        RowChange change =
                rules.decide(stored == null || rules.kind().deletes() ? input : table.respelled(input, stored), stored);
        return change.effect() == RowChange.Effect.INSERT && givesWay
                ? insertOrGiveWay(heard(change))
                : carryOut(change, input);
    }

    private RowChange carryOut(RowChange planned, RowInput input) throws SQLException {
        RowChange change = heard(planned);
        return switch (change.effect()) {
            case INSERT -> change.storedAs(table.inserts().insert(change, ""));
            case UPDATE, SOFT_DELETE -> change.storedAs(table.update(change));
            case DELETE -> delete(change, input);
            case UNCHANGED, MISSING, REFUSED, SKIPPED -> change;
        };
    }

    private RowChange heard(RowChange change) {
        return listener != null && change.writes() ? listener.apply(change) : change;
    }

    private RowChange delete(RowChange change, RowInput input) throws SQLException {
        if (table.delete(change.after(), rules.patch(input))) {
            return change;
        }
        // The row was not locked, so a rival may have changed or deleted it.
        RowChange now = rules.decide(input, table.reread(change.after()));
        return now.effect() == RowChange.Effect.DELETE ? change.storedAs(null) : now;
    }

    private @Nullable RowChange insertOrGiveWay(RowChange change) throws SQLException {
        SqlRunner sql = table.sql();
        String onConflict = table.inserts().onConflict(rules.key());
        if (!change.writes()) {
            return change;
        } else if (!onConflict.isEmpty()) {
            @Nullable Object[] stored = table.inserts().insert(change, onConflict);
            return stored == null ? null : change.storedAs(stored);
        }
        try (SqlSavepoint savepoint = new SqlSavepoint(sql)) {
            RowChange done = change.storedAs(table.inserts().insert(change, ""));
            savepoint.keep();
            return done;
        } catch (SQLException failure) {
            if (!SqlStates.is(failure, SqlStates.UNIQUE)) {
                throw failure;
            } else if (sql.postgres() && isOwnKey(failure, change) && sql.hasFixedSnapshot()) {
                throw SqlStates.unseenRival(table.layout().schema().name());
            }
            return null;
        }
    }

    private boolean isOwnKey(SQLException clash, RowChange change) {
        ConstraintErrors.Attempt attempt = new ConstraintErrors.Attempt(table.layout(), false, change.after());
        // What is in the way of a key that holds across tenants may be another tenant's row, and no rival's.
        return table.layout().keys().contains(rules.key())
                && new ConstraintErrors(table.catalog(), true)
                        .explain(clash, attempt)
                        .field()
                        .equals(rules.key().field());
    }
}
