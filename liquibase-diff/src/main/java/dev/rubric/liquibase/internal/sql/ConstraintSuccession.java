package dev.rubric.liquibase.internal.sql;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Drops a check or a foreign key and, later in the same transaction, adds its successor. That inherits whatever does
 * not change from the real one: a name of its own, a comment, NO INHERIT, MATCH, ON UPDATE and deferral.
 */
public record ConstraintSuccession(TableSpec.Name table, LiveTable.Constraint former) {
    /** Matches the names that Rubric gives, in Java and in SQL. */
    public static final String GENERATED_NAME = "_[0-9a-f]{8}$";

    private static final String DROP = """
            PERFORM set_config({setting}, (to_jsonb(k) || jsonb_build_object('name', current_setting({formerName}, true),
                'comment', obj_description(oid, 'pg_constraint')))::text, true)
            FROM pg_constraint AS k WHERE conrelid = {oid} AND conname = {name};
            {drop};""";

    private static final String ADD = """
            DO $replace$
            DECLARE
                former jsonb := nullif(current_setting({setting}, true), '')::jsonb;
                named text := CASE WHEN former ->> 'name' !~ {generated} THEN former ->> 'name' ELSE {name} END;
            BEGIN
                EXECUTE concat(format('ALTER TABLE %s ADD CONSTRAINT %I ', {oid}, named),
                    {clauses});
                EXECUTE format('COMMENT ON CONSTRAINT %I ON %s IS %L', named, {oid}, former ->> 'comment');
            END $replace$""";

    private static final String MATCH = "CASE former ->> 'confmatchtype' WHEN 'f' THEN ' MATCH FULL' END";
    private static final String ON_UPDATE = "' ON UPDATE ' || CASE former ->> 'confupdtype' WHEN 'r' THEN 'RESTRICT'"
            + " WHEN 'c' THEN 'CASCADE' WHEN 'n' THEN 'SET NULL' WHEN 'd' THEN 'SET DEFAULT' END";
    private static final String DEFERRABLE = "CASE former ->> 'condeferrable' WHEN 'true' THEN ' DEFERRABLE' END";
    private static final String DEFERRED = "CASE former ->> 'condeferred' WHEN 'true' THEN ' INITIALLY DEFERRED' END";

    public static boolean isGenerated(String name) {
        return Pattern.compile(GENERATED_NAME).matcher(name).find();
    }

    /** Names the setting in which the drop of a constraint or an index leaves what its successor inherits. */
    static String settingOf(TableSpec.Name table, LiveTable.Constraint former) {
        return "rubric." + Names.withHash("former", table + " " + former.name());
    }

    /** After {@link AdoptedConstraints#of}. */
    public String drop() {
        return Ddl.block(SqlTemplate.on(table, DROP)
                .withText("setting", settingOf(table, former))
                .withText("formerName", AdoptedConstraints.formerName(table, former))
                .withText("name", former.name())
                .with("drop", Ddl.dropConstraint(table, former.name()))
                .sql());
    }

    /** Unvalidated, where PostgreSQL allows that. The table may have been renamed since the drop. */
    public String add(TableSpec.Name renamed, LiveTable.Constraint successor) {
        List<String> clauses = clauses(successor, refuses(successor) ? "'RESTRICT'" : "'NO ACTION'");
        clauses.add(
                successor instanceof LiveTable.Check
                        ? "' NOT VALID'"
                        : "CASE WHEN NOT " + Ddl.isPartitioned(renamed) + " THEN ' NOT VALID' END");
        return add(renamed, successor, clauses);
    }

    /** For a rollback, whose successor is the constraint that was there first. */
    public String restore(TableSpec.Name renamed, LiveTable.Constraint original) {
        // A key that Rubric did not make most likely had PostgreSQL's default.
        String refusal = refuses(original)
                ? "CASE named WHEN " + SqlText.quoted(original.name()) + " THEN 'RESTRICT' ELSE 'NO ACTION' END"
                : "'NO ACTION'";
        return add(renamed, original, clauses(original, refusal));
    }

    private static boolean refuses(LiveTable.Constraint key) {
        return key.definition().contains("ON DELETE RESTRICT");
    }

    private String add(TableSpec.Name renamed, LiveTable.Constraint successor, List<String> clauses) {
        return SqlTemplate.on(renamed, ADD)
                .withText("setting", settingOf(table, former))
                .withText("generated", GENERATED_NAME)
                .withText("name", successor.name())
                .with("clauses", String.join(",\n        ", clauses))
                .sql();
    }

    private List<String> clauses(LiveTable.Constraint successor, String refusal) {
        if (successor instanceof LiveTable.ForeignKey key) {
            return keyClauses((LiveTable.ForeignKey) former, key, refusal);
        }
        return new ArrayList<>(List.of(
                SqlText.quoted("CHECK (" + ((LiveTable.Check) successor).expression() + ")"),
                "CASE former ->> 'connoinherit' WHEN 'true' THEN ' NO INHERIT' END"));
    }

    /**
     * Two actions refuse a delete, and the schemas call both `restrict`. Only one can be deferred, so a key keeps its own
     * unless its timing changes. Else it gets this refusal.
     */
    private static List<String> keyClauses(LiveTable.ForeignKey old, LiveTable.ForeignKey key, String refusal) {
        EntityModel.OnDelete onDelete = requireNonNull(key.onDelete());
        boolean retimed = old.timing() != key.timing();
        String ownRefusal = "CASE former ->> 'confdeltype' WHEN 'a' THEN 'NO ACTION' WHEN 'r' THEN 'RESTRICT' ELSE "
                + refusal + " END";
        List<String> clauses = new ArrayList<>(List.of(
                SqlText.quoted("FOREIGN KEY " + Ddl.list(key.columns()) + " REFERENCES "
                        + key.target().sql() + " " + Ddl.list(key.targetColumns())),
                MATCH,
                old.onUpdate() == key.onUpdate()
                        ? ON_UPDATE
                        : SqlText.quoted(" ON UPDATE " + key.onUpdate().sql()),
                onDelete == EntityModel.OnDelete.RESTRICT
                        ? "' ON DELETE ' || " + (retimed ? refusal : ownRefusal)
                        : SqlText.quoted(
                                " ON DELETE " + LiveTable.Action.of(onDelete).sql() + Ddl.only(key.nulled())),
                retimed ? SqlText.quoted(key.timing().clause()) : DEFERRABLE));
        if (!retimed
                || (old.timing() == LiveTable.Timing.NOT_DEFERRABLE && key.timing() == LiveTable.Timing.DEFERRABLE)) {
            clauses.add(DEFERRED);
        }
        return clauses;
    }
}
