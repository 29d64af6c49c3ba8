package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.rubric.liquibase.Risk;
import dev.rubric.liquibase.Step;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Unique keys, indexes and references that say more than their columns. */
class KeyChangesTest extends InProject {
    private static final String TASK = "@schema Task { id: int, title: text, year: int, state: string(max: 9), %s }";
    private static final String LINKED = """
            @schema Line { id: int, bill: int, number: int %s }
            @schema Note { id: int, bill: int, number: int %s }""";

    private List<String> definitions() {
        return project.rows("""
                SELECT concat_ws(' ', indexrelid::regclass, obj_description(indexrelid), regexp_replace(
                    substring(pg_get_indexdef(indexrelid) FROM 'USING .*'), '::[a-z ]+|[][()]', '', 'g'))
                FROM pg_index WHERE indrelid::regclass::text IN ('tasks', 'lines', 'notes')
                UNION ALL SELECT conname || ' ' || pg_get_constraintdef(oid) FROM pg_constraint
                WHERE conrelid::regclass::text IN ('tasks', 'lines', 'notes') AND contype IN ('u', 'f') ORDER BY 1""");
    }

    /** The rollback must leave what there was, and the file is then applied again. */
    private void deployBothWays(String schemas) {
        List<String> before = definitions();
        project.deploy(schemas);
        project.migrations.rollback(project.source, Risk.DESTRUCTIVE);
        assertThat(definitions()).isEqualTo(before);
        project.migrate();
    }

    @Test
    void keysCountTheRowsInTheirWayAndSettleWhetherCreatedOrAdded() {
        String keyed = TASK.formatted("""
                login: text(unique, ignoreCase)
                @unique(title, year, nulls: equal, where: state in ["open", "new"])
                @unique(year, state, deferrable), @unique(id, year, nulls: equal, deferrable: deferred)
                @index(year, using: "brin"), @index(title, where: year > 2000)
                @index(sql: "LOWER(title) text_pattern_ops, (year + 1) desc nulls last, state COLLATE \\"C\\" ASC")""");
        project.deploy(TASK.formatted("login: text")).sql("""
                INSERT INTO tasks VALUES (1, 'a', NULL, 'open', 'Ann'), (2, 'a', NULL, 'new', 'ANN'),
                    (3, 'a', NULL, 'done', NULL), (4, 'b', 1, 'done', NULL)""");

        assertThat(project.plan(keyed).steps())
                .filteredOn(step -> step.risk() == Risk.LOSSY)
                .extracting(Step::rowsInTheWay)
                .containsExactlyInAnyOrder(2L, 2L, 0L);
        project.makeAnyway(keyed);
        assertThat(refusal(project::migrate))
                .hasMessageContainingAll("tasks.login: 2 rows", "tasks (title, year): 2 rows");

        project.sql("DELETE FROM tasks WHERE id = 2").migrate();
        assertThat(project.plan(keyed).steps()).isEmpty();
        assertThatThrownBy(() -> project.sql("UPDATE tasks SET login = 'aNN' WHERE id = 3"))
                .hasMessageContaining("duplicate key");
        List<String> added = definitions();
        deployBothWays(TASK.formatted("login: text"));
        project.deploy("@schema Other { id: int }").deploy(keyed);
        assertThat(definitions()).isEqualTo(added);
    }

    @Test
    void anIndexFollowsItsRenamedColumnsAndOutlivesANewType() {
        String indexed = """
                @schema Task { id: int, %1$s: text%2$s, year: %3$s
                    @index(sql: "lower(%4$s), year DESC"), @unique(%1$s, where: year in [1, 2]) }""";
        project.deploy(indexed.formatted("title", "", "int(sqlType: \"integer\")", "title"));
        String oids = "SELECT indexrelid::int8 FROM pg_index WHERE indrelid = 'tasks'::regclass ORDER BY 1";
        List<String> built = project.rows(oids);
        String was = "(was: \"title\")";

        assertThat(project.plan(indexed.formatted("name", was, "int(sqlType: \"integer\")", "title"))
                        .toString())
                .contains("blocked", "its `sql` names title, which is renamed to name");
        deployBothWays(indexed.formatted("name", was, "int(sqlType: \"integer\")", "name"));
        assertThat(project.rows(oids)).isEqualTo(built);

        project.sql("""
                DO $$ BEGIN EXECUTE format('ALTER INDEX %s RENAME TO mine', (SELECT indexrelid::regclass FROM pg_index
                    WHERE indrelid = 'tasks'::regclass AND indpred IS NOT NULL)); END $$;
                COMMENT ON INDEX mine IS 'noted'""");
        deployBothWays(indexed.formatted("name", "", "int", "name"));
        assertThat(definitions()).anyMatch(line -> line.contains("mine noted"));

        // The old index is built again under the new names, before the rename is undone.
        deployBothWays(
                "@schema Task { id: int, label: text(was: \"name\"), year: int, @unique(label, where: year in [1, 2]) }");
    }

