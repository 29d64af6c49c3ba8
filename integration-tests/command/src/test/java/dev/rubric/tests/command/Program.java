package dev.rubric.tests.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs a program in a folder, with none of the caller's database settings. */
record Program(Path directory, Map<String, String> environment, List<String> command) {
    record Result(int status, String out, String err) {}

    /** A main class of this test's class path, in a JVM of its own. */
    static Program java(Path directory, String mainClass, Map<String, String> environment) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return new Program(
                directory,
                environment,
                List.of(
                        java,
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        mainClass));
    }

    Result run(String... arguments) {
        try {
            Path out = Files.createTempFile("rubric-", ".out");
            Path err = Files.createTempFile("rubric-", ".err");
            ProcessBuilder builder = new ProcessBuilder(Stream.concat(command.stream(), Stream.of(arguments))
                            .toList())
                    .directory(directory.toFile())
                    .redirectOutput(out.toFile())
                    .redirectError(err.toFile());
            builder.environment().keySet().removeIf(name -> name.startsWith("RUBRIC_DB_"));
            builder.environment().putAll(environment);
            Process process = builder.start();
            try {
                assertThat(process.waitFor(5, TimeUnit.MINUTES))
                        .as("%s ended", command)
                        .isTrue();
                return new Result(process.exitValue(), Files.readString(out), Files.readString(err));
            } finally {
                process.destroy();
                Files.delete(out);
                Files.delete(err);
            }
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The standard output of a run that must succeed. */
    String ok(String... arguments) {
        Result result = run(arguments);
        assertThat(result.status()).as("%s", result).isZero();
        return result.out();
    }
}
