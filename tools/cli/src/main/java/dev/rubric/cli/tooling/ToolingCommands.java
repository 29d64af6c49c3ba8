package dev.rubric.cli.tooling;

import dev.rubric.cli.frame.CommandAction;
import java.util.List;

/** The commands of this package, in the order that help lists them. */
public final class ToolingCommands {
    public static final List<Class<? extends CommandAction>> ALL = List.of(ConvertCommand.class, GenerateCommand.class);

    private ToolingCommands() {}
}
