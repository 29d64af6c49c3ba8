package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Risk;
import dev.rubric.liquibase.Step;
import dev.rubric.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

/** Status, repair, rollback, and the files as stock Liquibase sees them. */
class HistoryTest extends InProject {

    private static final String FIRST = "@schema Item { id: int, name: string(max: 20) }";
    private static final String SECOND = """
            @schema Tag { id: int }
            @schema Item { id: int, title: string(required, unique, max: 9, was: "name"), tag: belongsTo(Tag) }""";

    @Test
    void theGuidesExampleRuns() {
        Path folder = project.deploy(FIRST).folder;
        Schemas schemas = Schemas.parse(FIRST.replace("20", "3"));
        DataSource database = project.source;
        try (TestDatabase empty = TestDatabase.create()) {
            DataSource scratch = empty.dataSource();

            Migrations migrations = Migrations.in(folder);
            migrations.make("shorter-names", schemas, scratch, Risk.LOSSY);
            migrations.migrate(database);
            assertThat(migrations.status(schemas, database).isInStep()).isTrue();

            assertThat(empty.rows(Project.STRUCTURE)).isEmpty();
        }
    }

    @Test
    void aTableThatWasHandedOverIsKept() {
        String other = "@schema Other { id: int }\n";
        project.deploy(other + FIRST);
        project.make(other + FIRST.replace(" }", ", @table(\"items\"), @external(\"com.acme.Item\") }"));
        assertThat(project.make(other)).isEmpty();
        assertThat(project.deploy(other).rows("SELECT count(*) FROM items")).containsExactly("(0)");
    }

    @Test
    void statusTellsPendingEditedAndDrift() throws IOException {
        Path file = project.make(FIRST).orElseThrow().file();
        assertThat(project.status(FIRST).pending()).containsExactly("0001-step.xml");
        assertThat(project.structure()).isEmpty();
        project.migrate();
        assertThat(project.status(FIRST).isInStep()).isTrue();

        Files.writeString(file, Files.readString(file).replace("varchar(20)", "character varying(20)"));
        assertThat(project.status(FIRST).edited()).containsExactly("0001-step.xml");
        assertThat(refusal(project::migrate)).hasMessageContaining("rubric repair");
        assertThat(project.migrations.repair(project.source)).containsExactly("0001-step.xml");
        assertThat(project.status(FIRST).isInStep()).isTrue();

        project.sql("ALTER TABLE items DROP name");
        assertThat(project.status(FIRST).drift().steps())
                .extracting(Step::description)
                .containsExactly("add column items.name varchar(20)");
        project.sql(project.plan(FIRST).sql());
        assertThat(project.status(FIRST).isInStep()).isTrue();
    }

    @Test
    void aRollbackThatWouldDiscardDataNeedsItsFlag() {
        project.deploy(FIRST)
                .sql("INSERT INTO items VALUES (1, 'a')")
                .deploy(SECOND)
                .sql("INSERT INTO tags VALUES (1)");
        List<String> structure = project.structure();
        assertThat(refusal(() -> project.migrations.rollback(project.source)))
                .hasMessageContainingAll("tags: 1 row", "--allow-destructive");
        assertThat(project.structure()).isEqualTo(structure);

        assertThat(project.migrations.rollback(project.source, Risk.DESTRUCTIVE))
                .contains("0002-step.xml");
        assertThat(project.plan(FIRST).steps()).isEmpty();
        assertThat(project.rows("SELECT id, name FROM items")).containsExactly("(1,a)");
        assertThat(project.migrate()).containsExactly("0002-step.xml");
    }

    @Test
    void aRollbackNeverCutsAValue() {
        project.deploy(FIRST).deploy(FIRST.replace("20", "30")).sql("INSERT INTO items VALUES (1, repeat('x', 25))");
        assertThat(refusal(() -> project.migrations.rollback(project.source, Risk.DESTRUCTIVE)))
                .hasMessageContaining("items.name: 1 row would not fit");
    }

    @Test
    void aHandWrittenChangesetCountsInTheNextMake() throws IOException {
        project.make(FIRST);
        project.write("by-hand", "ALTER TABLE items ADD note text");
        assertThat(project.make(FIRST.replace(" }", ", note: text }"))).isEmpty();
    }

    @Test
    void stockLiquibaseAppliesAndRollsBackWithNoRubricClass() throws Exception {
        project.make(FIRST);
        project.makeAnyway(SECOND);
        Path moved = Files.move(project.folder, project.folder.resolveSibling("moved"));

        project.liquibase(moved, "update");
        Files.move(moved, project.folder);
        assertThat(project.status(SECOND).isInStep()).isTrue();

        project.liquibase(project.folder, "rollback-count", "--count=99");
        assertThat(project.structure()).isEmpty();
    }
}
