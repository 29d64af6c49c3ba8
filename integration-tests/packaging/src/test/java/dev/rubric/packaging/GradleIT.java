package dev.rubric.packaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.rubric.testing.Checkout;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GradleIT {
    private static final Path SAMPLE = Checkout.root().resolve("integration-tests/packaging/src/it/bookshop");

    @Test
    void theManualQuotesTheBuildThatIsTested() throws IOException {
        String build = Files.readString(SAMPLE.resolve("build.gradle"));

        assertThat(Checkout.root().resolve("docs/gradle.md"))
                .content()
                .contains(build, Files.readString(SAMPLE.resolve("gradle/rubric.gradle")));
        assertThat(build).contains("rubric-cli:" + BuiltArtifacts.VERSION, System.getProperty("boot.version"));
    }

    @Test
    void tasksGenerateAndMigrateAndRunOnlyWhenTheyMust(@TempDir Path folder, @TempDir Path repository)
            throws Exception {
        assumeTrue(
                Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                        .anyMatch(place -> new File(place, "gradle").canExecute()),
                "gradle is not on the PATH");
        BuiltArtifacts.copyInto(repository);
        OutsideProject project = OutsideProject.copy("bookshop", folder, repository);

        OutsideProject.Run first = project.gradle("classes");
        assertThat(first.status()).as(first.output()).isZero();

        OutsideProject.Run pending = project.gradle("classes", "rubricStatus");
        assertThat(pending.output())
                .contains(":rubricGenerate UP-TO-DATE", ":compileJava UP-TO-DATE", "0001-init.xml", "BUILD FAILED");

        project.edit(
                "src/main/resources/schemas/bookshop.schema", "@schema Book {", "@schema Book {\n    isbn: string");
        OutsideProject.Run changed = project.gradle(
                "rubricMake", "--args=add-isbn", "rubricMigrate", "rubricStatus", "test", "--tests=BooksTest");
        assertThat(changed.status()).as(changed.output()).isZero();
        assertThat(changed.output()).contains("Applied 0002-add-isbn.xml");
        assertThat(folder.resolve("build/generated/sources/rubric/com/example/model/Book.java"))
                .content()
                .contains("isbn()");
        assertThat(folder.resolve("build/test-results/test/TEST-com.example.BooksTest.xml"))
                .content()
                .contains("Applied 0002-add-isbn.xml");
    }
}
