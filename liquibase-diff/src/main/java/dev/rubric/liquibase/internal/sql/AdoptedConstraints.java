package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveTable;

/**
 * A changelog is made on a scratch database but also runs on adopted ones, whose constraints have names of their own.
 * These blocks find such a constraint by what it says, and give it the name that the changelog goes on to use.
 */
public final class AdoptedConstraints {
    private static final String BLOCK = """
            DO $adopt$
            DECLARE
                held name;
                candidate record;
                folded json;
            BEGIN
            %s    IF held <> %s THEN
                    EXECUTE format(%s);
                END IF;
            END $adopt$""";

    // The planner prints both rules with their constants folded, which makes them comparable.
    private static final String CHECK = """
            FOR candidate IN SELECT conname, pg_get_expr(conbin, conrelid) AS rule FROM pg_constraint
                    WHERE conrelid = %1$s AND contype = 'c' AND convalidated ORDER BY conname <> %2$s, conname LOOP
                EXECUTE format('EXPLAIN (VERBOSE, FORMAT JSON) SELECT %%s, %%s FROM ONLY %%s', candidate.rule, %3$s, %1$s) INTO folded;
                IF candidate.conname = %2$s OR folded #>> '{0,Plan,Output,0}' = folded #>> '{0,Plan,Output,1}' THEN
                    held := candidate.conname;
                    EXIT;
                END IF;
            END LOOP;""";

    private static final String FOREIGN_KEY = """
            SELECT conname INTO held FROM pg_constraint JOIN pg_attribute ON attrelid = conrelid AND ARRAY[attnum] = conkey
            WHERE conrelid = %1$s AND confrelid = %3$s AND attname = %4$s
            ORDER BY conname <> %2$s, conname LIMIT 1;""";

    private static final String INDEX = """
            SELECT relname INTO held FROM pg_index JOIN pg_class ON oid = indexrelid
            WHERE indrelid = %1$s AND (indisprimary, indisunique) = (%3$s, %4$s)
                AND (indisprimary OR replace(pg_get_indexdef(indexrelid, 0, true), '"', '') LIKE '%% USING btree ' || %5$s ESCAPE '')
            ORDER BY relname <> %2$s, relname LIMIT 1;""";

    private AdoptedConstraints() {}

    public static String of(TableSpec.Name table, LiveTable.Constraint constraint) {
        String oid = Ddl.oid(table);
        String name = Sql.text(constraint.name());
        String rename = "'ALTER TABLE %s RENAME CONSTRAINT %I TO %I', " + oid + ", held, " + name;
        String find;
        if (constraint instanceof LiveTable.Check check) {
            find = CHECK.formatted(oid, name, Sql.text(check.expression()));
        } else if (constraint instanceof LiveTable.ForeignKey key) {
            find = FOREIGN_KEY.formatted(
                    oid, name, Ddl.oid(key.target()), Sql.text(key.columns().get(0)));
        } else {
            LiveTable.Index index = (LiveTable.Index) constraint;
            String shape = "(" + String.join(", ", index.columns()) + ")"
                    + (index.whereNull() == null ? "" : " WHERE " + index.whereNull() + " IS NULL");
            find = INDEX.formatted(oid, name, index.primary(), index.unique(), Sql.text(shape.replace("\"", "")));
            String schema = table.schema() == null ? "" : Sql.name(table.schema()) + ".";
            rename = "'ALTER INDEX %s%I RENAME TO %I', " + Sql.text(schema) + ", held, " + name;
        }
        return BLOCK.formatted(TextEscapes.sql(find).indent(4), TextEscapes.sql(name), TextEscapes.sql(rename));
    }
}