    @Test
    void anAdoptedIndexIsFoundByWhatItMeans() {
        project.sql("""
                CREATE TABLE tasks (id bigserial PRIMARY KEY, title text, year bigint, state varchar(9), own text,
                    UNIQUE (state, year) DEFERRABLE INITIALLY DEFERRED);
                CREATE INDEX ON tasks (lower(title || own), year DESC);
                CREATE UNIQUE INDEX ON tasks (title) WHERE state = 'open'""");

        assertThat(project.plan(TASK.formatted("""
                        @index(sql: "(Lower((\\"title\\"||own))) text_ops ASC, year DESC NULLS FIRST")
                        @unique(title, where: state == "open"), @unique(year, state, deferrable)""")).steps()).isEmpty();
        assertThat(project.plan(TASK.formatted("""
                        @index(sql: "lower(title || own), year"), @index(sql: "upper(title || own), year DESC")
                        @index(sql: "yet_to_come(title), year DESC")
                        @unique(title, where: state == "done"), @unique(year, state, nulls: equal, deferrable)""")).steps()).hasSize(5);
    }

    @Test
    void aReferenceComesAfterTheKeyThatItNeedsAndGoesBeforeIt() {
        String reference = "line: belongsTo(Line, by: [number, bill], to: [number, bill])";
        String linked = LINKED.formatted(", @unique(bill, number)", ", " + reference)
                + "@schema Mark { id: int, bill: int, number: int, " + reference + " }";
        project.deploy(LINKED.formatted("", ""))
                .sql("INSERT INTO lines VALUES (1, 1, 2); INSERT INTO notes VALUES (1, 1, 2), (2, 2, 1), (3, 9, NULL)");

        assertThat(project.plan(linked).steps())
                .extracting(Step::description, Step::risk, Step::rowsInTheWay)
                .contains(tuple(
                        "make notes (number, bill) refer to lines (number, bill), on delete restrict", Risk.LOSSY, 1L));
        project.sql("DELETE FROM notes WHERE id = 2");
        deployBothWays(linked);
        assertThatThrownBy(() -> project.sql("INSERT INTO notes VALUES (2, 2, 1)"))
                .hasMessageContaining("foreign key");
        assertThat(project.plan(linked.replace("(bill, number)", "(bill, number, nulls: equal)"))
                        .toString())
                .contains("blocked", "is used by foreign key");

        project.sql("DELETE FROM notes WHERE id = 1");
        deployBothWays(LINKED.formatted("", "").replaceFirst(", number: int", ""));
    }

    @Test
    void whatAReferenceDoesNotSayStaysUnlessTheSnapshotSaidIt() {
        String linked = LINKED.formatted("", ", line: belongsTo(Line%s)");
        String clauses = "SELECT confupdtype, confdeltype, condeferrable, condeferred FROM pg_constraint"
                + " WHERE conrelid = 'notes'::regclass AND contype = 'f'";
        project.deploy(linked.formatted(""));

        deployBothWays(linked.formatted(", onUpdate: cascade, deferrable: deferred"));
        assertThat(project.rows(clauses)).containsExactly("(c,a,t,t)");
        project.deploy(linked.formatted(", deferrable"));
        assertThat(project.rows(clauses)).containsExactly("(a,a,t,f)");
        deployBothWays(linked.formatted(""));
        assertThat(project.rows(clauses)).containsExactly("(a,r,f,f)");

        project.sql("""
                DO $$ BEGIN EXECUTE format('ALTER TABLE notes DROP CONSTRAINT %I',
                    (SELECT conname FROM pg_constraint WHERE conrelid = 'notes'::regclass AND contype = 'f')); END $$;
                ALTER TABLE notes ADD FOREIGN KEY (line_id) REFERENCES lines ON UPDATE CASCADE INITIALLY DEFERRED""");
        assertThat(project.plan(linked.formatted("")).steps()).isEmpty();
        project.deploy(linked.formatted(", deferrable, onDelete: cascade"));
        assertThat(project.rows(clauses)).containsExactly("(c,c,t,t)");
    }
}
