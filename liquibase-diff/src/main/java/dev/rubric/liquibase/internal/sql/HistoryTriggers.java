package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.model.Names;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveHistory;

/** Creates, drops and examines the function and the triggers that write a table's history. */
public record HistoryTriggers(TableSpec.Name table) {
    // The history takes neither the rules of a domain, nor another collation than the table's.
    // The function finds its tables, and the operators of the key's types, whatever the writer's search path.
    // Its plans are kept for any number of rows, so they must be the ones that are never slow.
    private static final String CREATE = """
            DO $history$
            DECLARE
                home text := {home};
                recorder text := format('%s.%I()', home, {function});
                keeper regrole := (SELECT relowner FROM pg_class WHERE oid = {history});
                path text := concat_ws(', ', home, (SELECT string_agg(DISTINCT typnamespace::regnamespace::text, ', ')
                    FROM pg_attribute JOIN pg_type ON oid = atttypid WHERE attrelid = to_regclass(format('%s.%I', home, {index}))
                        AND typtype <> 'e' AND typnamespace <> 'pg_catalog'::regnamespace), 'pg_temp');
                clause text;
            BEGIN
                FOR clause IN WITH RECURSIVE typed(name, type, modifier, collated, differs) AS (
                        SELECT h.attname, h.atttypid, h.atttypmod, t.attcollation, t.attcollation <> h.attcollation
                        FROM pg_attribute h JOIN pg_attribute t USING (attname)
                        WHERE h.attrelid = {history} AND t.attrelid = {oid} AND h.attnum > 0 AND NOT h.attisdropped
                        UNION ALL SELECT name, typbasetype, typtypmod, collated, true FROM typed JOIN pg_type ON oid = type AND typtype = 'd')
                    SELECT format('ALTER %I TYPE %s %s', name, format_type(type, modifier), 'COLLATE ' || nullif(collated, 0)::regcollation)
                    FROM typed JOIN pg_type ON oid = type AND typtype <> 'd' WHERE differs
                LOOP
                    EXECUTE format('ALTER TABLE %s %s', {history}, clause);
                END LOOP;
                EXECUTE format('CREATE FUNCTION %s RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path = %s', recorder, path)
                    || ' SET row_security = on SET enable_seqscan = off SET enable_nestloop = off SET enable_hashjoin = on SET enable_mergejoin = off'
                    || ' SET enable_indexscan = on SET jit = off SET work_mem = 32768 AS ' || quote_literal(
            {body});
                EXECUTE format('REVOKE ALL ON FUNCTION %s FROM PUBLIC', recorder);
                EXECUTE format('ALTER FUNCTION %s OWNER TO %s', recorder, keeper);
                FOR clause IN SELECT format('%s_%s AFTER %2$s ON %s %s', {prefix}, event, {oid},
                        CASE WHEN {byRow} THEN 'FOR EACH ROW' ELSE 'REFERENCING ' || transition END)
                    FROM (VALUES ('insert', 'NEW TABLE rubric_rows'), ('delete', 'OLD TABLE rubric_rows'),
                        ('update', 'OLD TABLE rubric_old NEW TABLE rubric_rows')) AS events(event, transition)
                    UNION ALL SELECT format('%s_truncate BEFORE TRUNCATE ON %s', {prefix}, oid::regclass)
                    FROM pg_class WHERE oid = ANY ({family}) AND relkind <> 'f'
                LOOP
                    EXECUTE format('CREATE OR REPLACE TRIGGER %s EXECUTE FUNCTION %s', clause, recorder);
                END LOOP;
            END $history$""";

    // The lock comes first, as it does for a writer, who goes on to the history.
    private static final String DROP = """
            LOCK TABLE {table} IN ACCESS EXCLUSIVE MODE;
            EXECUTE format('DROP FUNCTION IF EXISTS %s.%I() CASCADE', {home}, {function});""";

    private static final String FAULTS = """
            WITH recorder AS (SELECT * FROM pg_proc WHERE oid = to_regprocedure(format('%s.%I()', {home}, {function})))
            SELECT 'its function is ' || CASE WHEN prosrc IS NULL THEN 'missing' ELSE 'outdated' END
            FROM (SELECT) AS one LEFT JOIN recorder ON true
            WHERE (prosecdef AND EXISTS (SELECT FROM unnest(proconfig) AS setting WHERE starts_with(setting, 'search_path=' || {home} || ','))
                AND regexp_replace(prosrc, '[[:space:]]', '', 'g') = regexp_replace({body}, '[[:space:]]', '', 'g')) IS NOT TRUE
            UNION ALL SELECT 'the trigger ' || name || ' is ' || CASE count(t.oid) WHEN 0 THEN 'missing' ELSE 'disabled or changed' END
            FROM unnest(ARRAY['insert', 'delete', 'update', 'truncate'], ARRAY[4, 8, 16, 34]) AS events(event, kind)
            CROSS JOIN concat({prefix}, '_', event) AS name LEFT JOIN pg_trigger t ON tgname = name AND tgrelid = ANY ({family})
            GROUP BY name HAVING (bool_or(tgrelid = {oid}) AND bool_and(tgenabled IN ('O', 'A') AND tgqual IS NULL
                AND cardinality(tgattr::int2[]) = 0 AND tgtype & 62 = kind AND tgfoid IN (SELECT oid FROM recorder))) IS NOT TRUE""";

    private static final String HEIRS = """
            (SELECT {place} || ' is inherited by ' || string_agg(oid::regclass::text, ', ') || ', whose writes its history would miss'
             FROM pg_inherits JOIN pg_class ON oid = inhrelid WHERE inhparent = {oid} AND NOT relispartition)""";

    /** For the columns that the table and its history have in common when it runs. */
    public String create() {
        HistorySql entries = new HistorySql(table);
        return template(CREATE)
                .with("byRow", entries.needsRowTriggers())
                .with("body", TextEscapes.sql(entries.function()).indent(8).stripTrailing())
                .sql();
    }

    public String drop() {
        return Ddl.block(template(DROP).sql());
    }

    public String catchUp() {
        return new HistorySql(table).catchUp();
    }

    /** A query for what differs from that which {@link #create} would make. A row may be null. */
    public String faults() {
        return template(FAULTS).with("body", new HistorySql(table).function()).sql() + "\nUNION ALL SELECT "
                + heirs().finding();
    }

    public StepGuard heirs() {
        return StepGuard.of(SqlTemplate.on(table, HEIRS), "use declarative partitions, or leave `@history` out");
    }

    private SqlTemplate template(String text) {
        TableSpec.Name history = LiveHistory.nameOf(table);
        return SqlTemplate.on(table, text)
                .with(
                        "home",
                        "(SELECT relnamespace::regnamespace::text FROM pg_class WHERE oid = " + Ddl.oid(table) + ")")
                .with("history", Ddl.oid(history))
                .withText("function", Names.withHash(history.table(), history.table()))
                .withText("index", LiveHistory.indexOf(table))
                .withText("prefix", LiveHistory.PREFIX);
    }
}
