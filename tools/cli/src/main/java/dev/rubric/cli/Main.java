package dev.rubric.cli;

import dev.rubric.cli.data.DataCommands;
import dev.rubric.cli.evolution.EvolutionCommands;
import dev.rubric.cli.frame.CommandAction;
import dev.rubric.cli.frame.CommandDispatcher;
import dev.rubric.cli.frame.ProcessContext;
import dev.rubric.cli.schema.SchemaCommands;
import dev.rubric.cli.tooling.ToolingCommands;
import java.util.ArrayList;
import java.util.List;

/** The entry point. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        // A configuration that adds no handler: libraries' logs are noise here, and the driver's can hold a password.
        System.getProperties().putIfAbsent("java.util.logging.config.class", Object.class.getName());
        System.exit(run(ProcessContext.ofProcess(), arguments));
    }

    /** Runs one command without touching the process's own directory, environment or streams. Returns its exit status. */
    public static int run(ProcessContext surroundings, String... arguments) {
        List<Class<? extends CommandAction>> commands = new ArrayList<>(SchemaCommands.ALL);
        commands.addAll(DataCommands.ALL);
        commands.addAll(EvolutionCommands.ALL);
        commands.addAll(ToolingCommands.ALL);
        return new CommandDispatcher(commands, surroundings).run(arguments).status();
    }
}
