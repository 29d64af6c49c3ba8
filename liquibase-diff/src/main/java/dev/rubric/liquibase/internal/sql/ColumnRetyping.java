package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** {@code ALTER COLUMN … TYPE} resets much besides the type. This keeps what can stay, and guards the rest. */
public final class ColumnRetyping {
    private static final String BLOCK = """
            DO $retype$
            DECLARE
                tables oid[] := {family};
                collated text := (SELECT ' COLLATE ' || attcollation::regcollation FROM pg_attribute JOIN pg_type ON oid = atttypid
                    WHERE attrelid = {oid} AND attname = {column} AND attcollation <> typcollation);
                index_names jsonb := (SELECT jsonb_object_agg(indrelid || ' ' || pg_partition_root(oid), relname)
                    FROM pg_index JOIN pg_class ON oid = indexrelid WHERE indrelid = ANY (tables) AND relispartition);
                settings text[] := ARRAY(
                    SELECT format('ALTER TABLE ONLY %s ALTER %I SET %s', attrelid::regclass, attname, kept)
                    FROM pg_attribute JOIN pg_type ON oid = atttypid, unnest(ARRAY[
                        'STORAGE ' || CASE nullif(attstorage, typstorage) WHEN 'p' THEN 'PLAIN' WHEN 'e' THEN 'EXTERNAL' WHEN 'm' THEN 'MAIN' WHEN 'x' THEN 'EXTENDED' END,
                        'COMPRESSION ' || CASE attcompression WHEN 'p' THEN 'pglz' WHEN 'l' THEN 'lz4' END]) AS kept
                    WHERE attrelid = ANY (tables) AND attname = {column} AND kept IS NOT NULL
                    UNION ALL SELECT format('ALTER INDEX %s ALTER %s SET STATISTICS %s', attrelid::regclass, attnum, attstattarget)
                    FROM pg_index JOIN pg_attribute ON attrelid = indexrelid WHERE indrelid = ANY (tables) AND attstattarget >= 0
                    UNION ALL SELECT format('ALTER STATISTICS %s.%I SET STATISTICS %s', stxnamespace::regnamespace, stxname, stxstattarget)
                    FROM pg_statistic_ext WHERE stxrelid = ANY (tables) AND stxstattarget >= 0
                    UNION ALL SELECT format('COMMENT ON CONSTRAINT %I ON %s IS %L', conname, conrelid::regclass, description)
                    FROM pg_constraint k JOIN pg_description ON (classoid, objoid) = (k.tableoid, k.oid) WHERE conrelid = ANY (tables[2:])
                    UNION ALL SELECT kept FROM pg_index JOIN pg_class ON oid = indexrelid, unnest(ARRAY[
                        'COMMENT ON INDEX ' || oid::regclass || ' IS ' || quote_literal(obj_description(oid, 'pg_class')),
                        CASE WHEN indisreplident THEN format('ALTER TABLE %s REPLICA IDENTITY USING INDEX %I', indrelid::regclass, relname) END,
                        CASE WHEN indisclustered THEN format('ALTER TABLE %s CLUSTER ON %I', indrelid::regclass, relname) END]) AS kept
                    WHERE indrelid = ANY (tables) AND (relispartition OR relkind = 'I') AND kept IS NOT NULL);
                setting text;
            BEGIN
                EXECUTE concat({alter}, {collate}{using});
                FOREACH setting IN ARRAY ARRAY(SELECT format('ALTER INDEX %s RENAME TO %I', oid::regclass, former)
                    FROM pg_index JOIN pg_class ON oid = indexrelid, jsonb_extract_path_text(index_names, indrelid || ' ' || pg_partition_root(oid)) AS former
                    WHERE indrelid = ANY (tables) AND relname <> former) || settings
                LOOP
                    EXECUTE setting;
                END LOOP;
            END $retype$""";

