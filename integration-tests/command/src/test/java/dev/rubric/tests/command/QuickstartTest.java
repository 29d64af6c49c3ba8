package dev.rubric.tests.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QuickstartTest {
    @Test
    void itRunsAgainAndAgain(@TempDir Path directory) throws IOException {
        Files.copy(Checkout.root().resolve("examples/quickstart/books.csv"), directory.resolve("books.csv"));
        Program quickstart = Program.java(directory, "dev.rubric.examples.quickstart.Quickstart", Map.of());

        String first = quickstart.ok();
        String second = quickstart.ok();

        assertThat(first).contains("applied");
        assertThat(second).contains("already up to date");
        assertThat(List.of(first, second))
                .allSatisfy(out -> assertThat(out)
                        .containsSubsequence(
                                "name REQUIRED",
                                "email FORMAT",
                                "\"email\":\"ada@example.com\"",
                                "3 inserted",
                                "email UNIQUE",
                                "2024-02-14",
                                "1,250.00"));
    }
}
