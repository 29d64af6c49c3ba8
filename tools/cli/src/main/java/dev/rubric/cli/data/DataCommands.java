package dev.rubric.cli.data;

import java.util.List;
import dev.rubric.cli.frame.Action;

/** The commands of this package, in the order that help lists them. */
public final class DataCommands {
    public static final List<Class<? extends Action>> ALL = List.of(ValidateCommand.class, ImportCommand.class, ExportCommand.class);

    private DataCommands() {}
}
