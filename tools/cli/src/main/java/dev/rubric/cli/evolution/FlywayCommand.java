package dev.rubric.cli.evolution;

import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.liquibase.FlywayScripts;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Plan;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "flyway", description = "Writes a Flyway script for each changeset that has none.")
final class FlywayCommand extends MigrationAction {
    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder of Flyway's scripts. Default: migration, beside the changelog's folder.")
    @Nullable
    Path out;

    @Option(
            names = "--check",
            description =
                    "Write nothing, and exit with 1 unless every changeset has its script and the database matches the schemas.")
    boolean check;

    @Override
    ExitStatus run(Migrations migrations, CommandCall call) {
        Path folder = out == null ? call.changelog().resolveSibling("migration") : call.resolve(out);
        FlywayScripts scripts = FlywayScripts.of(call.changelog(), folder)
                .contexts(call.contexts())
                .labels(call.labels());
        return check
                ? check(scripts.missing(), migrations.plan(call.schemas(), call.database()), call)
                : export(scripts, call);
    }

    private static ExitStatus export(FlywayScripts scripts, CommandCall call) {
        List<String> written = scripts.export().stream()
                .map(script -> String.valueOf(script.getFileName()))
                .toList();
        if (call.json()) {
            call.printJson(Map.of("written", written));
        } else if (written.isEmpty()) {
            call.out().println("Every changeset has its script.");
        } else {
            written.forEach(script -> call.out().println("Wrote " + script));
        }
        return ExitStatus.DONE;
    }

    private static ExitStatus check(List<String> missing, Plan drift, CommandCall call) {
        if (call.json()) {
            call.printJson(new TreeMap<>(Map.of("missing", missing, "steps", json(drift))));
        } else {
            missing.forEach(file -> call.out().println(file + " has no script yet. Run `rubric flyway`."));
            call.out().println(drift);
        }
        return missing.isEmpty() && drift.isEmpty() ? ExitStatus.DONE : ExitStatus.REFUSED;
    }
}
