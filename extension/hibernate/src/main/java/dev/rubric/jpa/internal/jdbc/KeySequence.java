package dev.rubric.jpa.internal.jdbc;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.table.TableSpec;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The sequence behind an identity or serial key. */
public final class KeySequence {
    /** Up to this far it is moved by {@code nextval}, which no other session can make go backwards. */
    private static final long LONGEST_WALK = 100_000;

    private static final String DESCRIBE = """
            SELECT s.seqrelid, s.seqstart, s.seqincrement, s.seqmax, s.seqcache,
                   has_sequence_privilege(s.seqrelid, 'USAGE'), has_sequence_privilege(s.seqrelid, 'UPDATE'),
                   t.relkind = 'p', s.seqrelid::regclass || ' TO ' || quote_ident(current_user)
            FROM (SELECT ?::text AS relation, ?::text AS name) wanted
            JOIN pg_class t ON t.oid = wanted.relation::regclass
            JOIN pg_sequence s ON s.seqrelid = coalesce(
                pg_get_serial_sequence(wanted.relation, wanted.name)::regclass::oid,
                (SELECT d.refobjid FROM pg_attribute a
                 JOIN pg_attrdef f ON f.adrelid = a.attrelid AND f.adnum = a.attnum
                 JOIN pg_depend d ON d.classid = 'pg_attrdef'::regclass AND d.objid = f.oid
                 JOIN pg_sequence q ON q.seqrelid = d.refobjid
                 WHERE a.attrelid = t.oid AND a.attname = wanted.name LIMIT 1))
            WHERE s.seqincrement > 0""";

    /** Gives a row unless the goal is too far or the position unknown. A series in a select list is not stored first. */
    private static final String WALK = """
            SELECT (SELECT max(nextval(?::oid)) FROM (SELECT generate_series(1, greatest(steps, 0)::int8)) walk)
            FROM (SELECT div(?::numeric - pg_sequence_last_value(?::oid), ?::numeric) AS steps OFFSET 0) gap
            WHERE steps <= ?::numeric""";

    private final SqlRunner sql;
    private final TableSpec table;
    private final String oid;
    private final long start;
    private final long step;
    private final long max;
    private final boolean cached;
    private final boolean usable;
    private final boolean settable;
    private final boolean partitioned;
    private final String toRole;

    private KeySequence(SqlRunner sql, TableSpec table, ResultSet row) throws SQLException {
        this.sql = sql;
        this.table = table;
        this.oid = row.getString(1);
        this.start = row.getLong(2);
        this.step = row.getLong(3);
        this.max = row.getLong(4);
        this.cached = row.getLong(5) > 1;
        this.usable = row.getBoolean(6);
        this.settable = row.getBoolean(7);
        this.partitioned = row.getBoolean(8);
        this.toRole = row.getString(9);
    }

    /** Of a PostgreSQL table whose key a sequence gives. An adopted table may have none after all. */
    public static Optional<KeySequence> of(TableSpec table, SqlRunner sql) throws SQLException {
        return of(table, key(table), sql);
    }

    /** Of any identity or serial column. */
    public static Optional<KeySequence> of(TableSpec table, TableSpec.Column column, SqlRunner sql)
            throws SQLException {
        List<KeySequence> found = new ArrayList<>();
        sql.query(
                DESCRIBE,
                List.of(table.name().sql(), column.name()),
                row -> found.add(new KeySequence(sql, table, row)));
        return found.stream().findFirst();
    }

    /** Makes sure, on either database, that the table never generates this key or a lower one. */
    public static void pass(TableSpec table, SqlRunner sql, long key) throws SQLException {
        if (sql.postgres()) {
            Optional<KeySequence> sequence = of(table, sql);
            if (sequence.isPresent()) {
                sequence.get().pass(key);
            }
            return;
        }
        String behind =
                "select 1 from information_schema.columns where table_schema = coalesce(nullif(?, ''), current_schema)"
                        + " and table_name = ? and column_name = ? and identity_base <= " + key;
        List<String> place = List.of(
                requireNonNullElse(table.name().schema(), ""),
                table.name().table(),
                key(table).name());
        if (key < Long.MAX_VALUE && sql.exists(behind, place)) {
            sql.execute("alter table " + table.name().sql() + " alter column "
                    + key(table).sql() + " restart with " + (key + 1));
        }
    }

