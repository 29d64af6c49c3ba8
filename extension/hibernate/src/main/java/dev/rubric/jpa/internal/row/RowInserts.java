package dev.rubric.jpa.internal.row;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.catalog.TableTraits;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.jdbc.BoundSql;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import dev.rubric.jpa.internal.jdbc.KeySequence;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Inserts one row in whichever way its table allows, and gives it back with the key that the database chose. */
record RowInserts(RowTable table, TableLayout layout, RowSql statements, SqlRunner sql, TableTraits traits) {
    /** The clause by which an insert gives way to a rival for this key, or "" if the table allows none. */
    String onConflict(TableSpec.Key key) {
        if (!table.returnsRows()) {
            return "";
        } else if (!traits.has(TableTraits.Trait.DEFERS_CLASHES)) {
            // With no target, since the rival's row may be met in another of its unique indexes first.
            return " on conflict do nothing";
        }
        Set<String> columns = key.columns().stream().map(TableSpec.Column::name).collect(Collectors.toSet());
        return !key.ignoresCase() && traits.arbiters().contains(columns)
                ? " on conflict (" + TableLayout.names(layout.codecs(key.columns()), "") + ") do nothing"
                : "";
    }

    private boolean mayBeUnseen() {
        return traits.has(TableTraits.Trait.UNREADABLE) || traits.has(TableTraits.Trait.ROW_SECURITY);
    }

    /** Whether a sequence has to be moved before this row is inserted. */
    boolean bringsNumbers(@Nullable Object[] values) {
        return bringsOwnKey(values)
                || layout.numberedKeyColumns().stream().anyMatch(column -> values[TableLayout.index(column)] != null);
    }

    private boolean bringsOwnKey(@Nullable Object[] values) {
        return layout.sequenceKey() != TableLayout.NONE
                && values[layout.sequenceKey()] instanceof Long key
                && layout.filled().movesSequence(layout.sequenceKey(), key);
    }

    /** Null if no row was stored. */
    @Nullable
    Object @Nullable [] insert(RowChange change, String onConflict) throws SQLException {
        @Nullable Object[] values = change.after();
        BitSet leftOut = layout.leftOut(change);
        table.passGivenNumbers(Collections.singletonList(values));

        if (bringsOwnKey(values)) {
            KeySequence.pass(layout.table(), sql, (Long) requireNonNull(values[layout.sequenceKey()]));
        }
        if (!table.returnsRows()) {
            return insertAndFind(values.clone(), change.changed());
        } else if (onConflict.isEmpty() && mayBeUnseen() && !layout.lacksKey(values)) {
            // RETURNING would be refused for a row that the role may write and not read, as in an outbox.
            if (sql.execute(statements.insert(values, leftOut, "")) == 0) {
                return null;
            }
            return traits.has(TableTraits.Trait.UNREADABLE) ? values : requireNonNullElse(table.reread(values), values);
        }
        @Nullable Object[] stored = table.returning(statements.insert(values, leftOut, onConflict));
        if (stored != null
                || !onConflict.isEmpty()
                || !table.catalog().freshTraits(layout.table(), sql).has(TableTraits.Trait.DIVERTS)) {
            return stored;
        }
        // A trigger has made the table's first heir, and put the row there.
        @Nullable Object[] keyed = values.clone();
        KeySequence sequence = sequenceFor(keyed);
        if (sequence != null) {
            keyed[layout.sequenceKey()] = sequence.lastDrawn();
        }
        return table.reread(keyed);
    }

    private @Nullable Object @Nullable [] insertAndFind(@Nullable Object[] values, BitSet asked) throws SQLException {
        int key = layout.sequenceKey();
        KeySequence sequence = sequenceFor(values);
        if (sequence != null) {
            values[key] = sequence.draw(1).get(0);
        }

        if (key == TableLayout.NONE && layout.lacksKey(values)) {
            return insertUnderDefaultKey(values, asked);
        }
        sql.execute(
                statements.insert(values, layout.filled().leftOut(values, asked), ""),
                layout.lacksKey(values) ? layout.table().columns().get(key).name() : null,
                row -> values[key] = row.getLong(1));
        return table.reread(values);
    }

    /** A row that may be stored elsewhere is found again by its key, so the key's defaults are worked out first. */
    private @Nullable Object @Nullable [] insertUnderDefaultKey(@Nullable Object[] values, BitSet asked)
            throws SQLException {
        if (!sql.postgres()) {
            List<@Nullable Object[]> stored = new ArrayList<>(1);
            sql.query(
                    statements.finalRow(values, layout.filled().leftOut(values, asked)),
                    row -> stored.add(layout.read(row, 1, layout.codecs())));
            return stored.isEmpty() ? null : stored.get(0);
        }
        for (ColumnCodec codec : layout.codecs(layout.table().primaryKey().columns())) {
            TableSpec.Column column = codec.column();
            int field = TableLayout.index(column);
            String expression = layout.filled().hasSequence(field)
                    ? "nextval(pg_get_serial_sequence(" + SqlText.quoted(layout.sqlName()) + ", "
                            + SqlText.quoted(column.name()) + "))"
                    : column.defaultSql();
            if (values[field] == null && expression != null) {
                sql.query(
                        "select (" + expression + ")::" + column.type(),
                        List.of(),
                        row -> values[field] = codec.read(row, 1));
            }
        }
        BoundSql insert = statements.insert(values, layout.filled().leftOut(values, asked), "");
        if (layout.lacksKey(values)) {
            return table.returning(insert);
        }
        sql.execute(insert);
        return table.reread(values);
    }

    /** The PostgreSQL sequence that is to give these values their key, if one is. */
    private @Nullable KeySequence sequenceFor(@Nullable Object[] values) throws SQLException {
        if (!sql.postgres() || !layout.lacksSequenceKey(values)) {
            return null;
        }
        KeySequence sequence = KeySequence.of(layout.table(), sql).orElse(null);
        if (sequence != null) {
            sequence.requireUsable();
        }
        return sequence;
    }
}
