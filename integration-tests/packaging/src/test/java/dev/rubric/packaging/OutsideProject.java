package dev.rubric.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.testing.Checkout;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A copy of a sample project outside the checkout, with a local repository of its own. */
record OutsideProject(Path folder, Path repository) {
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    record Run(int status, String output) {}

    static OutsideProject copy(String name, Path folder, Path repository) throws IOException {
        Path sample =
                Checkout.root().resolve("integration-tests/packaging/src/it").resolve(name);
        try (Stream<Path> files = Files.walk(sample)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path copy = folder.resolve(sample.relativize(file));
                Files.createDirectories(copy.getParent());
                Files.copy(file, copy);
            }
        }
        return new OutsideProject(folder, repository);
    }

    void edit(String path, String before, String after) throws IOException {
        Path file = folder.resolve(path);
        String text = Files.readString(file);
        assertThat(text).contains(before);
        Files.writeString(file, text.replace(before, after));
    }

    /** Other people's artifacts are read from the outer build's repository, and nothing is written there. */
    Run maven(String... arguments) throws IOException, InterruptedException {
        String launcher = File.separatorChar == '/' ? "mvn" : "mvn.cmd";
        String tail = System.getProperty("outer.repository") + "," + System.getProperty("outer.tail", "");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("outer.maven"), "bin", launcher).toString(),
                "--batch-mode",
                "--no-transfer-progress",
                "-Dmaven.repo.local=" + repository,
                "-Dmaven.repo.local.tail=" + tail.replaceAll(",$", ""),
                "-Drubric.version=" + BuiltArtifacts.VERSION));
        String settings = System.getProperty("outer.settings", "");
        if (Files.isRegularFile(Path.of(settings))) {
            command.addAll(List.of("--settings", settings));
        }
        command.addAll(List.of(arguments));
        return run(command);
    }

    /** Rubric's artifacts are read from this project's repository, and other people's through Gradle's own cache. */
    Run gradle(String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                "gradle",
                "--no-daemon",
                "--console=plain",
                "--configuration-cache",
                "--warning-mode=all",
                "-Dorg.gradle.jvmargs=-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
                "-Dmaven.repo.local=" + repository));
        command.addAll(List.of(arguments));
        return run(command);
    }

    Run run(List<String> command) throws IOException, InterruptedException {
        Path log = Files.createTempFile(folder, "run", ".log");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("RUBRIC_") || name.startsWith("MAVEN_"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
        Process process = builder.start();
        if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
            process.destroy();
        }
        return new Run(process.waitFor(), Files.readString(log, StandardCharsets.ISO_8859_1));
    }
}
