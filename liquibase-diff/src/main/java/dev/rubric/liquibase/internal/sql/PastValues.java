package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.model.Names;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveHistory;
import java.util.List;

/**
 * Keeps the values that a history's column can no longer hold in one named {@code column$n}. Whether there are any, and
 * which number is free, is known only where the file runs. A type that a later step may change or drop becomes text.
 */
public record PastValues(TableSpec.Name history, String column) {
    /** Leaves room for {@code $999} in an identifier. */
    private static final int STEM_BYTES = 59;

    private static final String KEPT =
            "pg_attribute WHERE attrelid = {oid} AND attname ~ {suffix} AND regexp_replace(attname, {suffix}, '') = ";
    private static final String NUMBER = "substring(attname FROM '[0-9]+$')::int";
    private static final String FREE =
            "(SELECT {newStem} || '$' || coalesce(max(" + NUMBER + "), 0) + 1\n        FROM " + KEPT + "{newStem})";

    private static final String KEEP = """
            DO $past$
            #variable_conflict use_column
            DECLARE
                past text := %s;
                typed text := (SELECT format_type(atttypid, atttypmod) FROM pg_attribute JOIN pg_type ON oid = atttypid
                    WHERE attrelid = {oid} AND attname = {column} AND typnamespace = 'pg_catalog'::regnamespace);
            BEGIN
            """.formatted(FREE);

    private static final String RETIRE = KEEP + """
                IF NOT EXISTS (SELECT FROM {table} WHERE num_nonnulls({name}) > 0) THEN
                    ALTER TABLE {table} DROP COLUMN {name};
                    RETURN;
                ELSIF typed IS NULL THEN
                    ALTER TABLE {table} ALTER COLUMN {name} TYPE text;
                END IF;
                EXECUTE format('ALTER TABLE %s RENAME %I TO %I', {oid}, {column}, past);
                EXECUTE format('COMMENT ON COLUMN %s.%I IS %L', {oid}, past, {remark});
            END $past$""";

    private static final String COPY = KEEP + """
                IF EXISTS (SELECT FROM {table} AS stored WHERE {losing}) THEN
                    EXECUTE format('ALTER TABLE %s ADD %I %s', {oid}, past, coalesce(typed, 'text'));
                    EXECUTE format('UPDATE %s SET %I = %I', {oid}, past, {column});
                    EXECUTE format('COMMENT ON COLUMN %s.%I IS %L', {oid}, past, {remark});
                    UPDATE {table} AS stored SET {name} = NULL WHERE {misfit};
                END IF;
            END $past$""";

    private static final String REVIVE = """
            DO $past$
            DECLARE
                past text := (SELECT attname FROM %s{stem}
                    AND col_description(attrelid, attnum) = {remark} ORDER BY %s DESC LIMIT 1);
            """.formatted(KEPT, NUMBER) + """
            BEGIN
                IF past IS NOT NULL THEN
                    EXECUTE format('UPDATE %s SET %I = %I::%s WHERE %3$I IS NOT NULL', {oid}, {column}, past,
                        (SELECT format_type(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = {oid} AND attname = {column}));
                    EXECUTE format('ALTER TABLE %s DROP %I', {oid}, past);
                END IF;
            END $past$""";

    private static final String RENAME =
            "DO $past$\nDECLARE past text;\nBEGIN\n    FOREACH past IN ARRAY ARRAY(SELECT attname FROM "
                    + KEPT + "{stem}\n        ORDER BY " + NUMBER + ")\n    LOOP\n"
                    + "        EXECUTE format('ALTER TABLE %s RENAME %I TO %I', {oid}, past, " + FREE
                    + ");\n    END LOOP;\nEND $past$";

    /** Takes the column away. The cause, such as "it was dropped", is how {@link #revive} finds its values. */
    public String retire(String cause) {
        return template(RETIRE, cause).sql();
    }

    /**
     * Before a change of the column's values. Both tests are on the row {@code stored}.
     *
     * @param losing holds where a value would lose something. If any would, all are kept
     * @param misfit holds for those of them that cannot change at all, and become null
     */
    public String copy(String cause, String losing, String misfit) {
        return template(COPY, cause)
                .with("losing", losing)
                .with("misfit", misfit)
                .sql();
    }

    /** Puts back what was last kept for this cause, if anything was. */
    public String revive(String cause) {
        return template(REVIVE, cause).sql();
    }

    /** The kept values go along, so that erasing the field finds them. */
    public List<String> rename(String to) {
        return List.of(
                Ddl.alter(history, "RENAME COLUMN " + Sql.name(column) + " TO " + Sql.name(to)),
                template(RENAME, "").withText("newStem", stem(to)).sql());
    }

    private static String stem(String column) {
        String stem = column;
        while (Names.byteLength(stem) > STEM_BYTES) {
            stem = stem.substring(0, stem.offsetByCodePoints(stem.length(), -1));
        }
        return stem;
    }

    private SqlTemplate template(String text, String cause) {
        return SqlTemplate.on(history, column, text)
                .with("name", Sql.name(column))
                .withText("stem", stem(column))
                .withText("newStem", stem(column))
                .withText("suffix", LiveHistory.PAST_SUFFIX)
                .withText("remark", "Past values, from before " + cause);
    }
}
