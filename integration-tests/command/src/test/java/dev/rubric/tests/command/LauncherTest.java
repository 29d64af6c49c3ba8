package dev.rubric.tests.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The real scripts, in a small checkout whose build only records itself, since Maven cannot run inside its own build. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
    private static final String BUILD = """
            #!/bin/sh
            echo build >> builds.log
            echo "noise from the build"
            [ ! -e tools/cli/src/main/broken ] || exit 1
            mkdir -p tools/cli/target/rubric/bin
            printf '#!/bin/sh\\npwd\\nprintf "[%%s]" "$@"\\nexit 7\\n' > tools/cli/target/rubric/bin/rubric
            chmod +x tools/cli/target/rubric/bin/rubric
            """;

    private Path checkout;
    private Program rubric;

    @BeforeEach
    void layOut(@TempDir Path folder) throws IOException {
        checkout = folder.resolve("my checkout");
        Files.createDirectories(checkout.resolve("tools/cli/src/main"));
        for (String script : List.of("rubric", "tools/build-if-stale.sh")) {
            Files.copy(Checkout.root().resolve(script), checkout.resolve(script), StandardCopyOption.COPY_ATTRIBUTES);
        }
        assertThat(Files.writeString(checkout.resolve("mvnw"), BUILD).toFile().setExecutable(true))
                .isTrue();
        Path project = Files.createDirectory(folder.resolve("my project")).toRealPath();
        Path link = Files.createSymbolicLink(project.resolve("link"), Path.of("../my checkout/rubric"));
        rubric = new Program(project, Map.of(), List.of(link.toString()));
    }

    private int builds() throws IOException {
        return Files.readAllLines(checkout.resolve("builds.log")).size();
    }

    @Test
    void twoAtOnceBuildOnceAndRunInTheCallersFolder() throws IOException {
        CompletableFuture<Program.Result> other = CompletableFuture.supplyAsync(() -> rubric.run("a b", "*"));

        assertThat(List.of(rubric.run("a b", "*"), other.join())).allSatisfy(result -> {
            assertThat(result.out()).isEqualTo(rubric.directory() + "\n[a b][*]");
            assertThat(result.status()).isEqualTo(7);
        });
        assertThat(builds()).isEqualTo(1);
    }

    @Test
    void aChangedSourceIsBuiltAndAFailedBuildNeverRunsTheOldOne() throws IOException {
        rubric.run();
        assertThat(rubric.run().err()).isEmpty();
        Path broken = Files.createFile(checkout.resolve("tools/cli/src/main/broken"));
        assertThat(broken.toFile().setLastModified(System.currentTimeMillis() + 2000))
                .isTrue();

        Program.Result result = rubric.run();

        assertThat(builds()).isEqualTo(2);
        assertThat(result.status()).isEqualTo(3);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains("noise from the build", "did not build");
    }
}
