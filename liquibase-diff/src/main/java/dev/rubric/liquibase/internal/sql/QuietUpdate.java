package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.table.TableSpec;

/** An UPDATE that only respells values. It fires no trigger or rule, which could change other columns or skip rows. */
public final class QuietUpdate {
    // Deferred checks that are still pending would stop the ALTER TABLE statements that follow.
    private static final String BLOCK = """
            DO $update$
            #variable_conflict use_column
            DECLARE
                hook record;
                paused text[] := '{}';
                resume text;
            BEGIN
                FOR hook IN SELECT * FROM (
                        SELECT tgrelid, 'TRIGGER', tgname, tgenabled FROM pg_trigger WHERE NOT tgisinternal
                        UNION ALL SELECT ev_class, 'RULE', rulename, ev_enabled FROM pg_rewrite) AS hooks(owner, kind, name, mode)
                    WHERE mode <> 'D' AND owner = ANY ({family})
                LOOP
                    EXECUTE format('ALTER TABLE ONLY %s DISABLE %s %I', hook.owner::regclass, hook.kind, hook.name);
                    paused := paused || format('ALTER TABLE ONLY %s ENABLE %s %s %I', hook.owner::regclass,
                        CASE hook.mode WHEN 'A' THEN 'ALWAYS' WHEN 'R' THEN 'REPLICA' END, hook.kind, hook.name);
                END LOOP;
                SET CONSTRAINTS ALL IMMEDIATE;
                UPDATE {table} SET {assignment} WHERE {where};
                FOREACH resume IN ARRAY paused LOOP
                    EXECUTE resume;
                END LOOP;
            END $update$""";

    private QuietUpdate() {}

    public static String of(TableSpec.Name table, String assignment, String where) {
        return SqlTemplate.on(table, BLOCK)
                .with("assignment", assignment)
                .with("where", where)
                .sql();
    }
}
