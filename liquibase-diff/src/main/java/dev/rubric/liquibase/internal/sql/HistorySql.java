package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.table.HistorySpec;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveHistory;
import java.util.List;
import java.util.Map;

/**
 * The SQL that writes entries. Its columns are filled in from the catalog where the file runs, so that the files of two
 * branches that each change a column give one function in either order. The row {@code n} is a new one, {@code o} an
 * old or a stored one, and {@code h} an entry.
 */
record HistorySql(TableSpec.Name table) {
    // A transition table has no statistics, and the plans outlive its first size: see HistoryTriggers for the settings.
    // - An entry is never older than the row's last. For many rows, one scan may show that none need be looked up.
    // - A snapshot may not show the delete that freed an inserted key, and then only the clock is safe.
    // - Old and new rows are paired by key. Where a key changed, or cascades changed a row twice, they go by their
    // places.
    // - A statement's trigger may fire after that of a later change: one made by another trigger, or a cascading
    // delete.
    //   The entry that shows the row as it is then moves to the end.
    private static final String FUNCTION = """
            #variable_conflict use_column
            DECLARE
                rubric_kind text := lower(TG_OP);
                rubric_who text := {actor};
                rubric_why text := {reason};
                rubric_blind boolean := TG_OP = 'INSERT' AND current_setting('transaction_isolation') <> 'read committed';
                rubric_mark text := 'rubric.early_' || {historyOid}::oid;
                rubric_count bigint;
                rubric_late boolean := true;
            BEGIN
                IF TG_OP = 'TRUNCATE' THEN
                    RAISE feature_not_supported USING HINT = 'Use DELETE.',
                        MESSAGE = TG_TABLE_NAME || ' has @history, which TRUNCATE would bypass';
                ELSIF TG_LEVEL = 'STATEMENT' AND TG_TABLE_SCHEMA IS DISTINCT FROM current_schema() THEN
                    RAISE object_not_in_prerequisite_state USING HINT = 'Run the SQL of `rubric plan`.',
                        MESSAGE = 'the history triggers of ' || TG_TABLE_NAME || ' were made for another database schema';
                ELSIF TG_OP = 'DELETE' THEN
                    NEW := OLD;
                END IF;
                rubric_count := (SELECT count(*) FROM {rows} AS n);
                IF rubric_count = 0 THEN
                    RETURN NULL;
                ELSIF rubric_count > 100 AND NOT rubric_blind AND pg_relation_size({historyOid}) < rubric_count * 1000 THEN
                    rubric_late := EXISTS (SELECT FROM {history} AS h WHERE h.rubric_at > now());
                END IF;
                IF TG_OP <> 'UPDATE' THEN
                    {insert}
                    SELECT {n}, rubric_kind, greatest(now(), CASE WHEN rubric_late THEN (
                        SELECT CASE WHEN rubric_blind AND (h.rubric_operation <> 'delete' OR {hDeleted} IS NOT NULL)
                            THEN greatest(clock_timestamp(), h.rubric_at) ELSE h.rubric_at END
                        FROM {history} AS h WHERE ({hKey}) = ({nKey}) ORDER BY h.rubric_entry DESC LIMIT 1) END), rubric_who, rubric_why
                    FROM {rows} AS n;
                ELSIF (CASE WHEN rubric_count <= 1000000 THEN (
                    SELECT count(DISTINCT ({nKey})) = rubric_count AND ARRAY(SELECT ({nKey}) FROM {rows} AS n) = ARRAY(SELECT ({oKey}) FROM {oldRows} AS o)
                    FROM {rows} AS n) END) THEN
                    {insert}
                    SELECT {n}, CASE WHEN {oDeleted} IS NULL AND {nDeleted} IS NOT NULL THEN 'delete'
                            WHEN {oDeleted} IS NOT NULL AND {nDeleted} IS NULL THEN 'restore' ELSE 'update' END,
                        greatest(now(), CASE WHEN rubric_late THEN (
                            SELECT h.rubric_at FROM {history} AS h WHERE ({hKey}) = ({nKey}) ORDER BY h.rubric_entry DESC LIMIT 1) END), rubric_who, rubric_why
                    FROM {oldRows} AS o JOIN {rows} AS n ON ({oKey}) = ({nKey}) WHERE record_image_ne(ROW(o.*), ROW(n.*));
                ELSE
                    {insert}
                    SELECT {o}, 'delete', greatest(now(), (
                        SELECT h.rubric_at FROM {history} AS h WHERE ({hKey}) = ({oKey}) ORDER BY h.rubric_entry DESC LIMIT 1)), rubric_who, rubric_why
                    FROM (SELECT row_number() OVER () AS rubric_place, * FROM {oldRows} AS o) AS o
                    JOIN (SELECT row_number() OVER () AS rubric_place, * FROM {rows} AS n) AS n USING (rubric_place)
                    WHERE ({oKey}) <> ({nKey});
                    {insert}
                    SELECT {n}, CASE WHEN ({oKey}) <> ({nKey}) THEN 'insert'
                            WHEN {oDeleted} IS NULL AND {nDeleted} IS NOT NULL THEN 'delete'
                            WHEN {oDeleted} IS NOT NULL AND {nDeleted} IS NULL THEN 'restore' ELSE 'update' END,
                        greatest(now(), CASE WHEN rubric_late THEN (
                            SELECT h.rubric_at FROM {history} AS h WHERE ({hKey}) = ({nKey}) ORDER BY h.rubric_entry DESC LIMIT 1) END), rubric_who, rubric_why
                    FROM (SELECT row_number() OVER () AS rubric_place, * FROM {oldRows} AS o) AS o
                    JOIN (SELECT row_number() OVER () AS rubric_place, * FROM {rows} AS n) AS n USING (rubric_place)
                    WHERE record_image_ne(ROW(o.*), ROW(n.*)) ORDER BY rubric_place;
                END IF;
                IF current_setting(rubric_mark, true) = extract(epoch FROM statement_timestamp())::text THEN
                    UPDATE {history} SET rubric_entry = DEFAULT WHERE ctid = ANY (ARRAY(
                        SELECT h.rubric_place FROM {rows} AS n, LATERAL (
                            SELECT h.rubric_place, h.rubric_age FROM (
                                SELECT h.ctid AS rubric_place, row_number() OVER (ORDER BY h.rubric_entry DESC) AS rubric_age, h.*
                                FROM {history} AS h WHERE ({hKey}) = ({nKey}) ORDER BY h.rubric_entry DESC LIMIT 8) AS h
                            WHERE h.rubric_at >= now() AND coalesce((
                                SELECT ROW({o})::text = ROW({h})::text AND (h.rubric_operation <> 'delete' OR {hDeleted} IS NOT NULL)
                                FROM {table} AS o WHERE ({oKey}) = ({hKey}) LIMIT 1), h.rubric_operation = 'delete')
                            ORDER BY h.rubric_age LIMIT 1) AS h
                        WHERE h.rubric_age > 1 AND (NOT row_security_active({tableOid}) OR {nFirst}::text = current_setting({tenant}, true))));
                ELSIF pg_trigger_depth() > 1 OR (TG_OP = 'DELETE' AND TG_LEVEL = 'STATEMENT') THEN
                    PERFORM set_config(rubric_mark, extract(epoch FROM statement_timestamp())::text, true);
                END IF;
                RETURN NULL;
            END""";

