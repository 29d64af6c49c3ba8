package dev.rubric.jpa.internal.bulk;

import dev.rubric.jpa.internal.jdbc.Statements;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The sequence behind an identity or serial key. */
final class KeySequence {
    /** Up to this far it is moved by {@code nextval}, which no other session can make go backwards. */
    private static final long LONGEST_WALK = 100_000;

    private static final String DESCRIBE = """
            SELECT s.seqrelid, s.seqstart, s.seqincrement, s.seqmax, s.seqcache,
                   has_sequence_privilege(s.seqrelid, 'USAGE'), t.relkind = 'p'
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

    private final Statements sql;
    private final String oid;
    private final long start;
    private final long step;
    private final long max;
    private final boolean cached;
    private final boolean usable;
    private final boolean partitioned;

    private KeySequence(Statements sql, ResultSet row) throws SQLException {
        this.sql = sql;
        this.oid = row.getString(1);
        this.start = row.getLong(2);
        this.step = row.getLong(3);
        this.max = row.getLong(4);
        this.cached = row.getLong(5) > 1;
        this.usable = row.getBoolean(6);
        this.partitioned = row.getBoolean(7);
    }

    static Optional<KeySequence> of(Layout layout, Statements sql) throws SQLException {
        List<KeySequence> found = new ArrayList<>();
        if (layout.sequenceKey != Layout.NONE) {
            String column = layout.spec.columns().get(layout.sequenceKey).name();
            sql.query(DESCRIBE, List.of(layout.table(), column), row -> found.add(new KeySequence(sql, row)));
        }
        return found.stream().findFirst();
    }

    /** An identity column's default needs no privilege on its sequence, but {@code nextval} does. */
    boolean isUsable() {
        return usable;
    }

    List<Long> draw(int count) throws SQLException {
        List<Long> keys = new ArrayList<>(count);
        sql.query(
                "SELECT nextval(?::oid) FROM generate_series(1, ?::int)",
                List.of(oid, Integer.toString(count)),
                row -> keys.add(row.getLong(1)));
        return keys;
    }

    /**
     * Where to count from in a rehearsal, which must not move the sequence: far off, where no other writer will wait
     * for the key, unless its range matters.
     */
    long vacant(boolean rangeMatters) throws SQLException {
        long position = usable ? position() : start;
        return rangeMatters || partitioned ? position : position / 2 + max / 2;
    }

    /** Makes sure that it never gives this key or a lower one. It only moves forward. */
    void pass(long key) throws SQLException {
        long goal = Math.min(key, max);
        if (position() >= goal) {
            return;
        }
        // Only nextval knows where a sequence stands that was restarted and not used since.
        long position = draw(1).get(0);
        if (position >= goal) {
            return;
        } else if (!cached && (goal - position) / step <= LONGEST_WALK) {
            sql.execute(
                    "SELECT max(nextval(?::oid)) FROM generate_series(1, ?::int8)",
                    List.of(oid, Long.toString((goal - position) / step)));
            return;
        }
        // Rolling back lets go of the lock, and leaves the sequence where it was put.
        try (Checkpoint unused = new Checkpoint(sql.connection())) {
            Locks.take(sql, oid);
            sql.execute(
                    "SELECT setval(?::oid, greatest(?::int8, nextval(?::oid)))",
                    List.of(oid, Long.toString(goal), oid));
        }
    }

    private long position() throws SQLException {
        List<String> last =
                sql.texts("SELECT last FROM pg_sequence_last_value(?::oid) last WHERE last IS NOT NULL", List.of(oid));
        return last.isEmpty() ? start - 1 : Long.parseLong(last.get(0));
    }
}
