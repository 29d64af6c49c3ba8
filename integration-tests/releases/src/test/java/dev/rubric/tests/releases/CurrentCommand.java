package dev.rubric.tests.releases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.cli.Main;
import dev.rubric.cli.frame.ProcessContext;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** This checkout's command, run in a project's folder. */
record CurrentCommand(Path project, Map<String, String> environment) {
    /** What a run that must end with this status prints. */
    String ending(int status, String... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int actual = Main.run(
                new ProcessContext(project, environment, InputStream.nullInputStream(), out, err, false), arguments);
        assertThat(actual)
                .as("%s%n%s%s", String.join(" ", arguments), out.toString(UTF_8), err.toString(UTF_8))
                .isEqualTo(status);
        return out.toString(UTF_8);
    }

    String ok(String... arguments) {
        return ending(0, arguments);
    }

    /** Every table holds what the release exported from it. */
    void assertHoldsRowsOf(Release release) throws IOException {
        assertThat(release.exports("jsonl")).isNotEmpty();
        for (Release.Export export : release.exports("jsonl")) {
            assertThat(ok("export", export.entity(), "--format", "jsonl"))
                    .isNotEmpty()
                    .isEqualTo(Files.readString(export.file()));
        }
    }
}
