package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import java.util.List;

/**
 * Drops an index and, later in the same transaction, builds its successor. That inherits whatever the schemas cannot
 * say from the real one: a name of its own, a comment, storage parameters and clustering.
 */
public record IndexSuccession(TableSpec.Name table, LiveTable.Index former) {
    private static final String DROP = """
            PERFORM set_config({setting}, jsonb_build_object('name', current_setting({formerName}, true),
                'comment', obj_description(oid, 'pg_class'), 'storage', array_to_string(reloptions, ', '),
                'clustered', indisclustered)::text, true)
            FROM pg_index JOIN pg_class ON oid = indexrelid WHERE indrelid = {oid} AND relname = {name};""";

    private static final String INHERIT = """
            DO $inherit$
            DECLARE
                former jsonb := nullif(current_setting({setting}, true), '')::jsonb;
                built regclass := (SELECT oid FROM pg_index JOIN pg_class ON oid = indexrelid
                    WHERE indrelid = {oid} AND relname = {name});
            BEGIN
                EXECUTE format('COMMENT ON INDEX %s IS %L', built, former ->> 'comment');
                IF former ->> 'storage' <> '' THEN
                    EXECUTE format('ALTER INDEX %s SET (%s)', built, former ->> 'storage');
                END IF;
                IF former ->> 'clustered' = 'true' THEN
                    EXECUTE format('ALTER TABLE %s CLUSTER ON %I', {oid}, {name});
                END IF;
                IF former ->> 'name' !~ {generated} AND former ->> 'name' <> {name} THEN
                    EXECUTE format('ALTER INDEX %s RENAME TO %I', built, former ->> 'name');
                END IF;
            END $inherit$""";

    /** After {@link AdoptedConstraints#of}. */
    public List<String> drop() {
        return List.of(
                Ddl.block(SqlTemplate.on(table, DROP)
                        .withText("setting", ConstraintSuccession.settingOf(table, former))
                        .withText("formerName", AdoptedConstraints.formerName(table, former))
                        .withText("name", former.name())
                        .sql()),
                IndexDdl.dropIfThere(table, former.name()));
    }

    public List<String> add(IndexDdl successor) {
        return List.of(
                successor.create(""),
                SqlTemplate.on(successor.table(), INHERIT)
                        .withText("setting", ConstraintSuccession.settingOf(table, former))
                        .withText("generated", ConstraintSuccession.GENERATED_NAME)
                        .withText("name", successor.name())
                        .sql());
    }
}
