package dev.rubric.cli.evolution;

import dev.rubric.Schemas;
import dev.rubric.cli.frame.Exit;
import dev.rubric.cli.frame.Invocation;
import dev.rubric.liquibase.Migrations;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "squash", description = "Replaces the history by one file for empty databases, proved equal by replay.")
final class SquashCommand extends ScratchAction {
    @Parameters(paramLabel = "NAME", description = "What to call the new file, as in release-2.")
    String name = "";

    @Option(
            names = "--without",
            paramLabel = "FILE",
            description = "A hand-written file that new databases do not need, such as a backfill. Repeatable.")
    List<String> without = new ArrayList<>();

    @Override
    Exit run(Migrations migrations, Invocation call) {
        Schemas schemas = call.schemas();
        String[] files = without.toArray(String[]::new);
        return report(
                call,
                onScratch(call, scratch -> migrations.squash(name, schemas, scratch, files)),
                "There is nothing to squash.");
    }
}
