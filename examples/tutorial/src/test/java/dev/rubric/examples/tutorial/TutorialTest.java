package dev.rubric.examples.tutorial;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.library.LocalLibrary;
import dev.rubric.Schemas;
import dev.rubric.embedded.EmbeddedDatabase;
import dev.rubric.generator.ViewGenerator;
import dev.rubric.liquibase.Migrations;
import dev.rubric.testing.Checkout;
import dev.rubric.testing.TestDatabase;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds docs/tutorial.md to this module, at each of the page's two stages. */
class TutorialTest {
    private static final Path MODULE = Checkout.root().resolve("examples/tutorial");
    private static final Path CHANGELOG = MODULE.resolve("src/main/resources/db/changelog");

    private final String page = Files.readString(Checkout.root().resolve("docs/tutorial.md"));
    private final List<Schemas> stages = matches(page, "(?s)```schema\n(.*?)```").stream()
            .map(Schemas::parse)
            .toList();

    TutorialTest() throws IOException {}

    @Test
    void thePageGivesEveryFileAsItIs() throws IOException {
        Map<String, String> shown = new LinkedHashMap<>();
        Pattern.compile("(?ms)^`(src/\\S+)`:\n\n```\\w+\n(.*?)```")
                .matcher(page)
                .results()
                .forEach(block -> shown.put(block.group(1), block.group(2)));

        assertThat(shown.keySet().stream().map(MODULE::resolve)).containsExactlyInAnyOrderElementsOf(typedFiles());
        shown.forEach((file, text) ->
                assertThat(MODULE.resolve(file)).content().as(file).isEqualToIgnoringWhitespace(text));
    }

    @Test
    void thePagesPomHasThisBuildsDependenciesAndVersions() throws IOException {
        String shown = matches(page, "(?s)```xml\n(.*?)```").get(0);
        String own = Files.readString(MODULE.resolve("pom.xml"));
        String root = Files.readString(Checkout.root().resolve("pom.xml"));
        String dependency = "(?s)<dependency>.*?<artifactId>(.*?)<";
        List<String> needed = new ArrayList<>(matches(own, dependency));
        needed.removeAll(List.of("spring-boot-dependencies", "rubric-generator", "rubric-test-support"));

        assertThat(matches(shown, dependency)).isEqualTo(needed);
        assertThat(shown)
                .contains(
                        "<version>" + element(root, "spring-boot.version") + "<",
                        "<rubric.version>" + element(root, "version") + "<",
                        "<liquibase.version>" + element(root, "liquibase.version") + "<",
                        "<packageName>" + element(own, "packageName") + "<");
    }

    @Test
    void theCodeCompilesBeforeTheSecondMigration(@TempDir Path folder) throws IOException {
        new ViewGenerator(stages.get(0), "com.example.library.model").writeTo(folder);
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", folder.toString()));
        Stream.concat(filesUnder(folder).stream(), typedFiles().stream())
                .map(Path::toString)
                .filter(file -> file.endsWith(".java"))
                .forEach(arguments::add);
        ByteArrayOutputStream errors = new ByteArrayOutputStream();

        int status = ToolProvider.getSystemJavaCompiler().run(null, null, errors, arguments.toArray(String[]::new));

        assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    }

    @Test
    void theSecondMigrationIsAsPlannedAndKeepsTheNotes(@TempDir Path folder) throws IOException {
        List<String> names = matches(page, "rubric:make -Drubric.name=(\\w+)");
        Migrations migrations = Migrations.in(folder);
        try (TestDatabase database = TestDatabase.create();
                TestDatabase scratch = TestDatabase.create()) {
            migrations.make(names.get(0), stages.get(0), scratch.dataSource());
            migrations.migrate(database.dataSource());
            database.execute("""
                    insert into authors (id, name) values (1, 'Jane Austen');
                    insert into books (author_id, title, notes) values (1, 'Emma', 'Witty')""");

            assertThat(migrations.plan(stages.get(1), database.dataSource()).toString())
                    .isEqualToIgnoringWhitespace(
                            matches(page, "(?s)```text\n(.*?)```").get(0));

            migrations.make(names.get(1), stages.get(1), scratch.dataSource());
            migrations.migrate(database.dataSource());
            assertThat(database.value("select review from books")).isEqualTo("Witty");
        }
        assertThat(filesUnder(folder).stream().map(folder::relativize))
                .containsExactlyElementsOf(filesUnder(CHANGELOG).stream()
                        .map(CHANGELOG::relativize)
                        .toList());
    }

    @Test
    void theLauncherMigratesTheDatabaseThatTheMavenGoalsUse() {
        LocalLibrary.main(new String[] {"--spring.main.web-application-type=none"});

        try (EmbeddedDatabase database = EmbeddedDatabase.open(Path.of(".rubric"))) {
            assertThat(Migrations.in(CHANGELOG)
                            .status(stages.get(1), database.dataSource())
                            .isInStep())
                    .isTrue();
        }
    }

    /** What the reader types: all but the changelog, which is generated, and the tests of the manual. */
    private static List<Path> typedFiles() throws IOException {
        return filesUnder(MODULE.resolve("src")).stream()
                .filter(file -> !file.startsWith(CHANGELOG) && !file.startsWith(MODULE.resolve("src/test/java/dev")))
                .toList();
    }

    private static List<Path> filesUnder(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(Files::isRegularFile).sorted().toList();
        }
    }

    private static String element(String xml, String name) {
        return matches(xml, "<" + name + ">(.*?)<").get(0);
    }

    private static List<String> matches(String text, String regex) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