    // Not every type has an equality, but all have text.
    private static final String CATCH_UP = """
            WITH rubric_latest AS (
                SELECT DISTINCT ON ({hKey}) h.*, max(h.rubric_at) OVER (PARTITION BY {hKey}) AS rubric_last
                FROM {history} AS h WHERE num_nulls({hKey}) = 0
                ORDER BY {hKey}, h.rubric_operation = 'erase', h.rubric_entry DESC)
            {insert}
            SELECT {n}, CASE WHEN h.rubric_entry IS NULL OR h.rubric_operation = 'delete' AND {hDeleted} IS NULL THEN 'insert'
                    WHEN {hDeleted} IS NULL AND {nDeleted} IS NOT NULL THEN 'delete'
                    WHEN {hDeleted} IS NOT NULL AND {nDeleted} IS NULL THEN 'restore' ELSE 'update' END,
                greatest(now(), h.rubric_last), {actor}, {reason}
            FROM {table} AS n LEFT JOIN rubric_latest AS h ON ({hKey}) = ({nKey})
            WHERE h.rubric_entry IS NULL OR h.rubric_operation = 'delete' AND {hDeleted} IS NULL OR ROW({h})::text <> ROW({n})::text
            UNION ALL SELECT {h}, 'delete', greatest(now(), h.rubric_last), {actor}, {reason} FROM rubric_latest AS h
            WHERE h.rubric_operation <> 'delete' AND NOT EXISTS (SELECT FROM {table} AS n WHERE ({hKey}) = ({nKey}))""";

