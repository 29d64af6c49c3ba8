package dev.rubric.cli.evolution;

import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.embedded.EmbeddedDatabase;
import dev.rubric.liquibase.Migration;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that writes a file of the changelog, after proving it on a scratch database. */
abstract class ScratchAction extends MigrationAction {
    @Option(
            names = "--scratch-db",
            paramLabel = "JDBC_URL",
            description = "An empty database to test the migration on. Default: an embedded one.")
    @Nullable
    String scratchUrl;

    Optional<Migration> onScratch(CommandCall call, Function<DataSource, Optional<Migration>> work) {
        if (scratchUrl != null) {
            return work.apply(call.connect("--scratch-db", scratchUrl));
        }
        try (EmbeddedDatabase scratch = EmbeddedDatabase.temporary()) {
            return work.apply(scratch.dataSource());
        }
    }

    /** Prints the steps and the file, or else why there is none. */
    static ExitStatus report(CommandCall call, Optional<Migration> made, String none) {
        if (made.isPresent()) {
            if (!call.json()) {
                call.out().println(made.get().plan());
            }
            return report(call, made.get().file(), json(made.get().plan()), none);
        }
        return report(call, null, List.of(), none);
    }

    static ExitStatus report(CommandCall call, @Nullable Path file, List<Map<String, Object>> steps, String none) {
        if (call.json()) {
            Map<String, @Nullable Object> json = new LinkedHashMap<>();
            json.put("file", file == null ? null : file.toString());
            json.put("steps", steps);
            call.printJson(json);
        } else {
            call.out().println(file == null ? none : "Wrote " + file);
        }
        return ExitStatus.DONE;
    }
}
