package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Plan;
import dev.rubric.liquibase.Risk;
import dev.rubric.liquibase.Step;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** PostgreSQL enum types, from their first column to their last. */
class EnumTypesTest extends InProject {
    private static final String LABELS = "SELECT enumlabel FROM pg_enum ORDER BY enumtypid, enumsortorder";

    private static String tasks(String values, String start) {
        return """
                @schema Stage { name: enum(%1$s)(primary, sqlType: "work.\\"Task State\\"") }
                @schema Task {
                    id: int
                    state: enum(%1$s)(required, default: "%2$s", sqlType: "work.\\"Task State\\"")
                    earlier: list(enum(%1$s), default: ["%2$s"], sqlType: "work.\\"Task State\\"[]")
                    stage: belongsTo(Stage, by: state)
                    title: string
                    @check("Needs a title", state != "%2$s" or title != "")
                    @unique(title, where: state == "%2$s")
                }""".formatted(values, start);
    }

    private static String simple(String values) {
        return "@schema Task { id: int, state: enum(" + values + ")(sqlType: \"state\") }";
    }

    @Test
    void valuesAreAddedRenamedMovedAndRemovedInOneFile() {
        project.deploy(tasks("\"open\", \"it's done\", \"lost\", \"held\"", "it's done"))
                .sql("INSERT INTO stages VALUES ('open'), ('it''s done'), ('lost');"
                        + " INSERT INTO tasks (title, earlier) VALUES ('a', '{open,lost}'), ('b', DEFAULT);"
                        + " ALTER TABLE tasks ADD CONSTRAINT by_hand CHECK (state <> 'held');"
                        + " COMMENT ON CONSTRAINT by_hand ON tasks IS 'mine';"
                        + " CREATE INDEX by_hand_too ON tasks (id) WHERE state = 'open'");
        List<String> structure = project.structure();
        String changed = tasks("\"held\", \"new\", \"open\", \"closed\"(was: \"it's done\")", "new");

        assertThat(project.plan(changed).steps())
                .filteredOn(step -> step.description().startsWith("remove"))
                .extracting(Step::risk, Step::rowsInTheWay)
                .hasToString("[(lossy, 2L)]");
        project.makeAnyway(changed);
        assertThat(refusal(project::migrate)).hasMessageContainingAll("tasks.earlier: 1 row", "stages.name: 1 row");
        assertThat(project.rows(LABELS)).hasSize(4);

        project.sql(
                "DELETE FROM stages WHERE name = 'lost'; UPDATE tasks SET earlier = '{{open},{held}}' WHERE id = 1");
        project.deploy(changed);
        assertThat(project.rows(LABELS)).containsExactly("(held)", "(new)", "(open)", "(closed)");
        assertThat(project.rows("SELECT state, earlier FROM tasks ORDER BY id"))
                .containsExactly("(closed,\"{{open},{held}}\")", "(closed,{closed})");
        assertThat(project.rows("SELECT obj_description(oid) FROM pg_constraint WHERE conname = 'by_hand'"))
                .containsExactly("(mine)");

        project.migrations.rollback(project.source);
        assertThat(project.rows(LABELS)).containsExactly("(open)", "(\"it's done\")", "(lost)", "(held)");
        assertThat(project.structure()).isEqualTo(structure);
    }

    @Test
    void aRenameLeavesWhatNamesTheValueInPlace() {
        project.deploy(tasks("\"a\", \"b\"", "a"))
                .sql("INSERT INTO stages VALUES ('a'); INSERT INTO tasks DEFAULT VALUES");
        String renamed = tasks("\"c\"(was: \"a\"), \"b\"", "c");
        assertThat(project.plan(renamed).steps())
                .hasToString("[safe: rename values of type work.\"Task State\": a becomes c]");
        project.deploy(renamed);

        assertThat(project.rows("SELECT state, earlier FROM tasks")).containsExactly("(c,{c})");
    }

    @Test
    void membersKeepTheirRowsWhenTheyTakeEachOthersValues() {
        String task = " @schema Task { id: int, state: State(sqlType: \"state\") }";
        project.deploy("@enum State { x: \"a\", y: \"b\" }" + task)
                .sql("INSERT INTO tasks (state) VALUES ('a'), ('b')");
        project.deploy("@enum State { x: \"b\", y: \"c\", z: \"a\" }" + task);
        assertThat(project.rows("SELECT state FROM tasks ORDER BY id")).containsExactly("(b)", "(c)");

        project.migrations.rollback(project.source);
        assertThat(project.rows("SELECT state FROM tasks ORDER BY id")).containsExactly("(a)", "(b)");
        assertThat(project.rows(LABELS)).containsExactly("(a)", "(b)");
    }

    @Test
    void aViewLetsValuesBeAddedButNotRemoved() throws IOException {
        project.deploy(simple("\"a\", \"b\""));
        project.write("view", "CREATE VIEW states AS SELECT state FROM tasks");
        project.deploy(simple("\"a\", \"x\", \"b\"")).sql("INSERT INTO tasks (state) VALUES ('x')");

        Plan plan = project.plan(simple("\"x\", \"b\""));
        assertThat(Project.worst(plan)).isEqualTo(Risk.BLOCKED);
        assertThat(plan.toString()).contains("is used by view states");

        assertThat(refusal(() -> project.migrations.rollback(project.source)))
                .hasMessageContaining("tasks.state: 1 row");
        project.sql("DELETE FROM tasks").migrations.rollback(project.source);
        assertThat(project.plan(simple("\"a\", \"b\"")).steps()).isEmpty();
    }

    @Test
    void whatIsUndeclaredBlocksARemoval() {
        project.deploy(simple("\"a\", \"b\""))
                .sql("CREATE TABLE log (state state); ALTER TABLE tasks ALTER state SET DEFAULT 'b'");
        assertThat(project.plan(simple("\"a\"")).toString())
                .contains("blocked", "column state of table log", "the value b of state is named by default value");
    }

    @Test
    void aTypeGoesWithItsLastColumnIfRubricMadeIt() {
        String both =
                "@schema Task { id: int, a: enum(\"x\")(sqlType: \"ours\"), b: enum(\"y\")(sqlType: \"theirs\") }";
        project.sql("CREATE TYPE theirs AS ENUM ('y')").deploy(both).deploy("@schema Task { id: int }");
        assertThat(project.rows(LABELS)).containsExactly("(y)");

        project.migrations.rollback(project.source);
        assertThat(project.plan(both).steps()).isEmpty();
    }

    @Test
    void eachTenantHasItsOwnType() {
        project.deploy(simple("\"a\""));
        Migrations tenant = project.migrations.inDatabaseSchema("tenant");
        project.make(simple("\"a\", \"b\""));
        tenant.migrate(project.source);

        assertThat(tenant.status(Schemas.parse(simple("\"a\", \"b\"")), project.source)
                        .isInStep())
                .isTrue();
        assertThat(project.rows(LABELS)).containsExactly("(a)", "(a)", "(b)");
    }

    @Test
    void sqlCreatesTheTypes() {
        String schemas = tasks("\"a\", \"b\"", "a");
        project.sql(Migrations.sql(Schemas.parse(schemas)));
        assertThat(project.plan(schemas).steps()).isEmpty();
    }
}
