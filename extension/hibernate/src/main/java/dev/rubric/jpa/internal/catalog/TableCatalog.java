package dev.rubric.jpa.internal.catalog;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import dev.rubric.jpa.internal.jdbc.UnnestedRows;
import dev.rubric.jpa.internal.jdbc.ValueTrial;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The schemas' tables as one PostgreSQL database has them. It is read ahead of the first write, since a transaction
 * that has failed cannot ask what refused it.
 */
public final class TableCatalog {
    /** Picks the triggers that may change a row after it was returned. Those of {@code @history} only copy it. */
    public static final String LATER_TRIGGER = "not tgisinternal and tgtype & 2 = 0 and tgname !~ '^rubric_history'";

    /** Each declared table with its partitions and heirs, whose constraints have names of their own. */
    private static final String QUERY = """
            WITH RECURSIVE family(n, oid, declared) AS (
                SELECT given.n, c.oid, true
                FROM %s JOIN pg_class c ON c.relname = given.c1 JOIN pg_namespace s ON s.oid = c.relnamespace
                WHERE CASE WHEN given.c0 IS NULL THEN pg_table_is_visible(c.oid) ELSE s.nspname = given.c0 END
                UNION
                SELECT family.n, i.inhrelid, false FROM family JOIN pg_inherits i ON i.inhparent = family.oid)
            SELECT family.n, s.nspname, c.relname, family.declared, r.name, r.arbiter, r.is_index,
                   ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = c.oid AND attnum = ANY (r.columns)),
                   ARRAY(SELECT trait FROM (VALUES
                       ('DIVERTS', family.declared
                           AND (c.relkind NOT IN ('r', 'p') OR c.relhasrules OR (c.relkind = 'r' AND c.relhassubclass))),
                       ('WATCHES_COLUMNS', family.declared AND NOT has_table_privilege(c.oid, 'UPDATE')
                           OR EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND tgattr::text <> '')),
                       ('DEFERS_CLASHES', r.deferred),
                       ('UNREADABLE', family.declared AND NOT has_table_privilege(c.oid, 'SELECT')),
                       ('ROW_SECURITY', c.relrowsecurity),
                       ('SHARDED', citus.present),
                       ('PARTITION_TRIGGERS', (NOT family.declared OR citus.present)
                           AND EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND %s)))
                       traits(trait, holds) WHERE holds)
            FROM family JOIN pg_class c ON c.oid = family.oid JOIN pg_namespace s ON s.oid = c.relnamespace
            CROSS JOIN (SELECT EXISTS (SELECT FROM pg_extension WHERE extname = 'citus')) citus(present)
            LEFT JOIN LATERAL (
                SELECT conname AS name, false AS deferred, false AS arbiter, false AS is_index, conkey AS columns
                FROM pg_constraint WHERE conrelid = c.oid AND contype IN ('c', 'f')
                UNION ALL
                SELECT x.relname, NOT i.indimmediate,
                       i.indisunique AND i.indimmediate AND i.indisvalid AND i.indexprs IS NULL AND i.indpred IS NULL, true,
                       (i.indkey::int2[])[0:i.indnkeyatts - 1] || ARRAY(
                           SELECT refobjsubid::int2 FROM pg_depend
                           WHERE i.indexprs IS NOT NULL AND classid = 'pg_class'::regclass AND objid = i.indexrelid)
                FROM pg_index i JOIN pg_class x ON x.oid = i.indexrelid WHERE i.indrelid = c.oid) r ON true""";

    /** The columns of domains, each with the domains that its type is made of. */
    private static final String DOMAINS = """
            WITH RECURSIVE used(n, name, type_sql, type) AS (
                SELECT given.n, a.attname, format_type(a.atttypid, a.atttypmod), a.atttypid
                FROM %s
                JOIN pg_class c ON c.relname = given.c1
                JOIN pg_namespace s ON s.oid = c.relnamespace
                JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
                WHERE CASE WHEN given.c0 IS NULL THEN pg_table_is_visible(c.oid) ELSE s.nspname = given.c0 END
                UNION
                SELECT n, name, type_sql, CASE t.typtype WHEN 'd' THEN t.typbasetype ELSE t.typelem END
                FROM used JOIN pg_type t ON t.oid = used.type WHERE t.typtype = 'd' OR t.typcategory = 'A')
            SELECT n, name, type_sql, array_agg(s.nspname || '.' || t.typname)
            FROM used JOIN pg_type t ON t.oid = used.type AND t.typtype = 'd' JOIN pg_namespace s ON s.oid = t.typnamespace
            GROUP BY n, name, type_sql""";

    private static final int MOST_ACCEPTED = 1000;
    private static final int LONGEST_ACCEPTED = 100;

