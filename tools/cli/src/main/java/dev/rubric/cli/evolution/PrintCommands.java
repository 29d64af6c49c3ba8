package dev.rubric.cli.evolution;

import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.liquibase.Migrations;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that print schemas as SQL, and tables as schemas. */
final class PrintCommands {
    private PrintCommands() {}

    @Command(name = "sql", description = "Prints the statements that create the tables in an empty database.")
    static final class Sql extends MigrationAction {
        @Parameters(paramLabel = "NAME", arity = "0..1", description = "The one schema to print. Default: all.")
        @Nullable
        String name;

        @Option(names = "--citus", description = "Prints the statements that distribute the tables on Citus instead.")
        boolean citus;

        @Override
        ExitStatus run(Migrations migrations, CommandCall call) {
            if (citus && name != null) {
                throw new IllegalArgumentException("--citus distributes all the tables together; leave out " + name);
            }
            String sql = citus
                    ? Migrations.citusSql(call.schemas())
                    : name == null ? Migrations.sql(call.schemas()) : Migrations.sql(call.schemas(), name);
            call.out().println(sql.stripTrailing());
            return ExitStatus.DONE;
        }
    }

    @Command(name = "introspect", description = "Prints an existing database's tables as schema text.")
    static final class Introspect extends MigrationAction {
        @Override
        ExitStatus run(Migrations migrations, CommandCall call) {
            String text = call.databaseSchemas().isEmpty()
                    ? Migrations.introspect(call.database())
                    : Migrations.introspect(
                            call.database(), call.databaseSchemas().get(0));
            call.out().println(text.stripTrailing());
            return ExitStatus.DONE;
        }
    }
}
