package dev.rubric.liquibase.internal.run;

import dev.rubric.internal.table.HistorySpec;
import dev.rubric.liquibase.internal.catalog.CatalogReader;
import dev.rubric.liquibase.internal.catalog.LiveHistory;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * A whole database as lines that can be compared with another's: what Rubric owns, what it does not, and a digest of
 * the rows. The order of columns and the names of constraints, indexes and sequences tell only how it came about,
 * as do the entries of a history.
 */
public final class DatabaseOutline {
    private static final String RELATIONS =
            """
            WITH spaces AS (SELECT oid, nspname, nspacl FROM pg_namespace n WHERE %s),
            tables AS (SELECT c.*, c.oid::regclass::text AS name FROM pg_class c
                WHERE relnamespace IN (SELECT oid FROM spaces) AND relkind IN ('r', 'p', 'v', 'm', 'f', 'c')
                    AND relname NOT IN ('databasechangelog', 'databasechangeloglock')
                    AND c.oid::regclass::text <> ALL (string_to_array(?, chr(10)))),
            histories AS (SELECT attrelid FROM pg_attribute WHERE attname = '%s'),
            columns AS (SELECT a.*, t.name, t.relkind FROM pg_attribute a JOIN tables t ON t.oid = attrelid
                WHERE attnum > 0 AND NOT attisdropped AND NOT (attname ~ '%s' AND attrelid IN (TABLE histories)))
            """.formatted(CatalogReader.USER_SCHEMA, HistorySpec.ENTRY, LiveHistory.PAST_SUFFIX);

    private static final String STRUCTURE = """
            SELECT concat_ws(' ', 'table', name, relkind, relpersistence, relacl, reloptions, relreplident,
                CASE WHEN relrowsecurity THEN 'row security' END, CASE WHEN relforcerowsecurity THEN 'forced' END,
                pg_get_partkeydef(oid), pg_get_expr(relpartbound, oid), obj_description(oid, 'pg_class')) FROM tables
            UNION ALL SELECT concat_ws(' ', 'column', name || '.' || attname, format_type(atttypid, atttypmod),
                CASE WHEN attnotnull THEN 'not null' END, nullif(attidentity::text, ''), nullif(attcollation, 0)::regcollation,
                regexp_replace(pg_get_expr(adbin, adrelid), '(?<=nextval).*|::[a-z ]+|[()'']', '', 'g'),
                attacl, col_description(attrelid, attnum))
                FROM columns LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
            UNION ALL SELECT concat_ws(' ', 'constraint on', name, CASE WHEN contype <> 'c' THEN pg_get_constraintdef(k.oid)
                ELSE (SELECT 'CHECK of ' || string_agg(attname, ', ' ORDER BY attname) FROM columns
                    WHERE attrelid = conrelid AND attnum = ANY (conkey)) END, obj_description(k.oid, 'pg_constraint'))
                FROM pg_constraint k JOIN tables t ON t.oid = conrelid WHERE contype <> 'n'
            UNION ALL SELECT concat_ws(' ', 'index on', name, CASE WHEN indisunique THEN 'unique' END,
                regexp_replace(substring(pg_get_indexdef(indexrelid) FROM ' USING (.*)'),
                    '::(character varying|[a-z_]+)(\\[])?|[()]', '', 'g')) FROM pg_index JOIN tables t ON t.oid = indrelid
            UNION ALL SELECT concat_ws(' ', pg_get_triggerdef(g.oid), tgenabled)
                FROM pg_trigger g JOIN tables t ON t.oid = tgrelid WHERE NOT tgisinternal
            UNION ALL SELECT concat_ws(' ', 'rule or view', name, rulename, md5(pg_get_ruledef(r.oid)))
                FROM pg_rewrite r JOIN tables t ON t.oid = ev_class
            UNION ALL SELECT concat_ws(' ', 'policy', polname, 'on', name, polcmd, polpermissive, polroles,
                pg_get_expr(polqual, polrelid), pg_get_expr(polwithcheck, polrelid))
                FROM pg_policy JOIN tables t ON t.oid = polrelid
            UNION ALL SELECT concat_ws(' ', 'function', oid::regprocedure, md5(prosrc), proacl, proconfig)
                FROM pg_proc WHERE pronamespace IN (SELECT oid FROM spaces)
            UNION ALL SELECT concat_ws(' ', 'type', y.oid::regtype, format_type(nullif(typbasetype, 0), typtypmod), typdefault,
                (SELECT string_agg(enumlabel, ', ' ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = y.oid),
                (SELECT string_agg(pg_get_constraintdef(oid), ' ' ORDER BY conname) FROM pg_constraint WHERE contypid = y.oid))
                FROM pg_type y WHERE typtype IN ('d', 'e', 'r') AND typnamespace IN (SELECT oid FROM spaces)
            UNION ALL SELECT concat_ws(' ', 'sequence', coalesce(owner.name || '.' || attname, seqrelid::regclass::text),
                'by', seqincrement, 'next', coalesce(pg_sequence_last_value(seqrelid) + seqincrement, seqstart))
                FROM pg_sequence LEFT JOIN pg_depend ON (classid, objid) = ('pg_class'::regclass, seqrelid) AND refobjsubid > 0
                LEFT JOIN columns owner ON (attrelid, attnum) = (refobjid, refobjsubid)
                WHERE refobjid IS NULL OR attrelid IS NOT NULL AND attrelid NOT IN (TABLE histories)
            UNION ALL SELECT 'extension ' || extname FROM pg_extension""";

    private static final String DIGEST_QUERIES = """
            SELECT format('SELECT %L || count(*) || '' rows, '' || md5(string_agg(quote_nullable(%2$I::text), '','''
                ' ORDER BY %2$I::text)) FROM %3$s', 'values of ' || name || '.' || attname || ': ', attname, name)
            FROM columns WHERE relkind = 'r' AND attrelid NOT IN (TABLE histories)""";

    private DatabaseOutline() {}

    /** Of all but the skipped tables, which are named as {@code regclass} prints them. */
    public static Set<String> read(Connection connection, Collection<String> skipped) throws SQLException {
        String names = String.join("\n", skipped);
        List<String> lines = new ArrayList<>(PlainStatements.texts(connection, RELATIONS + STRUCTURE, names));
        Optional<String> lift = TenantRows.liftAll(connection);
        for (String query : PlainStatements.texts(connection, RELATIONS + DIGEST_QUERIES, names)) {
            lines.addAll(TenantRows.texts(connection, lift, query));
        }
        Set<String> outline = new TreeSet<>();
        for (String line : lines) {
            String distinct = line;
            while (!outline.add(distinct)) {
                distinct += " (again)";
            }
        }
        return outline;
    }

    /** The lines that only the one has, after a minus, and those that only the other has, after a plus. */
    public static List<String> differences(Set<String> one, Set<String> other) {
        return Stream.concat(
                        one.stream().filter(line -> !other.contains(line)).map(line -> "- " + line),
                        other.stream().filter(line -> !one.contains(line)).map(line -> "+ " + line))
                .toList();
    }
}