    /** Values that the database has taken, so that an enum's labels and the like are tried once. */
    private final Set<ValueTrial> accepted = ConcurrentHashMap.newKeySet();

    private final List<TableSpec> tables;
    private volatile Snapshot snapshot = new Snapshot(Map.of(), Map.of(), Map.of());
    private volatile @Nullable ShardNames shardNames;
    private volatile boolean current;

    /** A table of the database, with the columns of each of its constraints and indexes. */
    record StoredTable(TableSpec declared, Map<String, List<String>> constraints) {}

    private record Snapshot(
            Map<TableSpec.Name, StoredTable> stored,
            Map<TableSpec.Name, TableTraits> traits,
            Map<TableSpec.Name, List<StoredDomain>> domains) {}

    public TableCatalog(List<TableSpec> tables) {
        this.tables = tables;
    }

    public List<TableSpec> tables() {
        return tables;
    }

    /** False before it is first read, and after a refusal has shown that the database has changed since. */
    public boolean isCurrent() {
        return current;
    }

    public void expire() {
        current = false;
    }

    public void readIfExpired(SqlRunner sql) throws SQLException {
        if (!current && sql.postgres()) {
            Snapshot found = read(sql);
            boolean sharded = found.traits.values().stream().anyMatch(traits -> traits.has(TableTraits.Trait.SHARDED));
            shardNames = sharded ? new ShardNames(found.stored, sql) : null;
            snapshot = found;
        }
        current = true;
    }

    public TableTraits traits(TableSpec table) {
        return snapshot.traits.getOrDefault(table.name(), TableTraits.PLAIN);
    }

    /** The traits as they are now, for when a statement did less than the known ones explain. */
    public TableTraits freshTraits(TableSpec table, SqlRunner sql) throws SQLException {
        expire();
        readIfExpired(sql);
        return traits(table);
    }

    List<StoredDomain> domains(TableSpec table) {
        return snapshot.domains.getOrDefault(table.name(), List.of());
    }

    boolean hasAccepted(ValueTrial trial) {
        return accepted.contains(trial);
    }

    void noteAccepted(ValueTrial trial) {
        if (accepted.size() >= MOST_ACCEPTED) {
            accepted.clear();
        }
        if (trial.text().length() <= LONGEST_ACCEPTED) {
            accepted.add(trial);
        }
    }

    @Nullable
    StoredTable find(String schema, String table) {
        return snapshot.stored.get(new TableSpec.Name(schema, table));
    }

    /** Null unless the database has Citus. */
    @Nullable
    ShardNames shardNames() {
        return shardNames;
    }

    private Snapshot read(SqlRunner sql) throws SQLException {
        UnnestedRows given = new UnnestedRows();
        given.add("name", tables, table -> table.name().schema());
        given.add("name", tables, table -> table.name().table());
        Snapshot found = new Snapshot(new HashMap<>(), new HashMap<>(), new HashMap<>());
        sql.query(QUERY.formatted(given.sql(), LATER_TRIGGER), given.parameters(), row -> add(row, found));
        sql.query(
                DOMAINS.formatted(given.sql()),
                given.parameters(),
                row -> found.domains
                        .computeIfAbsent(tables.get(row.getInt(1) - 1).name(), table -> new ArrayList<>())
                        .add(new StoredDomain(row.getString(2), row.getString(3), Set.copyOf(List.of((String[])
                                row.getArray(4).getArray())))));
        accepted.clear();
        return found;
    }

    private void add(ResultSet row, Snapshot found) throws SQLException {
        TableSpec declared = tables.get(row.getInt(1) - 1);
        TableSpec.Name name = new TableSpec.Name(row.getString(2), row.getString(3));
        boolean itself = row.getBoolean(4);
        String constraint = row.getString(5);
        List<String> columns = List.of((String[]) row.getArray(8).getArray());
        StoredTable stored = found.stored.get(name);
        // An heir may have a schema of its own.
        if (stored == null || (itself && !stored.declared.name().equals(declared.name()))) {
            stored = new StoredTable(declared, stored == null ? new HashMap<>() : stored.constraints);
            found.stored.put(name, stored);
        }
        if (constraint != null) {
            stored.constraints.put(constraint, columns);
        }
        TableTraits traits = found.traits.computeIfAbsent(
                declared.name(),
                unread -> new TableTraits(EnumSet.noneOf(TableTraits.Trait.class), new HashSet<>(), new HashSet<>()));
        Stream.of((String[]) row.getArray(9).getArray())
                .map(TableTraits.Trait::valueOf)
                .forEach(traits.flags()::add);
        if (itself && row.getBoolean(6)) {
            traits.arbiters().add(Set.copyOf(columns));
        }
        if (row.getBoolean(7)) {
            traits.indexed().addAll(columns);
        }
    }
}
