package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.table.TableSpec;
import java.util.Collection;
import java.util.List;

/** Gives a table another primary key, which inherits whatever the schemas cannot say from the real one. */
public record KeySwap(TableSpec.Name table) {
    // A partitioned table cannot take a key from an index that stands.
    private static final String SWAP = """
            DO $swap$
            DECLARE
                former record;
                named text;
                built text := (SELECT relname FROM pg_index JOIN pg_class ON oid = indexrelid WHERE indrelid = {oid} AND relname = {built});
                home text := (SELECT relnamespace::regnamespace FROM pg_class WHERE oid = {oid});
            BEGIN
                SELECT conname, condeferrable, condeferred, indisclustered, array_to_string(reloptions, ', ') AS storage,
                       obj_description(k.oid, 'pg_constraint') AS remark, obj_description(c.oid, 'pg_class') AS index_remark
                INTO STRICT former FROM pg_constraint k JOIN pg_index ON indexrelid = conindid JOIN pg_class c ON c.oid = conindid
                WHERE conrelid = {oid} AND contype = 'p';
                named := CASE former.conname WHEN {formerName} THEN {name} ELSE former.conname END;
                IF built IS NOT NULL AND {partitioned} THEN
                    EXECUTE format('DROP INDEX %s.%I', home, built);
                    built := NULL;
                END IF;
                EXECUTE format('ALTER TABLE %s DROP CONSTRAINT %I', {oid}, former.conname);
                EXECUTE format('ALTER TABLE %s ADD CONSTRAINT %I PRIMARY KEY %s %s %s', {oid}, named,
                    coalesce('USING INDEX ' || quote_ident(built), {columns}),
                    CASE WHEN former.condeferrable THEN 'DEFERRABLE' END, CASE WHEN former.condeferred THEN 'INITIALLY DEFERRED' END);
                EXECUTE format('COMMENT ON CONSTRAINT %I ON %s IS %L', named, {oid}, former.remark);
                EXECUTE format('COMMENT ON INDEX %s.%I IS %L', home, named, former.index_remark);
                IF former.storage <> '' THEN
                    EXECUTE format('ALTER INDEX %s.%I SET (%s)', home, named, former.storage);
                END IF;
                IF former.indisclustered THEN
                    EXECUTE format('ALTER TABLE %s CLUSTER ON %I', {oid}, named);
                END IF;
            END $swap$""";

    private static final String USERS = """
            (SELECT 'the primary key of ' || {place} || ' is used by ' || string_agg(DISTINCT use, ', ')
             FROM pg_constraint k JOIN pg_index ON indexrelid = conindid, LATERAL (
                 SELECT format('foreign key %I on %s', f.conname, f.conrelid::regclass) FROM pg_constraint f
                 WHERE f.contype = 'f' AND f.conindid = indexrelid AND f.conparentid = 0 AND f.conname <> ALL ({ours}::text[])
                 UNION ALL SELECT replace(pg_describe_object(classid, objid, 0), 'rule _RETURN on ', '') FROM pg_depend
                 WHERE (refclassid, refobjid, deptype) = (k.tableoid, k.oid, 'n')
                 UNION ALL SELECT 'the replica identity' WHERE indisreplident) AS uses(use)
             WHERE k.conrelid = {oid} AND k.contype = 'p')""";

    private static final String MISSING = """
            (SELECT {place} || ' has no primary key' WHERE NOT EXISTS (SELECT FROM pg_constraint WHERE conrelid = {oid} AND contype = 'p'))""";

    private static final String UNSCOPABLE = """
            (SELECT format('foreign key %I on %s has %s, which would apply to the tenant column too', conname, {place}, string_agg(clause, ' and '))
             FROM pg_constraint, unnest(ARRAY[CASE confmatchtype WHEN 'f' THEN 'MATCH FULL' END{onUpdate}]) AS clause
             WHERE conrelid = {oid} AND conname = {name} AND clause IS NOT NULL GROUP BY conname)""";

    /**
     * The key keeps its name, unless that is {@code formerName}.
     *
     * @param built a unique index on the columns, which becomes the key if it is there
     */
    public String to(List<String> columns, String built, String formerName, String name) {
        return SqlTemplate.on(table, SWAP)
                .withText("built", built)
                .withText("formerName", formerName)
                .withText("name", name)
                .withText("columns", Ddl.list(columns))
                .with("partitioned", Ddl.isPartitioned(table))
                .sql();
    }

    /** What rests on the present key, but for our own foreign keys, which go before it. */
    public StepGuard users(Collection<String> ours) {
        return new StepGuard(
                StepGuard.Kind.BY_NAME,
                SqlTemplate.on(table, USERS).with("ours", Ddl.texts(ours)).sql(),
                "drop that first, and create it again for the new key afterwards; " + StepGuard.BY_HAND);
    }

    public StepGuard present() {
        return StepGuard.of(SqlTemplate.on(table, MISSING), "make its key the primary one first; " + StepGuard.BY_HAND);
    }

    /** The clauses that a foreign key of this table cannot keep once it holds the tenant column. */
    public StepGuard scopable(String foreignKey, boolean keepsOnUpdate) {
        String onUpdate = ", 'ON UPDATE SET ' || CASE confupdtype WHEN 'n' THEN 'NULL' WHEN 'd' THEN 'DEFAULT' END";
        return new StepGuard(
                StepGuard.Kind.BY_NAME,
                SqlTemplate.on(table, UNSCOPABLE)
                        .withText("name", foreignKey)
                        .with("onUpdate", keepsOnUpdate ? onUpdate : "")
                        .sql(),
                "take that off first; " + StepGuard.BY_HAND);
    }
}
