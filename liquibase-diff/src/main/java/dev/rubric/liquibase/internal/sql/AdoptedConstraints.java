package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.IndexShape;
import dev.rubric.liquibase.internal.catalog.LiveTable;

/**
 * A changelog is made on a scratch database but also runs on adopted ones, whose constraints have names of their own.
 * These blocks find such a constraint by what it says.
 */
public final class AdoptedConstraints {
    private static final String BLOCK = """
            DO $adopt$
            DECLARE
                held name;
                candidate record;
                folded json;
            BEGIN
            %sEND $adopt$""";

    // The planner prints both rules with their constants folded, which makes them comparable.
    private static final String CHECK = """
            FOR candidate IN SELECT conname, pg_get_expr(conbin, conrelid) AS rule, reltype::regtype AS row_type
                FROM pg_constraint JOIN pg_class c ON c.oid = conrelid,
                    LATERAL (SELECT array_agg(attname::text) FROM pg_attribute WHERE attrelid = conrelid AND attnum = ANY (conkey)) AS it(reads)
                WHERE conrelid = {oid} AND contype = 'c' AND (conname = {name} OR reads <@ {columns}) ORDER BY conname <> {name}, {order}, conname
            LOOP
                EXECUTE format('EXPLAIN (VERBOSE, FORMAT JSON) SELECT %s, %s FROM json_populate_record(NULL::%s, NULL)',
                    candidate.rule, {rule}, candidate.row_type) INTO folded;
                IF candidate.conname = {name} OR folded #>> '{0,Plan,Output,0}' = folded #>> '{0,Plan,Output,1}' THEN
                    held := candidate.conname;
                    EXIT;
                END IF;
            END LOOP;""";

    private static final String FOREIGN_KEY = """
            SELECT conname INTO held FROM pg_constraint
            WHERE conrelid = {oid} AND confrelid = {target} AND conparentid = 0 AND (conname = {name}
                OR ARRAY(SELECT ARRAY[own.attname, its.attname]::text[] FROM unnest(conkey, confkey) AS pair(here, there)
                    JOIN pg_attribute own ON (own.attrelid, own.attnum) = (conrelid, here)
                    JOIN pg_attribute its ON (its.attrelid, its.attnum) = (confrelid, there) ORDER BY own.attname)
                = ARRAY(SELECT ARRAY[here, there] FROM unnest({columns}, {keys}) AS pair(here, there) ORDER BY here::name))
            ORDER BY conname <> {name}, {order}, conname LIMIT 1;""";

    private static final String INDEX = """
            SELECT relname INTO held FROM pg_index JOIN pg_class ON oid = indexrelid
            WHERE indrelid = {oid} AND (relname = {name}
                OR indisunique = {unique} AND indimmediate = {immediate} AND indisvalid AND NOT indisprimary AND NOT indisexclusion
                AND regexp_replace(substring(pg_get_indexdef(indexrelid) FROM ' USING (.*)'), {spelling}, '', 'g')
                    = regexp_replace({shape}, {spelling}, '', 'g'))
            ORDER BY relname <> {name}, relname LIMIT 1;""";

    /** What differs between two printings of one index: its storage, quotes, casts and brackets. */
    private static final String SPELLING = " WITH [(][^)]*[)]|[\"()]"
            + "|::(character varying|double precision|[[:alnum:]_.\"]+( with(out)? time zone)?)([[][]])?";

    private static final String RENAME = """
            PERFORM set_config({setting}, held, true);
            IF held <> {name} THEN
                EXECUTE format({statement}, {owner}, held, {name});
            END IF;""";

    private AdoptedConstraints() {}

    /** Gives it the name that the changelog goes on to use. The one it had is left in {@link #formerName}. */
    public static String of(TableSpec.Name table, LiveTable.Constraint constraint) {
        boolean index = constraint instanceof LiveTable.Index;
        String schema = table.schema() == null ? "" : Sql.name(table.schema()) + ".";
        return block(
                find(table, constraint, "NOT convalidated"),
                SqlTemplate.on(table, RENAME)
                        .withText("setting", formerName(table, constraint))
                        .withText("name", constraint.name())
                        .withText(
                                "statement",
                                index ? "ALTER INDEX %s%I RENAME TO %I" : "ALTER TABLE %s RENAME CONSTRAINT %I TO %I")
                        .withText("owner", index ? schema : table.sql())
                        .sql());
    }

    /** A setting that lasts until the transaction ends. */
    static String formerName(TableSpec.Name table, LiveTable.Constraint constraint) {
        return "rubric." + Names.withHash("name", table + " " + constraint.name());
    }

    /** For a check or a foreign key. */
    public static String validate(TableSpec.Name table, LiveTable.Constraint constraint) {
        return block(
                find(table, constraint, "convalidated"),
                "EXECUTE format('ALTER TABLE %s VALIDATE CONSTRAINT %I', " + Ddl.oid(table) + ", coalesce(held, "
                        + SqlText.quoted(constraint.name()) + "));");
    }

    /** Only where it has the name that Rubric gave it: any other is the database's own, and stays. */
    public static String rename(
            TableSpec.Name table, LiveTable.Constraint constraint, String from, String to, boolean mayBeSharded) {
        boolean index = constraint instanceof LiveTable.Index;
        String exists = index
                ? IndexDdl.exists(table, from)
                : "EXISTS (SELECT FROM pg_constraint WHERE conrelid = " + Ddl.oid(table) + " AND conname = "
                        + SqlText.quoted(from) + ")";
        String rename = index
                ? "ALTER INDEX " + new TableSpec.Name(table.schema(), from).sql() + " RENAME"
                : Ddl.alter(table, "RENAME CONSTRAINT " + Sql.name(from));
        String plain = rename + " TO " + Sql.name(to);
        String statement = mayBeSharded && !index ? CitusDdl.rename(table, from, to, plain) : plain;
        return Ddl.block(
                "IF " + exists + " THEN\n" + TextEscapes.sql(statement + ";").indent(4) + "END IF;");
    }

    private static String block(String find, String use) {
        return BLOCK.formatted(TextEscapes.sql(find + "\n" + use).indent(4));
    }

    private static String find(TableSpec.Name table, LiveTable.Constraint constraint, String order) {
        SqlTemplate find;
        if (constraint instanceof LiveTable.Check check) {
            find = SqlTemplate.on(table, CHECK).withText("rule", check.expression());
        } else if (constraint instanceof LiveTable.ForeignKey key) {
            find = SqlTemplate.on(table, FOREIGN_KEY)
                    .with("target", Ddl.oid(key.target()))
                    .with("keys", Ddl.texts(key.targetColumns()));
        } else {
            LiveTable.Index index = (LiveTable.Index) constraint;
            IndexShape shape = index.shape();
            find = SqlTemplate.on(table, INDEX)
                    .with("unique", String.valueOf(index.unique()))
                    .with("immediate", String.valueOf(index.timing() == LiveTable.Timing.NOT_DEFERRABLE))
                    .withText("spelling", SPELLING)
                    .withText(
                            "shape",
                            shape.method() + " " + String.join(", ", shape.elements())
                                    + (shape.nullsEqual() ? " NULLS NOT DISTINCT" : "")
                                    + (shape.predicate() == null ? "" : " WHERE " + shape.predicate()));
        }
        return find.withText("name", constraint.name())
                .with("columns", Ddl.texts(constraint.columns()))
                .with("order", order)
                .sql();
    }
}
