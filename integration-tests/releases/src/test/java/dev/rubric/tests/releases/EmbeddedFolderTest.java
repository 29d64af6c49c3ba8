package dev.rubric.tests.releases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.rubric.embedded.EmbeddedDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The {@code .rubric} folder of each release opens, with its rows. */
class EmbeddedFolderTest {
    @TempDir
    Path project;

    /** A data directory is too large to commit, so a new one is put under the release's own names and settings. */
    @ParameterizedTest
    @MethodSource("dev.rubric.tests.releases.Release#all")
    void aFolderInItsLayoutOpens(Release release) throws IOException, SQLException {
        Path donor = project.resolve("donor");
        try (EmbeddedDatabase database = EmbeddedDatabase.open(donor);
                Connection connection = database.dataSource().getConnection();
                Statement statement = connection.createStatement()) {
            // The role and the database that the releases used.
            assertThat(List.of(database.user(), connection.getCatalog())).containsOnly("postgres");
            statement.execute(release.read("database.sql"));
            statement.execute("alter role postgres password '%s'"
                    .formatted(release.read("embedded/postgres.password").strip()));
        }
        Path folder = Files.createDirectory(project.resolve(".rubric"));
        Files.move(dataDirectoryIn(donor), folder.resolve("postgres"));
        release.copy("embedded", folder);
        release.copyProject(project);

        assertOpensWhole(release);
    }

    @ParameterizedTest
    @MethodSource("dev.rubric.tests.releases.Release#all")
    void aFolderThatItsCommandMadeOpens(Release release) throws IOException, InterruptedException {
        String built = System.getProperty("releases");
        assumeTrue(built != null, "Needs -Dreleases=FOLDER, from .ci/build-releases");
        Path command = Path.of(built, release.toString(), "rubric/bin/rubric");
        release.copyProject(project);

        run(command, "migrate");
        for (Release.Export export : release.exports("jsonl")) {
            run(command, "import", export.entity(), export.file().toString(), "--assume", "cents");
        }

        assertOpensWhole(release);
    }

    private void assertOpensWhole(Release release) throws IOException {
        CurrentCommand rubric = new CurrentCommand(project, Map.of());
        rubric.ok("status");
        // Held open, so that the server starts once for all the tables.
        try (EmbeddedDatabase running = EmbeddedDatabase.open(project.resolve(".rubric"))) {
            rubric.assertHoldsRowsOf(release);
        }
    }

    private static Path dataDirectoryIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.endsWith("pg_hba.conf"))
                    .findFirst()
                    .orElseThrow()
                    .getParent();
        }
    }

    private void run(Path command, String... arguments) throws IOException, InterruptedException {
        List<String> words = new ArrayList<>(List.of(command.toString()));
        words.addAll(List.of(arguments));
        Path output = project.resolve("output.txt");
        ProcessBuilder builder = new ProcessBuilder(words)
                .directory(project.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("RUBRIC_DB_"));
        Process process = builder.start();
        try {
            assertThat(process.waitFor(5, TimeUnit.MINUTES))
                    .as("%s ended", words)
                    .isTrue();
            assertThat(process.exitValue()).as("%s", Files.readString(output)).isZero();
        } finally {
            process.destroy();
        }
    }
}
