package dev.rubric.liquibase.internal.catalog;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The part of {@link CatalogReader} that makes {@link LiveType}s. */
final class TypeReader {
    /**
     * Some types, and those within them. Every database has citext once, wherever. A join with the recursion would be
     * estimated so dear that the server compiled the query first.
     */
    private static final String QUERY = """
            WITH RECURSIVE used(type) AS (
                %s
                UNION SELECT unnest(ARRAY[typbasetype, typelem]) FROM pg_type JOIN used ON type = oid)
            SELECT t.oid, t.typtype, e.oid, t.typbasetype, format_type(t.typbasetype, t.typtypmod),
                CASE WHEN pg_type_is_visible(t.oid) AND n.nspname NOT IN ('pg_catalog', current_schema())
                    AND coalesce(e.typname, t.typname) <> 'citext' THEN quote_ident(n.nspname) || '.' ELSE '' END,
                ARRAY(SELECT enumlabel::text FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder),
                t.typnotnull, pg_get_expr(t.typdefaultbin, 0),
                ARRAY(SELECT pg_get_constraintdef(oid) FROM pg_constraint
                    WHERE contypid = t.oid AND contype = 'c' ORDER BY conname)
            FROM pg_type t JOIN pg_namespace n ON n.oid = t.typnamespace
                LEFT JOIN pg_type e ON e.oid = t.typelem AND e.typarray = t.oid
            WHERE t.oid = ANY (ARRAY(SELECT type FROM used))""";

    private record Entry(
            LiveType.Kind kind,
            long inner,
            String basePrinted,
            String qualifier,
            List<String> labels,
            boolean notNull,
            @Nullable String defaultSql,
            List<String> checks) {}

    private final Map<Long, Entry> entries = new HashMap<>();

    /** The seed is a query for the types' oids. */
    static String query(String seed) {
        return QUERY.formatted(seed);
    }

    void add(ResultSet row) throws SQLException {
        long element = row.getLong(3);
        LiveType.Kind kind = switch (row.getString(2)) {
            case "e" -> LiveType.Kind.ENUM;
            case "d" -> LiveType.Kind.DOMAIN;
            default -> element == 0 ? LiveType.Kind.OTHER : LiveType.Kind.ARRAY;
        };
        entries.put(
                row.getLong(1),
                new Entry(
                        kind,
                        kind == LiveType.Kind.ARRAY ? element : row.getLong(4),
                        row.getString(5),
                        row.getString(6),
                        texts(row, 7),
                        row.getBoolean(8),
                        row.getString(9),
                        texts(row, 10)));
    }

    static List<String> texts(ResultSet row, int column) throws SQLException {
        return List.of((String[]) row.getArray(column).getArray());
    }

    /** The modifiers are known only from how it is printed. */
    LiveType type(long oid, String printed) {
        Entry entry = requireNonNull(entries.get(oid), printed);
        LiveType inner = switch (entry.kind) {
            case ARRAY -> type(entry.inner, printed.replaceFirst("\\[]$", ""));
            case DOMAIN -> type(entry.inner, entry.basePrinted);
            default -> null;
        };
        return new LiveType(
                entry.kind,
                entry.qualifier + printed,
                printed,
                inner,
                entry.labels,
                entry.notNull || (entry.kind == LiveType.Kind.DOMAIN && inner != null && inner.notNull()),
                entry.defaultSql,
                entry.checks);
    }
}
