package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.table.TableSpec;
import java.util.List;

/** Guards for what PostgreSQL refuses on a table that is partitioned, or that inherits. */
public final class PartitionGuards {
    private static final String FIX = "make this change by hand; " + StepGuard.BY_HAND;

    // A column that a partition key uses, alone or in an expression, depends on its own table.
    private static final String IN_KEY = """
            (SELECT {place} || ' is in the partition key of ' || string_agg(attrelid::regclass::text, ', ')
             FROM pg_attribute JOIN pg_depend ON (classid, objid, objsubid, refobjid, deptype) = ('pg_class'::regclass, attrelid, attnum, attrelid, 'i')
             WHERE attrelid = ANY ({family}) AND attname = {column})""";

    private static final String INHERITED_COLUMN = """
            (SELECT {place} || ' is inherited from another table' FROM pg_attribute WHERE attrelid = {oid} AND attname = {column} AND attinhcount > 0)""";

    private static final String INHERITED_CHECK = """
            (SELECT 'a check of ' || {place} || ' is inherited from another table' FROM pg_constraint WHERE conrelid = {oid} AND conname = {name} AND coninhcount > 0)""";

    private static final String KEY_LEFT_OUT = """
            (SELECT 'a unique key of ' || {place} || ' must hold every column of its partition key, ' || string_agg(DISTINCT pg_get_partkeydef(partrelid), ' and ')
             FROM pg_partitioned_table WHERE partrelid = ANY ({family})
                 AND NOT partattrs::int2[] <@ ARRAY(SELECT attnum FROM pg_attribute WHERE attrelid = partrelid AND attname = ANY ({columns}::text[])))""";

    private static final String NO_STAND_IN = """
            (SELECT {place} || ' is partitioned, and ' || {reason} FROM pg_class WHERE oid = {oid} AND relkind = 'p'{condition})""";

    private PartitionGuards() {}

    public static StepGuard outsidePartitionKey(TableSpec.Name table, String column) {
        return StepGuard.of(SqlTemplate.on(table, column, IN_KEY), FIX);
    }

    public static StepGuard ownColumn(TableSpec.Name table, String column) {
        return StepGuard.of(SqlTemplate.on(table, column, INHERITED_COLUMN), FIX);
    }

    public static StepGuard ownCheck(TableSpec.Name table, String name) {
        return new StepGuard(
                StepGuard.Kind.BY_NAME,
                SqlTemplate.on(table, INHERITED_CHECK).withText("name", name).sql(),
                FIX);
    }

    public static StepGuard coversPartitionKey(TableSpec.Name table, List<String> columns) {
        return StepGuard.of(
                SqlTemplate.on(table, KEY_LEFT_OUT).with("columns", Ddl.texts(columns)), "add those fields to the key");
    }

    /**
     * Where {@link IndexDdl#build} cannot use its stand-in.
     *
     * @param built the table's name when the index is built
     */
    public static StepGuard indexable(TableSpec.Name table, TableSpec.Name built) {
        boolean qualified = built.schema() != null;
        return StepGuard.of(
                SqlTemplate.on(table, NO_STAND_IN)
                        .withText(
                                "reason",
                                qualified
                                        ? "its `@table` names a database schema, so no file can index it"
                                        : "indexing it needs the TEMPORARY privilege")
                        .with(
                                "condition",
                                qualified ? "" : " AND NOT has_database_privilege(current_database(), 'TEMPORARY')"),
                FIX);
    }
}
