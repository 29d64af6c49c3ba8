package dev.rubric.tests.releases;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The schemas, changelogs, tables and files of each release, under today's command. */
@ParameterizedClass
@MethodSource("dev.rubric.tests.releases.Release#all")
class StoredProjectTest {
    private static final String HISTORY =
            "select id, author, filename, md5sum from databasechangelog order by orderexecuted";
    private static final String SIZES = "select size::text from books order by id";

    private final Release release;
    private final TestDatabase database = TestDatabase.create();
    private final Path project;
    private final CurrentCommand rubric;

    StoredProjectTest(Release release, @TempDir Path project) {
        this.release = release;
        this.project = project;
        this.rubric = new CurrentCommand(project, Map.of("RUBRIC_DB_URL", database.url()));
    }

    @BeforeEach
    void copyProject() throws IOException {
        release.copyProject(project);
    }

    @AfterEach
    void dropDatabase() {
        database.close();
    }

    private void restore() throws IOException {
        database.execute(release.read("database.sql"));
    }

    @Test
    void schemasLoadAndPrintAsTextThatLoads() throws IOException {
        JsonNode then = JsonMapper.shared().readTree(release.read("check.json"));
        JsonNode now = JsonMapper.shared().readTree(rubric.ok("check", "--json"));

        assertThat(now.required("schemas")).isNotEmpty().isEqualTo(then.required("schemas"));
        assertThat(now.required("entities")).isEqualTo(then.required("entities"));
        String printed =
                Schemas.builder().path(project.resolve("schemas")).build().print();
        assertThat(Schemas.parse(printed).print()).isEqualTo(printed);
    }

    @Test
    void theDatabaseIsInStepAndItsChecksumsStand() throws IOException {
        restore();
        List<List<Object>> history = database.rows(HISTORY);

        rubric.ok("status");
        assertThat(JsonMapper.shared().readTree(rubric.ok("plan", "--json")).required("steps"))
                .isEmpty();
        rubric.ok("migrate");

        assertThat(database.rows(HISTORY)).isNotEmpty().isEqualTo(history);
    }

    @Test
    void changelogsRunAgainWithTheSameChecksums() throws IOException {
        restore();
        try (TestDatabase empty = TestDatabase.create()) {
            rubric.ok("migrate", "--db", empty.url());
            rubric.ok("status", "--db", empty.url());

            assertThat(empty.rows(HISTORY)).isEqualTo(database.rows(HISTORY));
        }
    }

    @Test
    void rowsReadBackEqualAndValid() throws IOException {
        restore();

        rubric.assertHoldsRowsOf(release);
        for (Release.Export export : release.exports("csv")) {
            assertThat(rubric.ok("export", export.entity())).isEqualTo(Files.readString(export.file()));
            rubric.ok("validate", export.entity());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "jsonl", "xlsx"})
    void exportsImportToTheSameRows(String format) throws IOException {
        rubric.ok("migrate");

        for (Release.Export export : release.exports(format)) {
            rubric.ok("import", export.entity(), export.file().toString(), "--assume", "cents");
        }

        rubric.assertHoldsRowsOf(release);
    }

    @Test
    void rejectsStayRefusedUntilTheyAreFixed() throws IOException {
        restore();
        String rejects = release.read("rejects.csv");
        Files.writeString(project.resolve("unfixed.csv"), rejects);
        Files.writeString(project.resolve("fixed.csv"), rejects.replace(" at example", "@example"));

        assertThat(rubric.ending(1, "import", "Member", "unfixed.csv"))
                .contains("inbox FORMAT, 2 rows", "(whole row) TYPE, 1 row");
        rubric.ending(1, "import", "Member", "fixed.csv", "--rejects", "left.csv");

        assertThat(database.rows("select name, inbox, fines, joined_on::text from members where id > 1 order by id"))
                .containsExactly(
                        List.of("Bo", "bo@example.com", 1234.5, "2024-03-25"),
                        List.of("=Cy", "cy@example.com", 0.25, "2024-04-03"));
        assertThat(project.resolve("left.csv")).content().contains("cell too many");
    }

    @Test
    void itEvolvesFurtherAndRollsBack() throws IOException {
        restore();
        List<List<Object>> history = database.rows(HISTORY);
        List<List<Object>> sizes = database.rows(SIZES);
        List<List<Object>> blurbs = database.rows("select blurb from books order by id");
        Files.writeString(
                project.resolve("schemas/library.schema"),
                release.read("schemas/library.schema")
                        .replaceFirst("blurb: +text", "summary: text(was: \"blurb\"), pages: int(default: 100)")
                        .replace("blurb is null", "summary is null")
                        .replaceFirst("heightMm: .*", "tallMm: int(required, min: 1, was: \"heightMm\")")
                        .replace("\"poetry\" }", "\"poetry\", \"drama\" }"));

        rubric.ok("make", "further");
        rubric.ok("migrate");
        rubric.ok("status");

        assertThat(database.rows("select summary from books order by id")).isEqualTo(blurbs);
        assertThat(database.rows("select size ->> 'tallMm', pages from books order by id"))
                .containsExactly(List.of("210", 100L), List.of("1", 100L), List.of("2", 100L));
        assertThat(database.rows(HISTORY)).hasSizeGreaterThan(history.size()).containsAll(history);

        rubric.ok("rollback", "--allow-destructive");
        release.copyProject(project);

        assertThat(database.rows(HISTORY)).isEqualTo(history);
        assertThat(database.rows(SIZES)).isEqualTo(sizes);
        rubric.assertHoldsRowsOf(release);
    }

    @Test
    void itsOwnRenamesRollBackAndApplyAgain() throws IOException {
        restore();

        rubric.ok("rollback", "--allow-destructive");

        assertThat(database.value("select size ->> 'breadthMm' from books where heading like '=SUM%'"))
                .isEqualTo("148");
        assertThat(database.value("select code from racks")).isEqualTo("007");
        rubric.ok("migrate");
        rubric.assertHoldsRowsOf(release);
    }
}
