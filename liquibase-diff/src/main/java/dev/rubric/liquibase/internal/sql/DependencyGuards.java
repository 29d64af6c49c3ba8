package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.table.TableSpec;
import java.util.Collection;
import java.util.Set;

/** Guards for what the schemas do not declare, and a change would fail on or silently take along. */
public final class DependencyGuards {
    private static final String FIX = "drop that first, and create it again afterwards; " + StepGuard.BY_HAND;

    // A partition's copy of a constraint or an index goes with the original.
    private static final String USERS = """
            (SELECT {place} || ' is used by ' || string_agg(DISTINCT replace(pg_describe_object(d.classid, d.objid, 0), 'rule _RETURN on ', ''), ', ')
                 || ', which the schemas do not declare'
             FROM pg_depend AS d CROSS JOIN pg_identify_object_as_address(d.classid, d.objid, 0) AS o
                 LEFT JOIN pg_constraint k ON (k.tableoid, k.oid) = (d.classid, d.objid)
                 LEFT JOIN pg_index i ON ('pg_class'::regclass, i.indexrelid) = (d.classid, d.objid)
             WHERE d.refclassid = 'pg_class'::regclass AND d.refobjid = ANY ({family})
                 AND (k.oid IS NULL OR k.conislocal AND k.conparentid = 0) AND NOT EXISTS (SELECT FROM pg_inherits WHERE inhrelid = i.indexrelid)
                 AND {which})""";

    private static final String KEY_USERS = """
            (SELECT 'the unique key (' || substring(pg_get_indexdef(indexrelid) FROM '[(](.*)[)]') || ') of ' || {place} || ' is used by ' || string_agg(DISTINCT use, ', ')
             FROM pg_index JOIN pg_class ON oid = indexrelid, LATERAL (
                 SELECT format('foreign key %I on %s', conname, conrelid::regclass) FROM pg_constraint
                 WHERE contype = 'f' AND conindid = indexrelid AND conparentid = 0 AND conname <> ALL ({ours}::text[])
                 UNION ALL SELECT 'the replica identity' WHERE indisreplident) AS uses(use)
             WHERE indrelid = {oid} AND relname = {name} GROUP BY indexrelid)""";

    private static final String IDENTIFIES = """
            (SELECT {place} || ' is used by the replica identity, which must not hold nulls'
             FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = ANY (indkey)
             WHERE indrelid = ANY ({family}) AND indisreplident AND attname = {column} LIMIT 1)""";

    private DependencyGuards() {}

    /** Views, triggers, policies and generated columns but for these, with which PostgreSQL changes no column's type. */
    public static StepGuard readersOf(TableSpec.Name table, String column, Collection<String> generated) {
        return readersOf(table, column, generated, Set.of());
    }

    /** Likewise, and but for these policies, which the file takes out of the way. */
    public static StepGuard readersOf(
            TableSpec.Name table, String column, Collection<String> generated, Collection<String> policies) {
        return usersOf(
                table,
                column,
                StepGuard.Kind.PLAIN,
                "d.deptype = 'n' AND k.oid IS NULL AND i.indexrelid IS NULL" + butFor(policies)
                        + (generated.isEmpty()
                                ? ""
                                : "\n     AND NOT (o.type = 'default value' AND o.object_names[3] = ANY ("
                                        + Ddl.texts(generated) + "))"));
    }

    /** Constraints that were written for the values as they are now, but for those that the file drops. */
    public static StepGuard rulesOn(TableSpec.Name table, String column, Collection<String> dropped) {
        return usersOf(table, column, StepGuard.Kind.BY_NAME, "k.contype IN ('c', 'f', 'x')" + butFor(dropped));
    }

    /** Likewise for indexes: by an expression, a predicate or an operator class. */
    public static StepGuard specialIndexesOn(TableSpec.Name table, String column, Collection<String> ours) {
        return usersOf(
                table,
                column,
                StepGuard.Kind.BY_NAME,
                "(concat(pg_get_expr(i.indexprs, i.indrelid), ' ', pg_get_expr(i.indpred, i.indrelid)) ~ "
                        + SqlText.quoted(TriggerGuards.word(column))
                        + "\n         OR EXISTS (SELECT FROM unnest(i.indkey::int2[], i.indclass::oid[]) AS part(number, class)"
                        + " JOIN pg_opclass ON oid = class"
                        + "\n             WHERE number = d.refobjsubid AND (NOT opcdefault OR opcmethod <>"
                        + " (SELECT oid FROM pg_am WHERE amname = 'btree'))))" + butFor(ours));
    }

    /** Whatever a drop of the column would fail on or silently take along, but for our own constraints. */
    public static StepGuard usersOf(TableSpec.Name table, String column, Collection<String> ours) {
        // Its own default, sequence and NOT NULL go with it.
        return usersOf(
                table,
                column,
                StepGuard.Kind.BY_NAME,
                "(d.deptype = 'n' OR o.type NOT IN ('default value', 'sequence')) AND k.contype IS DISTINCT FROM 'n'"
                        + butFor(ours));
    }

    private static StepGuard usersOf(TableSpec.Name table, String column, StepGuard.Kind kind, String which) {
        String onColumn = "d.refobjsubid = (SELECT attnum FROM pg_attribute WHERE attrelid = d.refobjid AND attname = "
                + SqlText.quoted(column) + ")\n     AND ";
        return new StepGuard(
                kind,
                SqlTemplate.on(table, column, USERS)
                        .with("which", onColumn + which)
                        .sql(),
                FIX);
    }

    /** Whatever depends on the table from outside it, but for our own constraints. */
    public static StepGuard usersOf(TableSpec.Name table, Collection<String> ours) {
        String outside =
                "d.deptype = 'n' AND NOT EXISTS (SELECT FROM pg_depend AS part WHERE part.deptype IN ('a', 'i')"
                        + "\n         AND (part.classid, part.objid, part.refobjid) = (d.classid, d.objid, d.refobjid))";
        return new StepGuard(
                StepGuard.Kind.BY_NAME,
                SqlTemplate.on(table, USERS)
                        .with("which", outside + butFor(ours))
                        .sql(),
                FIX);
    }

    /** But for our own foreign keys, which go before it. */
    public static StepGuard usersOfKey(TableSpec.Name table, String name, Collection<String> ours) {
        return new StepGuard(
                StepGuard.Kind.BY_NAME,
                SqlTemplate.on(table, KEY_USERS)
                        .withText("name", name)
                        .with("ours", Ddl.texts(ours))
                        .sql(),
                "keep the key, or drop that first, with IF EXISTS since new databases may lack it; "
                        + StepGuard.BY_HAND);
    }

    public static StepGuard replicaIdentityOn(TableSpec.Name table, String column) {
        return StepGuard.of(
                SqlTemplate.on(table, column, IDENTIFIES),
                "choose another replica identity first; " + StepGuard.BY_HAND);
    }

    private static String butFor(Collection<String> names) {
        return names.isEmpty()
                ? ""
                : "\n     AND o.object_names[cardinality(o.object_names)] <> ALL (" + Ddl.texts(names) + ")";
    }
}
