package dev.rubric.cli.evolution;

import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Risk;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The commands that change which files a database has run. */
final class HistoryCommands {
    private HistoryCommands() {}

    @Command(name = "migrate", description = "Applies the pending migrations.")
    static final class Migrate extends TenantAction {
        @Override
        Function<Migrations, SchemaReport> work(CommandCall call) {
            return migrations -> {
                List<String> files = migrations.migrate(call.database());
                return new SchemaReport(
                        text(files, "Applied", "Nothing is pending."),
                        Map.of("applied", files),
                        false,
                        ExitStatus.DONE);
            };
        }
    }

    @Command(name = "rollback", description = "Rolls back the last applied migration.")
    static final class Rollback extends MigrationAction {
        @Option(names = "--allow-destructive", description = "Roll back even if that deletes data.")
        boolean allowDestructive;

        @Override
        ExitStatus run(Migrations migrations, CommandCall call) {
            Risk[] allowed = allowDestructive ? new Risk[] {Risk.DESTRUCTIVE} : new Risk[0];
            List<String> undone =
                    migrations.rollback(call.database(), allowed).stream().toList();
            return report(call, undone, "rolledBack", "Rolled back", "Nothing has been applied.");
        }
    }

    @Command(name = "repair", description = "Updates the checksums of edited migrations, without running them.")
    static final class Repair extends MigrationAction {
        @Override
        ExitStatus run(Migrations migrations, CommandCall call) {
            return report(call, migrations.repair(call.database()), "repaired", "Repaired", "No file was edited.");
        }
    }

    @Command(name = "baseline", description = "Marks the changelog as applied to a database that already matches it.")
    static final class Baseline extends MigrationAction {
        @Override
        ExitStatus run(Migrations migrations, CommandCall call) {
            List<String> marked = migrations.baseline(call.schemas(), call.database());
            return report(call, marked, "marked", "Marked as applied:", "Nothing is pending.");
        }
    }

    private static ExitStatus report(CommandCall call, List<String> files, String key, String done, String none) {
        if (call.json()) {
            call.printJson(Map.of(key, files));
        } else {
            call.out().println(text(files, done, none));
        }
        return ExitStatus.DONE;
    }

    private static String text(List<String> files, String done, String none) {
        return files.isEmpty()
                ? none
                : files.stream().map(file -> done + " " + file).collect(Collectors.joining("\n"));
    }
}
