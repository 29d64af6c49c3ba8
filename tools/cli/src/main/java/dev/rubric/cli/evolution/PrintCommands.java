package dev.rubric.cli.evolution;

import dev.rubric.cli.frame.Exit;
import dev.rubric.cli.frame.Invocation;
import dev.rubric.liquibase.Migrations;
import picocli.CommandLine.Command;

/** The commands that print schemas as SQL, and tables as schemas. */
final class PrintCommands {
    private PrintCommands() {}

    @Command(name = "sql", description = "Prints the statements that create the tables in an empty database.")
    static final class Sql extends MigrationAction {
        @Override
        Exit run(Migrations migrations, Invocation call) {
            call.out().println(Migrations.sql(call.schemas()).stripTrailing());
            return Exit.DONE;
        }
    }

    @Command(name = "introspect", description = "Prints an existing database's tables as schema text.")
    static final class Introspect extends MigrationAction {
        @Override
        Exit run(Migrations migrations, Invocation call) {
            call.out().println(Migrations.introspect(call.database()).stripTrailing());
            return Exit.DONE;
        }
    }
}
