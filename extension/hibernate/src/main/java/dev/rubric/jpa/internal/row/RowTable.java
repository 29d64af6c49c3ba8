package dev.rubric.jpa.internal.row;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.catalog.TableCatalog;
import dev.rubric.jpa.internal.catalog.TableTraits;
import dev.rubric.jpa.internal.catalog.ValueProbe;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowPatch;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.jdbc.BoundSql;
import dev.rubric.jpa.internal.jdbc.KeySequence;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the statements on one row, and gives the row as the database then has it. */
public final class RowTable {
    private final TableLayout layout;
    private final RowSql statements;
    private final SqlRunner sql;
    private final TableCatalog catalog;
    private final TableTraits traits;

    /**
     * What a statement did that was sent without a look at the row.
     *
     * @param before the row that it found and locked, if any
     * @param after the row that it wrote, if any
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Attempted(
            @Nullable Object @Nullable [] before, @Nullable Object @Nullable [] after) {}

    /** The rows of a result, by their marks. */
    private final class Returned {
        final @Nullable Object[] @Nullable [] rows = new Object[RowSql.INSERTED + 1][];
        boolean hasLaterTrigger;

        void read(ResultSet row, int mark, int from) throws SQLException {
            hasLaterTrigger = row.getBoolean(1);
            rows[mark] = layout.read(row, from, layout.codecs());
        }

        @Nullable
        Object @Nullable [] written() throws SQLException {
            @Nullable Object[] row = rows[RowSql.UPDATED] != null ? rows[RowSql.UPDATED] : rows[RowSql.INSERTED];
            boolean mayDiffer = hasLaterTrigger || traits.has(TableTraits.Trait.PARTITION_TRIGGERS);
            return row != null && mayDiffer ? requireNonNullElse(reread(row), row) : row;
        }
    }

    public RowTable(RowSql statements, SqlRunner sql, TableCatalog catalog) {
        this.layout = statements.layout();
        this.statements = statements;
        this.sql = sql;
        this.catalog = catalog;
        this.traits = catalog.traits(layout.table());
    }

    RowInserts inserts() {
        return new RowInserts(this, layout, statements, sql, traits);
    }

    public TableLayout layout() {
        return layout;
    }

    public SqlRunner sql() {
        return sql;
    }

    public ValueProbe probe() {
        return new ValueProbe(layout, catalog, sql);
    }

    public TableCatalog catalog() {
        return catalog;
    }

    /** The row that has these values in this key, soft-deleted or not, or null. */
    public @Nullable Object @Nullable [] find(TableSpec.Key key, @Nullable Object[] values, boolean lock)
            throws SQLException {
        if (!fits(key, values)) {
            return null;
        }
        List<@Nullable Object[]> found = new ArrayList<>(1);
        sql.query(statements.select(key, values, lock), row -> found.add(layout.read(row, 1, layout.codecs())));
        return found.isEmpty() ? null : found.get(0);
    }

    /** The rows that have the values of this one in these columns, soft-deleted or not. */
    public List<@Nullable Object[]> findAll(List<TableSpec.Column> columns, @Nullable Object[] values, boolean lock)
            throws SQLException {
        List<@Nullable Object[]> found = new ArrayList<>();
        sql.query(statements.selectAll(columns, values, lock), row -> found.add(layout.read(row, 1, layout.codecs())));
        return found;
    }

    /** The row of the primary key among these values, as it is now. */
    public @Nullable Object @Nullable [] reread(@Nullable Object[] values) throws SQLException {
        return find(layout.table().primaryKey(), values, false);
    }

