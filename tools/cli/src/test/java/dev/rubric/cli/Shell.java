package dev.rubric.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.cli.frame.ProcessContext;
import dev.rubric.testing.TestDatabase;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** Runs the command in this process, in a folder of the test's own. */
public final class Shell {
    private final Path directory;
    private final Map<String, String> environment = new HashMap<>();
    private String input = "";
    private boolean terminal;

    public record Result(int status, String out, String err) {}

    public Shell(Path directory) {
        this.directory = directory;
    }

    public Shell using(TestDatabase database) {
        return with("RUBRIC_DB_URL", database.url());
    }

    public Shell with(String variable, String value) {
        environment.put(variable, value);
        return this;
    }

    public Shell withInput(String text) {
        input = text;
        return this;
    }

    public Shell onTerminal() {
        terminal = true;
        return this;
    }

    public Shell write(String file, String text) {
        try {
            Files.createDirectories(directory.resolve(file).getParent());
            Files.writeString(directory.resolve(file), text);
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Result run(String... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        InputStream in = new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8));
        int status = Main.run(new ProcessContext(directory, environment, in, out, err, terminal), arguments);
        return new Result(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    /** The standard output of a command that must succeed. */
    public String ok(String... arguments) {
        Result result = run(arguments);
        assertThat(result.status()).as("%s", result).isZero();
        return result.out();
    }
}
