package dev.rubric.jpa.internal.bulk;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.table.TableSpec.Column;
import dev.rubric.jpa.internal.jdbc.Codec;
import dev.rubric.jpa.internal.jdbc.CopyStream;
import dev.rubric.jpa.internal.jdbc.Statements;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;

/** The table itself. */
final class TableRows implements Target {
    /** The lock that an UPDATE takes. It lets others go on referring to the row. */
    static final String FOR_UPDATE = " FOR NO KEY UPDATE OF t";

    static final String FOR_DELETE = " FOR UPDATE OF t";

    private final Layout layout;
    private final Statements sql;
    private @Nullable Boolean copies;

    TableRows(Layout layout, Statements sql) {
        this.layout = layout;
        this.sql = sql;
    }

    /** COPY is refused under row-level security, and knows nothing of views and rules. */
    boolean takesCopy() throws SQLException {
        if (copies == null) {
            String plain =
                    "SELECT oid FROM pg_class WHERE oid = ?::regclass AND relkind IN ('r', 'p') AND NOT relhasrules AND NOT row_security_active(oid)";
            copies = sql.connection().isWrapperFor(PGConnection.class)
                    && !sql.texts(plain, List.of(layout.table())).isEmpty();
        }
        return copies;
    }

    @Override
    public List<@Nullable Object @Nullable []> find(
            TableSpec.Key key, List<@Nullable Object[]> probes, BitSet wanted, String lock) throws SQLException {
        return find(layout.table(), key, probes, wanted, lock);
    }

    /**
     * Looks in any table of the same columns.
     *
     * @param more SQL to follow the condition on the row {@code t}
     */
    List<@Nullable Object @Nullable []> find(
            String table, TableSpec.Key key, List<@Nullable Object[]> probes, BitSet wanted, String more)
            throws SQLException {
        List<@Nullable Object @Nullable []> found = new ArrayList<>(Collections.nCopies(probes.size(), null));
        if (probes.isEmpty()) {
            return found;
        }
        List<Codec> columns = layout.codecs(wanted);
        Unnest given = new Unnest(layout.codecs(key.columns()), probes);
        String condition = Unnest.matches(key.columns()) + (key.where() == null ? "" : " AND t." + key.where());
        sql.query(
                "SELECT given.n, stored.* FROM %s, LATERAL (SELECT %s FROM %s t WHERE %s%s OFFSET 0) stored"
                        .formatted(given.sql(), Layout.names(columns, "t."), table, condition, more),
                given.parameters(),
                row -> found.set(row.getInt(1) - 1, read(row, 2, columns)));
        return found;
    }

    @Nullable
    Object[] read(ResultSet row, int from, List<Codec> columns) throws SQLException {
        @Nullable Object[] values = new Object[layout.codecs.size()];
        int at = from;
        for (Codec codec : columns) {
            values[Layout.index(codec.column())] = codec.read(row, at++);
        }
        return values;
    }

    /** Updates go first, to free unique values for new rows, unless they may refer to new rows. */
    @Override
    public void write(List<Change> inserts, List<Change> updates, List<Change> deletes) throws SQLException {
        if (layout.selfReferences.isEmpty()) {
            update(updates);
            insert(Change.values(inserts));
        } else {
            insert(Change.values(inserts));
            update(updates);
        }
        if (!deletes.isEmpty()) {
            List<Column> key = layout.spec.primaryKey().columns();
            Unnest given = new Unnest(layout.codecs(key), Change.values(deletes));
            sql.execute(
                    "DELETE FROM " + layout.table() + " t USING " + given.sql() + " WHERE " + Unnest.matches(key),
                    given.parameters());
        }
    }

    private void insert(List<@Nullable Object[]> all) throws SQLException {
        Map<Integer, List<@Nullable Object[]>> byShape = all.stream().collect(Collectors.groupingBy(layout::shape));
        for (List<@Nullable Object[]> rows : byShape.values()) {
            List<Codec> columns = layout.inserted(rows.get(0));
            if (takesCopy()) {
                try (CopyStream copy = new CopyStream(sql.connection(), layout.table(), columns)) {
                    for (@Nullable Object[] row : rows) {
                        copy.add(row);
                    }
                    copy.finish();
                }
            } else {
                Unnest given = new Unnest(columns, rows);
                sql.execute(
                        "INSERT INTO %s (%s) OVERRIDING SYSTEM VALUE SELECT %s FROM %s"
                                .formatted(layout.table(), Layout.names(columns, ""), given.columns(), given.sql()),
                        given.parameters());
            }
        }
    }

    /** One statement, in which each row sets just the columns that it changes. */
    private void update(List<Change> changes) throws SQLException {
        if (changes.isEmpty()) {
            return;
        }
        BitSet byAny = new BitSet();
        changes.forEach(change -> byAny.or(change.fields));
        List<Column> key = layout.spec.primaryKey().columns();
        Unnest given = new Unnest(layout.codecs(key), Change.values(changes));
        StringJoiner assignments = new StringJoiner(", ");
        for (Codec codec : layout.codecs(byAny)) {
            int field = Layout.index(codec.column());
            String name = codec.column().sql();
            String value = given.add(
                    codec,
                    changes.stream()
                            .map(change -> change.fields.get(field) ? change.after : new Object[change.after.length])
                            .toList());
            if (!changes.stream().allMatch(change -> change.fields.get(field))) {
                String sets = given.add("bool", changes, change -> change.fields.get(field) ? "t" : "f");
                value = "CASE WHEN " + sets + " THEN " + value + " ELSE t." + name + " END";
            }
            assignments.add(name + " = " + value);
        }
        sql.execute(
                "UPDATE %s t SET %s FROM %s WHERE %s"
                        .formatted(layout.table(), assignments, given.sql(), Unnest.matches(key)),
                given.parameters());
    }
}