    /** The input, with the stored value wherever its own is another spelling of that. */
    public RowInput respelled(RowInput input, @Nullable Object[] stored) throws SQLException {
        BitSet fields = layout.storedValues().inDoubt(input, stored);
        if (fields.isEmpty() || !sql.postgres()) {
            return input;
        }
        List<@Nullable Object[]> printed = new ArrayList<>(1);
        sql.query(
                statements.printed(fields, input.values(), stored),
                row -> printed.add(layout.read(row, 1, layout.codecs(fields))));
        RowInput respelled = input;
        for (int field : fields.stream().toArray()) {
            if (!printed.isEmpty() && layout.codecs().get(field).same(printed.get(0)[field], stored[field])) {
                respelled = respelled.withValue(field, stored[field]);
            }
        }
        return respelled;
    }

    private boolean fits(TableSpec.Key key, @Nullable Object[] values) {
        for (TableSpec.Column column : key.columns()) {
            int field = TableLayout.index(column);
            Object value = values[field];
            if (value == null ? !key.nullsEqual() : !layout.codecs().get(field).fits(value)) {
                return false;
            }
        }
        return true;
    }

    boolean returnsRows() {
        return sql.postgres() && !traits.has(TableTraits.Trait.DIVERTS);
    }

    /** Whether one statement can find the row, compare it and write it, with the effect of the two that it saves. */
    boolean takesUnseen(RowRules rules, RowInput input, RowPatch patch) {
        return returnsRows()
                && !traits.has(TableTraits.Trait.WATCHES_COLUMNS)
                // Citus would cut it into several statements.
                && !traits.has(TableTraits.Trait.SHARDED)
                && fits(rules.key(), input.values())
                // A column that is GENERATED ALWAYS cannot even be set to the value that it has.
                && patch.sets().stream().noneMatch(layout.filled()::hasSequence);
    }

    Attempted updateUnseen(RowRules rules, RowInput input, RowPatch patch) throws SQLException {
        Returned returned = new Returned();
        sql.query(statements.updateUnseen(rules, input, patch), row -> {
            returned.read(row, RowSql.UPDATED, 2);
            returned.read(row, RowSql.WAS, 2 + layout.codecs().size());
        });
        return new Attempted(returned.rows[RowSql.WAS], returned.written());
    }

    Attempted upsertUnseen(RowRules rules, RowInput input, RowPatch patch, @Nullable RowChange fresh, String onConflict)
            throws SQLException {
        Returned returned = new Returned();
        sql.query(
                statements.upsertUnseen(rules, input, patch, fresh, onConflict),
                row -> returned.read(row, row.getInt(2), 3));
        return new Attempted(returned.rows[RowSql.WAS], returned.written());
    }

    /** Keeps the sequences of other keys' columns from later giving what these new rows bring, if the role may. */
    public void passGivenNumbers(List<@Nullable Object[]> rows) throws SQLException {
        for (TableSpec.Column column : layout.numberedKeyColumns()) {
            int field = TableLayout.index(column);
            long highest = Long.MIN_VALUE;
            for (@Nullable Object[] row : rows) {
                highest = row[field] instanceof Long given && layout.filled().movesSequence(field, given)
                        ? Math.max(highest, given)
                        : highest;
            }
            KeySequence sequence = highest == Long.MIN_VALUE || !sql.postgres()
                    ? null
                    : KeySequence.of(layout.table(), column, sql).orElse(null);
            if (sequence != null) {
                sequence.passIfAllowed(highest);
            }
        }
    }

    /** Null if the row stayed as it was. */
    @Nullable
    Object @Nullable [] update(RowChange change) throws SQLException {
        BoundSql update = statements.update(change);
        if (returnsRows()) {
            return returning(update);
        }
        return sql.execute(update) == 0 ? null : reread(change.after());
    }

    boolean delete(@Nullable Object[] stored, RowPatch patch) throws SQLException {
        return sql.execute(statements.delete(stored, patch)) > 0;
    }

    @Nullable
    Object @Nullable [] returning(BoundSql write) throws SQLException {
        Returned returned = new Returned();
        sql.query(
                statements.returning(write, traits.has(TableTraits.Trait.SHARDED)),
                row -> returned.read(row, RowSql.UPDATED, 2));
        return returned.written();
    }
}
