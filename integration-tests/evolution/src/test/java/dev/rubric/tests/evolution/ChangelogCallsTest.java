package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Step;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The calls by which an application runs its own migrations. */
class ChangelogCallsTest {
    private static final String BOOKS = "@schema Book { id: int }";

    @Test
    void aChangelogIsMadeAndThenRunFromAClassLoaderInOneDatabaseSchema(@TempDir Path root) throws IOException {
        try (Project project = new Project(root.resolve("changes"));
                URLClassLoader loader =
                        new URLClassLoader(new URL[] {root.toUri().toURL()})) {
            assertThat(project.migrations.exists()).isFalse();
            assertThat(project.make(BOOKS).orElseThrow().plan().steps())
                    .map(Step::table)
                    .containsExactly("books");
            assertThat(project.status(BOOKS).applied()).isEmpty();

            Migrations packaged = Migrations.onClasspath("changes", loader);
            assertThat(packaged.exists()).isTrue();
            assertThat(Migrations.onClasspath("changes").exists()).isFalse();
            packaged.inDatabaseSchema("north").migrate(project.sql("CREATE SCHEMA north").source);

            assertThat(Migrations.introspect(project.source, "north")).contains("@schema Book {");
            assertThat(Migrations.introspect(project.source, "public")).doesNotContain("Book");
            packaged.migrate(project.source);
            assertThat(project.status(BOOKS).applied()).containsExactly("0001-step.xml");
        }
    }
}
