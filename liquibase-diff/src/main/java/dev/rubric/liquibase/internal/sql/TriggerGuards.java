package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveHistory;

/** PostgreSQL does not know what a trigger's function uses, so these search its code and its arguments for a name. */
public final class TriggerGuards {
    private static final String NAMED = """
            (SELECT {place} || ' is named by ' || string_agg(format('trigger %I on %s', tgname, tgrelid::regclass), ', ' ORDER BY tgname)
             FROM pg_trigger t JOIN pg_proc p ON p.oid = tgfoid JOIN pg_class c ON c.oid = tgrelid,
                 concat(regexp_replace(prosrc, '(?n)^[[:blank:]]*[-][-].*', '', 'g'), substring(pg_get_triggerdef(t.oid) FROM ' EXECUTE FUNCTION [^(]*(.*)')) AS code,
                 LATERAL (SELECT tgrelid = ANY ({family}),
                     code ~* {query} AND c.relnamespace = (SELECT relnamespace FROM pg_class WHERE oid = {oid})) AS it(is_own, queries_table)
             WHERE NOT tgisinternal AND tgparentid = 0 AND NOT starts_with(tgname, {ours}) AND {condition})""";

    private static final String FIX = "change or drop the trigger in an earlier file (`rubric make NAME --empty`), or"
            + " answer for it with `rubric make NAME --allow-destructive`. If this step's file is written already, first"
            + " delete it, its snapshot and its include line";

    private TriggerGuards() {}

    /** The table's own triggers, and those of other tables that query it. */
    public static StepGuard onColumn(TableSpec.Name table, String column) {
        return guard(
                SqlTemplate.on(table, column, NAMED),
                table,
                "(is_own OR queries_table) AND code ~* " + SqlText.quoted(word(column)));
    }

    /** The table's own triggers that have an enum's label as a constant. */
    public static StepGuard onLabel(TableSpec.Name table, String label) {
        return guard(
                SqlTemplate.on(table, NAMED).withText("place", "the value " + label),
                table,
                "is_own AND strpos(code, " + SqlText.quoted(SqlText.quoted(label)) + ") > 0");
    }

    public static StepGuard onRenamedTable(TableSpec.Name table) {
        return guard(SqlTemplate.on(table, NAMED), table, "queries_table");
    }

    /** Its own triggers go with it. */
    public static StepGuard onDroppedTable(TableSpec.Name table) {
        return guard(SqlTemplate.on(table, NAMED), table, "queries_table AND NOT is_own");
    }

    private static StepGuard guard(SqlTemplate template, TableSpec.Name table, String condition) {
        String query = "[[:<:]](from|join|update|into|using|only)[[:space:]]+([^[:space:]]+[.])?\"?"
                + pattern(table.table()) + "(?![[:alnum:]_.])";
        return new StepGuard(
                StepGuard.Kind.TRIGGER,
                template.withText("query", query)
                        .withText("ours", LiveHistory.PREFIX)
                        .with("condition", condition)
                        .sql(),
                FIX);
    }

    /** A regular expression for the name as a whole word. */
    static String word(String name) {
        return "(?<![[:alnum:]_])" + pattern(name) + "(?![[:alnum:]_])";
    }

    /** Any sign stands for itself, or for its doubled form within quotes. */
    static String pattern(String name) {
        return name.replaceAll("[\\p{Punct}&&[^_]]", "[[:punct:]]{1,2}");
    }
}
