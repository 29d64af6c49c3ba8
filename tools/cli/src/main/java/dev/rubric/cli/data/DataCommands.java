package dev.rubric.cli.data;

import dev.rubric.cli.frame.CommandAction;
import java.util.List;

/** The commands of this package, in the order that help lists them. */
public final class DataCommands {
    public static final List<Class<? extends CommandAction>> ALL = List.of(
            ValidateCommand.class, ImportCommand.class, ExportCommand.class, HistoryCommand.class, QueryCommand.class);

    private DataCommands() {}
}
