package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.table.TableSpec;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Takes what hangs on some columns out of the way, and puts it back later in the same transaction. It goes by the
 * database where the file runs, so it keeps what was made by hand too.
 *
 * @param columns by table
 * @param whole whether the columns are dropped meanwhile, and not only given another type
 */
record KeptParts(Map<TableSpec.Name, List<String>> columns, boolean whole) {
    private static final String SET_ASIDE = """
            DO $set_aside$ DECLARE drops text[]; restores text[]; statement text;
            BEGIN
                WITH held AS (SELECT * FROM pg_attribute WHERE {columns}),
                users AS (SELECT classid, objid FROM pg_depend JOIN held ON (refobjid, refobjsubid) = (attrelid, attnum)
                    WHERE refclassid = 'pg_class'::regclass),
                rules AS (SELECT k.* FROM pg_constraint k WHERE (k.tableoid, k.oid) IN (TABLE users)
                    AND conislocal AND conparentid = 0 AND contype IN ({kinds})),
                indexes AS (SELECT i.*, c.relname, c.reltablespace, c.reloptions, indexrelid IN (SELECT conindid FROM rules) AS serves
                    FROM pg_index i JOIN pg_class c ON c.oid = indexrelid WHERE NOT relispartition
                    AND (indexrelid IN (SELECT conindid FROM rules WHERE contype <> 'f')
                        OR ('pg_class'::regclass, indexrelid) IN (TABLE users){special})),
                parts(rank, removal, return) AS (
                    SELECT CASE contype WHEN 'f' THEN 3 ELSE 1 END, format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname),
                        format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) FROM rules
                    UNION ALL SELECT 4, NULL, format('COMMENT ON CONSTRAINT %I ON %s IS %L', conname, conrelid::regclass,
                        obj_description(oid, 'pg_constraint')) FROM rules
                    UNION ALL SELECT 2, 'DROP INDEX ' || indexrelid::regclass, replace(pg_get_indexdef(indexrelid), ' ON ONLY ', ' ON ')
                        FROM indexes WHERE indexrelid NOT IN (SELECT conindid FROM rules WHERE contype <> 'f')
                    UNION ALL SELECT 4, NULL, kept FROM indexes, unnest(ARRAY[
                        'COMMENT ON INDEX ' || indexrelid::regclass || ' IS ' || quote_literal(obj_description(indexrelid, 'pg_class')),
                        'ALTER INDEX ' || indexrelid::regclass || ' SET TABLESPACE ' || (SELECT quote_ident(spcname) FROM pg_tablespace WHERE oid = reltablespace),
                        CASE WHEN serves THEN 'ALTER INDEX ' || indexrelid::regclass || ' SET (' || array_to_string(reloptions, ', ') || ')' END,
                        CASE WHEN indisreplident THEN format('ALTER TABLE %s REPLICA IDENTITY USING INDEX %I', indrelid::regclass, relname) END,
                        CASE WHEN indisclustered THEN format('ALTER TABLE %s CLUSTER ON %I', indrelid::regclass, relname) END]) AS kept
                    {more})
                SELECT array_agg(removal ORDER BY rank DESC), array_agg(return ORDER BY rank) INTO drops, restores FROM parts;
                PERFORM set_config('rubric.set_aside', coalesce(array_remove(restores, NULL), '{}')::text, true);
                FOREACH statement IN ARRAY coalesce(array_remove(drops, NULL), '{}') LOOP EXECUTE statement; END LOOP;
            END $set_aside$""";

    private static final String DEFAULTS = """
            UNION ALL SELECT 0, format('ALTER TABLE ONLY %s ALTER %I DROP DEFAULT', attrelid::regclass, attname),
                        format('ALTER TABLE ONLY %s ALTER %I SET DEFAULT %s', attrelid::regclass, attname, pg_get_expr(adbin, adrelid))
                        FROM held JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)""";

    private static final String OWN_SETTINGS = """
            UNION ALL SELECT 0, NULL, kept FROM held JOIN pg_type t ON t.oid = atttypid,
                        format('ALTER TABLE %s ALTER %I SET ', attrelid::regclass, attname) AS setting, unnest(ARRAY[
                        CASE WHEN attnotnull THEN setting || 'NOT NULL' END,
                        CASE WHEN attstattarget >= 0 THEN setting || 'STATISTICS ' || attstattarget END,
                        setting || '(' || array_to_string(attoptions, ', ') || ')',
                        setting || 'STORAGE ' || CASE nullif(attstorage, typstorage)
                            WHEN 'p' THEN 'PLAIN' WHEN 'e' THEN 'EXTERNAL' WHEN 'm' THEN 'MAIN' WHEN 'x' THEN 'EXTENDED' END,
                        setting || 'COMPRESSION ' || CASE attcompression WHEN 'p' THEN 'pglz' WHEN 'l' THEN 'lz4' END,
                        format('COMMENT ON COLUMN %s.%I IS %L', attrelid::regclass, attname, col_description(attrelid, attnum))]) AS kept
                    UNION ALL SELECT 0, NULL, format('GRANT %s (%I) ON %s TO %s %s', privilege_type, attname, attrelid::regclass,
                        coalesce(nullif(grantee, 0)::regrole::text, 'PUBLIC'), CASE WHEN is_grantable THEN 'WITH GRANT OPTION' END)
                        FROM held, aclexplode(attacl)
                    UNION ALL SELECT 4, format('DROP STATISTICS %s.%I', stxnamespace::regnamespace, stxname), pg_get_statisticsobjdef(s.oid)
                        FROM pg_statistic_ext s WHERE (s.tableoid, s.oid) IN (TABLE users)""";

    static final String RESTORE = """
            DO $restore$ DECLARE statement text;
            BEGIN
                FOREACH statement IN ARRAY current_setting('rubric.set_aside')::text[] LOOP EXECUTE statement; END LOOP;
            END $restore$""";

    /** Holds for the rows of {@code pg_attribute} that are these columns, in partitions and heirs too. */
    static String among(Map<TableSpec.Name, List<String>> columns) {
        return columns.isEmpty()
                ? "false"
                : columns.entrySet().stream()
                        .map(its -> SqlTemplate.on(
                                        its.getKey(), "attrelid = ANY ({family}) AND attname = ANY ({names})")
                                .with("names", Ddl.texts(its.getValue()))
                                .sql())
                        .collect(Collectors.joining("\n        OR ", "(", ")"));
    }

    /** A change of type builds keys and plain indexes again by itself. */
    String setAside() {
        return new SqlTemplate(SET_ASIDE, Map.of())
                .with("columns", among(columns))
                .with("kinds", whole ? "'c', 'f', 'x', 'p', 'u'" : "'c', 'f', 'x'")
                .with("special", whole ? "" : " AND (indexprs IS NOT NULL OR indpred IS NOT NULL)")
                .with("more", whole ? OWN_SETTINGS : DEFAULTS)
                .sql();
    }
}
