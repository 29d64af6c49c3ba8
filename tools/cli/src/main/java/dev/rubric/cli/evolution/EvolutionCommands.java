package dev.rubric.cli.evolution;

import dev.rubric.cli.frame.CommandAction;
import java.util.List;

/** The commands of this package, in the order that help lists them. */
public final class EvolutionCommands {
    public static final List<Class<? extends CommandAction>> ALL = List.of(
            PlanCommand.class,
            MakeCommand.class,
            SquashCommand.class,
            HistoryCommands.Migrate.class,
            HistoryCommands.Rollback.class,
            StatusCommand.class,
            HistoryCommands.Repair.class,
            HistoryCommands.Baseline.class,
            FlywayCommand.class,
            PrintCommands.Introspect.class,
            PrintCommands.Sql.class);

    private EvolutionCommands() {}
}
