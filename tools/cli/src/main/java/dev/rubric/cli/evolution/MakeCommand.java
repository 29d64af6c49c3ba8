package dev.rubric.cli.evolution;

import dev.rubric.Schemas;
import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.CommandFailure;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.liquibase.Migration;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Risk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "make", description = "Generates the next migration, and tests it on a temporary database.")
final class MakeCommand extends ScratchAction {
    private static final String NO_CHANGE = "The changelog already matches the schemas.";

    @Parameters(paramLabel = "NAME", description = "The migration's name, such as add-customer-email.")
    String name = "";

    @Option(
            names = "--allow-lossy",
            description = "Allow changes that fail if existing rows do not fit. Values are never truncated.")
    boolean allowLossy;

    @Option(names = "--allow-destructive", description = "Allow changes that drop a table, a column or a nested field.")
    boolean allowDestructive;

    @Option(
            names = "--from",
            paramLabel = "FILE.sql",
            description = "Generate the first migration from `pg_dump --schema-only` of an existing database.")
    @Nullable
    Path dump;

    @Option(names = "--empty", description = "Create an empty migration for your own SQL, such as a backfill.")
    boolean empty;

    @Override
    ExitStatus run(Migrations migrations, CommandCall call) {
        Path from = dump;
        if (empty && from != null) {
            throw new CommandFailure(ExitStatus.WRONG_CALL, "Give either --empty or --from.");
        } else if (empty) {
            return report(call, migrations.makeEmpty(name), List.of(), NO_CHANGE);
        }
        Schemas schemas = call.schemas();
        Optional<Migration> made = onScratch(
                call,
                scratch -> from == null
                        ? migrations.make(name, schemas, scratch, allowed())
                        : Optional.of(migrations.makeFrom(name, call.resolve(from), schemas, scratch)));
        return report(call, made, NO_CHANGE);
    }

    private Risk[] allowed() {
        List<Risk> allowed = new ArrayList<>();
        if (allowLossy) {
            allowed.add(Risk.LOSSY);
        }
        if (allowDestructive) {
            allowed.add(Risk.DESTRUCTIVE);
        }
        return allowed.toArray(Risk[]::new);
    }
}