    private static TableSpec.Column key(TableSpec table) {
        return table.column(FieldModel.Role.GENERATED_KEY).orElseThrow();
    }

    /** An identity column's default needs no privilege on its sequence, but {@code nextval} does. */
    public boolean isUsable() {
        return usable;
    }

    public List<Long> draw(int count) throws SQLException {
        List<Long> keys = new ArrayList<>(count);
        sql.query(
                "SELECT nextval(?::oid) FROM generate_series(1, ?::int)",
                List.of(oid, Integer.toString(count)),
                row -> keys.add(row.getLong(1)));
        return keys;
    }

    /** The key that it last gave on this connection. */
    public long lastDrawn() throws SQLException {
        return Long.parseLong(sql.texts("SELECT currval(?::oid)", List.of(oid)).get(0));
    }

    /** For a table whose new rows can only be found again by a key that was known beforehand. */
    public void requireUsable() throws SQLException {
        if (!usable) {
            throw needs(
                    "USAGE",
                    "this table does not return the rows that are inserted, so their keys must be drawn first");
        }
    }

    /**
     * Where to count from in a rehearsal, which must not move the sequence: far off, where no other writer will wait
     * for the key, unless its range matters.
     */
    public long vacant(boolean rangeMatters) throws SQLException {
        long position = usable ? position() : start;
        return rangeMatters || partitioned ? position : position / 2 + max / 2;
    }

    /** Makes sure that it never gives this key or a lower one. It only moves forward. */
    public void pass(long key) throws SQLException {
        long goal = Math.min(key, max);
        if (!usable) {
            requirePassed(goal);
            return;
        } else if (walkTo(goal) || position() >= goal) {
            return;
        }
        // Only nextval knows where a sequence stands that was restarted and not used since.
        if (draw(1).get(0) >= goal || walkTo(goal)) {
            return;
        } else if (!settable) {
            throw needsToPass();
        }
        // Rolling back lets go of the lock, and leaves the sequence where it was put.
        try (SqlSavepoint unused = new SqlSavepoint(sql)) {
            AdvisoryLocks.take(sql, oid);
            sql.execute(
                    "SELECT setval(?::oid, greatest(?::int8, nextval(?::oid)))",
                    List.of(oid, Long.toString(goal), oid));
        }
    }

    /** In one statement, since each batch of an import comes here. Returns whether the goal is now passed. */
    private boolean walkTo(long goal) throws SQLException {
        return !cached
                && sql.exists(
                        WALK, List.of(oid, Long.toString(goal), oid, Long.toString(step), Long.toString(LONGEST_WALK)));
    }

    /** As {@link #pass}, where the role's privileges are enough for that. */
    public void passIfAllowed(long key) throws SQLException {
        if (usable && (settable || (!cached && (Math.min(key, max) - position()) / step <= LONGEST_WALK))) {
            pass(key);
        }
    }

    /** A role that may not look at the sequence can still tell from the table that it has gone by a key. */
    private void requirePassed(long key) throws SQLException {
        String higher =
                "SELECT 1 FROM " + table.name().sql() + " WHERE " + key(table).sql() + " >= ?::int8 LIMIT 1";
        if (key >= start && !sql.exists(higher, List.of(Long.toString(key)))) {
            throw needsToPass();
        }
    }

    private SQLException needsToPass() {
        return needs(
                "USAGE, UPDATE",
                "a row brings its own " + key(table).field().name() + ", so the sequence must be moved past it");
    }

    private SQLException needs(String privileges, String reason) {
        return new SQLException(
                "Writing this " + table.schema().name() + " needs a privilege: " + reason + ". Run GRANT " + privileges
                        + " ON SEQUENCE " + toRole,
                SqlStates.NO_PRIVILEGE);
    }

    private long position() throws SQLException {
        List<String> last =
                sql.texts("SELECT last FROM pg_sequence_last_value(?::oid) last WHERE last IS NOT NULL", List.of(oid));
        return last.isEmpty() ? start - 1 : Long.parseLong(last.get(0));
    }
}