    private static final String FILLED = """
            (WITH kept AS (
                SELECT attname, col_description(attrelid, attnum) = {mark} AS deletes,
                    (SELECT array_position(indkey::int2[], attnum) FROM pg_index JOIN pg_class ON oid = indexrelid
                        WHERE indrelid = attrelid AND relname = {index}) AS part
                FROM pg_attribute WHERE attrelid = {history} AND attnum > 0 AND NOT attisdropped
                    AND attname IN (SELECT attname FROM pg_attribute WHERE attrelid = {oid})),
            lists AS (
                SELECT alias, string_agg(spelt, ', ' ORDER BY attname) AS columns,
                    string_agg(spelt, ', ' ORDER BY part) FILTER (WHERE part >= 0) AS key,
                    (array_agg(spelt ORDER BY part))[1] AS first, coalesce(min(spelt) FILTER (WHERE deletes), 'NULL') AS deleted
                FROM kept, unnest(ARRAY['', 'n.', 'o.', 'h.']) AS alias, concat(alias, quote_ident(attname)) AS spelt GROUP BY alias)
            SELECT format($entries$
            {text}
            $entries$, {historyName}, {tableName}, bare.columns, n.columns, o.columns, h.columns, n.key, o.key, h.key,
                n.deleted, o.deleted, h.deleted, n.first, {sources})
            FROM lists bare, lists n, lists o, lists h WHERE (bare.alias, n.alias, o.alias, h.alias) = ('', 'n.', 'o.', 'h.'))""";

    /** What {@link #FILLED} passes to {@code format}, in order. */
    private static final List<String> ARGUMENTS = List.of(
            "history",
            "table",
            "columns",
            "n",
            "o",
            "h",
            "nKey",
            "oKey",
            "hKey",
            "nDeleted",
            "oDeleted",
            "hDeleted",
            "nFirst",
            "rows",
            "oldRows");

    private static final String INSERT =
            "INSERT INTO %1$s (%3$s, rubric_operation, rubric_at, rubric_actor, rubric_reason)";

    /** In the function, {@code current_user} is its owner. */
    private static final String ACTOR = "coalesce(" + setting(HistorySpec.ACTOR_SETTING)
            + ", nullif(current_setting('role'), 'none'), session_user)";

    private static String setting(String name) {
        return "nullif(current_setting(" + SqlText.quoted(name) + ", true), '')";
    }

    /** Holds for a table that has rows written to it under another name, which fires none of its statement triggers. */
    String needsRowTriggers() {
        return "(SELECT relkind = 'p' OR oid IN (SELECT inhrelid FROM pg_inherits) FROM pg_class WHERE oid = "
                + Ddl.oid(table) + ")";
    }

    /** An expression for the body of the trigger function. */
    String function() {
        String byRow = "\n    CASE WHEN " + needsRowTriggers();
        return filled(
                FUNCTION,
                new TableSpec.Name(null, table.table()),
                byRow + " THEN '(SELECT NEW.*)' ELSE 'rubric_rows' END," + byRow
                        + " THEN '(SELECT OLD.*)' ELSE 'rubric_old' END");
    }

    /** Gives an entry to each row that its latest does not show, and to each that is gone. */
    String catchUp() {
        return "DO $catch_up$ BEGIN\n    " + DataChecks.EXACT_FLOATS + ";\n"
                + TextEscapes.sql("EXECUTE " + filled(CATCH_UP, table, "NULL") + ";")
                        .indent(4) + "END $catch_up$";
    }

    private String filled(String text, TableSpec.Name named, String sources) {
        SqlTemplate places = new SqlTemplate(
                        text,
                        Map.of(
                                "insert",
                                INSERT,
                                "actor",
                                ACTOR,
                                "historyOid",
                                "%1$L::regclass",
                                "tableOid",
                                "%2$L::regclass"))
                .with("reason", setting(HistorySpec.REASON_SETTING))
                .withText("tenant", TableSpec.RowPolicy.SETTING);
        for (int i = 0; i < ARGUMENTS.size(); i++) {
            places = places.with(ARGUMENTS.get(i), "%" + (i + 1) + "$s");
        }
        return SqlTemplate.on(table, FILLED)
                .withText("mark", HistoryDdl.SOFT_DELETE)
                .withText("index", LiveHistory.indexOf(table))
                .with("history", Ddl.oid(LiveHistory.nameOf(table)))
                .with("text", places.sql())
                .withText("historyName", LiveHistory.nameOf(named).sql())
                .withText("tableName", named.sql())
                .with("sources", sources)
                .sql();
    }
}
