package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.liquibase.Migration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A history that is replaced by one file. */
class SquashTest extends InProject {
    private static final String FIRST = "@schema Item { id: int, name: string(max: 20), state: enum(\"a\", \"b\") }";
    private static final String SECOND = """
            @schema Tag { id: int }
            @schema Product { id: int, title: text(required, unique, default: "?", was: "name"), tag: belongsTo(Tag)
                state: enum("a", "b"), @table("products", was: "items") }""";
    private static final String THIRD = SECOND.replace("Tag { id: int", "Tag { id: int, label: text");

    private Optional<Migration> squash(String... without) {
        return project.migrations.squash("all", Schemas.parse(SECOND), Project.SCRATCH.dataSource(), without);
    }

    @Test
    void databasesAtEveryPointEndInStepAfterTwoSquashes() throws Exception {
        try (Project partial = new Project(project.folder);
                Project between = new Project(project.folder);
                Project empty = new Project(project.folder);
                Project stock = new Project(project.folder)) {
            project.deploy(FIRST).sql("INSERT INTO items VALUES (1, 'kept', 'a')");
            stock.migrate();
            project.makeAnyway(SECOND);
            partial.liquibase(project.folder, "update-count", "--count=2");
            squash();
            assertThat(squash()).isEmpty();
            assertThat(between.migrate()).containsExactly("0003-all.xml");
            project.make(THIRD);
            squash();
            assertThat(Files.readString(project.folder.resolve("db.changelog-master.xml")))
                    .containsOnlyOnce("<include");

            assertThat(empty.migrate()).containsExactly("0005-all.xml");
            stock.liquibase(project.folder, "update");
            assertThat(stock.migrate()).isEmpty();
            for (Project one : List.of(project, partial, between, stock, empty)) {
                one.migrate();
                assertThat(one.status(THIRD).toString()).endsWith("in step.");
                assertThat(one.structure()).isEqualTo(empty.structure());
            }
            assertThat(project.rows("SELECT title FROM products")).containsExactly("(kept)");
            empty.liquibase(project.folder, "rollback-count", "--count=99");
            assertThat(empty.structure()).isEmpty();
        }
    }

    @Test
    void handWrittenFilesStayUnlessTheyAreNamed() throws IOException {
        project.make(FIRST);
        project.write("fill", "UPDATE items SET name = 'none' WHERE name IS NULL");
        project.makeAnyway(SECOND);
        project.write("seed", "INSERT INTO products (title) VALUES (gen_random_uuid())");
        project.make(THIRD);
        assertThat(refusal(this::squash)).hasMessageContainingAll("0002-fill.xml", "--without");
        assertThat(refusal(() -> squash("0002-fill.xml", "0004-seed.xml")))
                .hasMessageContaining("- values of products");

        squash("0002-fill.xml");
        assertThat(project.migrate()).containsExactly("0006-all.xml", "0004-seed.xml");
        assertThat(project.rows("SELECT count(*) FROM products")).containsExactly("(1)");
        assertThat(project.status(THIRD).isInStep()).isTrue();
    }

    @Test
    void aBaselineLeavesADatabaseThatIsAheadAsItIs() throws IOException {
        project.deploy(SECOND);
        Path master = project.folder.resolve("db.changelog-master.xml");
        String older = Files.readString(master);
        project.deploy(THIRD);
        Files.writeString(master, older);
        Files.delete(project.folder.resolve("0002-step.xml"));
        assertThat(project.migrations.baseline(Schemas.parse(SECOND), project.source))
                .isEmpty();
        assertThat(project.status(SECOND).unknown()).containsExactly("0002-step.xml");
    }

    @ParameterizedTest
    @CsvSource({"fresh, false", "step, false", "step, true"})
    void aBaselineAcceptsAChangelogThatWasMadeAnew(String name, boolean repaired) throws IOException {
        project.deploy(FIRST).deploy(SECOND);
        Files.move(project.folder, project.folder.resolveSibling("old"));
        project.migrations.make(name, Schemas.parse(SECOND), Project.SCRATCH.dataSource());
        if (repaired) {
            project.migrations.repair(project.source);
        }
        assertThat(project.migrations.baseline(Schemas.parse(SECOND), project.source))
                .containsExactly("0001-" + name + ".xml");
        assertThat(project.deploy(THIRD).status(THIRD).toString()).endsWith("in step.");
    }
}