    private static final String LOSSES = """
            (SELECT {place} || ' would lose ' || string_agg(DISTINCT lost, ' and ') FROM pg_attribute JOIN pg_type ON oid = atttypid, unnest(ARRAY[
                 {losses}]) AS lost
             WHERE attrelid = ANY ({family}) AND attname = {column})""";

    private static final String DOMAIN =
            "(SELECT 'its domain ' || d.typname || ', with the checks and the default that it gives'"
                    + " FROM pg_type d WHERE d.oid IN (atttypid, pg_type.typelem) AND d.typtype = 'd'%s)";
    private static final String COLLATION = "'its collation ' || nullif(attcollation, typcollation)::regcollation";
    private static final String STORAGE =
            "CASE WHEN attstorage <> typstorage OR attcompression IN ('p', 'l') THEN 'its storage settings' END";
    private static final String DEFAULT = "'its default ' || (SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef"
            + " WHERE (adrelid, adnum) = (attrelid, attnum))";

    private static final Set<Scalar> OF_VARYING_SIZE = Set.of(Scalar.STRING, Scalar.DECIMAL, Scalar.JSON, Scalar.BYTES);

    private ColumnRetyping() {}

    /** Gives the column a type by a conversion. A change of type takes no subquery, so a function stands in for one. */
    public static List<String> convert(
            TableSpec.Name table,
            String column,
            SqlType from,
            String typeSql,
            @Nullable String collate,
            ColumnConversion conversion) {
        String using = conversion.using(Sql.name(column));
        if (!conversion.hasSubquery()) {
            return List.of(alter(table, column, typeSql, collate, using.equals(Sql.name(column)) ? null : using));
        }
        String function = "pg_temp.rubric_convert";
        return List.of(
                "CREATE FUNCTION " + function + "(" + from.name() + ") RETURNS " + conversion.resultType()
                        + " LANGUAGE sql AS " + SqlText.quoted("SELECT " + conversion.using("$1")),
                alter(table, column, typeSql, collate, function + "(" + Sql.name(column) + ")"),
                "DROP FUNCTION " + function + "(" + from.name() + ")");
    }

    /**
     * Gives the column a type.
     *
     * @param collate a clause, which may be empty; null to keep the collation
     * @param using null where PostgreSQL's own cast will do
     */
    static String alter(
            TableSpec.Name table, String column, String typeSql, @Nullable String collate, @Nullable String using) {
        return SqlTemplate.on(table, column, BLOCK)
                .withText("alter", Ddl.alter(table, column, "TYPE " + typeSql))
                .with("collate", collate == null ? "collated" : SqlText.quoted(collate))
                .with("using", using == null ? "" : ", " + SqlText.quoted(" USING " + using))
                .sql();
    }

    /**
     * What a column of the new type cannot have.
     *
     * @param domains those that it may have: the one that it gets, and one that the schemas take away
     * @param keepsCollation whether the step says nothing of the collation
     * @param losesDefault whether a default, which the schemas do not declare, would fail or change its meaning
     */
    public static StepGuard losses(
            TableSpec.Name table,
            String column,
            SqlType to,
            List<LiveType> domains,
            boolean keepsCollation,
            boolean losesDefault) {
        List<String> losses = new ArrayList<>(List.of(DOMAIN.formatted(domains.stream()
                .map(domain -> " AND atttypid IS DISTINCT FROM to_regtype(" + SqlText.quoted(domain.printed()) + ")")
                .collect(Collectors.joining()))));
        if (keepsCollation && !to.element().scalar().equals(Optional.of(Scalar.STRING))) {
            losses.add(COLLATION);
        }
        if (!to.isArray() && to.scalar().filter(OF_VARYING_SIZE::contains).isEmpty()) {
            losses.add(STORAGE);
        }
        if (losesDefault) {
            losses.add(DEFAULT);
        }
        return StepGuard.of(
                SqlTemplate.on(table, column, LOSSES).with("losses", String.join(",\n     ", losses)),
                "if that is meant, take it off the column first; " + StepGuard.BY_HAND);
    }
}
