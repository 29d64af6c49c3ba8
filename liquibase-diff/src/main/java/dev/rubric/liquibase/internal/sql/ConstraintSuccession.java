package dev.rubric.liquibase.internal.sql;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Drops a check or a foreign key and, later in the same transaction, adds its successor. That inherits whatever the
 * schemas cannot say from the real one: a name of its own, a comment, NO INHERIT, MATCH, ON UPDATE and deferral.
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

    private static final List<String> KEY_CLAUSES = List.of(
            "CASE former ->> 'confmatchtype' WHEN 'f' THEN ' MATCH FULL' END",
            "' ON UPDATE ' || CASE former ->> 'confupdtype' WHEN 'r' THEN 'RESTRICT' WHEN 'c' THEN 'CASCADE'"
                    + " WHEN 'n' THEN 'SET NULL' WHEN 'd' THEN 'SET DEFAULT' END");
    private static final List<String> DEFERRAL = List.of(
            "CASE former ->> 'condeferrable' WHEN 'true' THEN ' DEFERRABLE' END",
            "CASE former ->> 'condeferred' WHEN 'true' THEN ' INITIALLY DEFERRED' END");

    public static boolean isGenerated(String name) {
        return Pattern.compile(GENERATED_NAME).matcher(name).find();
    }

    private String setting() {
        return "rubric." + Names.withHash("former", table + " " + former.name());
    }

    /** After {@link AdoptedConstraints#of}. */
    public String drop() {
        return Ddl.block(SqlTemplate.on(table, DROP)
                .withText("setting", setting())
                .withText("formerName", AdoptedConstraints.formerName(table, former))
                .withText("name", former.name())
                .with("drop", Ddl.dropConstraint(table, former.name()))
                .sql());
    }

    /** Unvalidated, where PostgreSQL allows that. The table may have been renamed since the drop. */
    public String add(TableSpec.Name renamed, LiveTable.Constraint successor) {
        List<String> clauses = clauses(successor, "'RESTRICT'");
        clauses.add(
                successor instanceof LiveTable.Check
                        ? "' NOT VALID'"
                        : "CASE WHEN NOT " + Ddl.isPartitioned(renamed) + " THEN ' NOT VALID' END");
        return add(renamed, successor, clauses);
    }

    /** For a rollback, whose successor is the constraint that was there first. */
    public String restore(TableSpec.Name renamed, LiveTable.Constraint original) {
        // A key that Rubric did not make most likely had PostgreSQL's default.
        String refusal = original.definition().contains("ON DELETE RESTRICT")
                ? "CASE named WHEN " + Sql.text(original.name()) + " THEN 'RESTRICT' ELSE 'NO ACTION' END"
                : "'NO ACTION'";
        return add(renamed, original, clauses(original, refusal));
    }

    private String add(TableSpec.Name renamed, LiveTable.Constraint successor, List<String> clauses) {
        return SqlTemplate.on(renamed, ADD)
                .withText("setting", setting())
                .withText("generated", GENERATED_NAME)
                .withText("name", successor.name())
                .with("clauses", String.join(",\n        ", clauses))
                .sql();
    }

    /** Two actions refuse a delete, and the schemas call both `restrict`. A key keeps its own, else gets this refusal. */
    private static List<String> clauses(LiveTable.Constraint successor, String refusal) {
        List<String> clauses = new ArrayList<>();
        if (successor instanceof LiveTable.ForeignKey key) {
            EntityModel.OnDelete onDelete = requireNonNull(key.onDelete());
            clauses.add(Sql.text("FOREIGN KEY " + Ddl.list(key.columns()) + " REFERENCES "
                    + key.target().sql() + " " + Ddl.list(key.targetColumns())));
            clauses.addAll(KEY_CLAUSES);
            clauses.add(
                    onDelete == EntityModel.OnDelete.RESTRICT
                            ? "' ON DELETE ' || CASE former ->> 'confdeltype' WHEN 'a' THEN 'NO ACTION' WHEN 'r' THEN"
                                    + " 'RESTRICT' ELSE " + refusal + " END"
                            : Sql.text(" ON DELETE " + onDelete.name().replace('_', ' ')));
            clauses.addAll(DEFERRAL);
        } else {
            clauses.add(Sql.text("CHECK (" + ((LiveTable.Check) successor).expression() + ")"));
            clauses.add("CASE former ->> 'connoinherit' WHEN 'true' THEN ' NO INHERIT' END");
        }
        return clauses;
    }
}
