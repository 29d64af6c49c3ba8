package dev.rubric.cli.evolution;

import dev.rubric.Schemas;
import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.liquibase.Migrations;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "squash",
        description = "Combines all migrations into one for new databases, and verifies that the result is the same.")
final class SquashCommand extends ScratchAction {
    @Parameters(paramLabel = "NAME", description = "The new migration's name, such as release-2.")
    String name = "";

    @Option(
            names = "--without",
            paramLabel = "FILE",
            description = "A hand-written file that new databases do not need, such as a backfill. Repeatable.")
    List<String> without = new ArrayList<>();

    @Override
    ExitStatus run(Migrations migrations, CommandCall call) {
        Schemas schemas = call.schemas();
        String[] files = without.toArray(String[]::new);
        return report(
                call,
                onScratch(call, scratch -> migrations.squash(name, schemas, scratch, files)),
                "There is nothing to squash.");
    }
}
