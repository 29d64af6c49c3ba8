package dev.rubric.cli.evolution;

import dev.rubric.cli.frame.CommandAction;
import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.CommandFailure;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.liquibase.MigrationException;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Plan;
import dev.rubric.liquibase.Step;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A command on the changelog. It turns the reason for a failure into the exit status. */
abstract class MigrationAction implements CommandAction {

    abstract ExitStatus run(Migrations migrations, CommandCall call);

    @Override
    public ExitStatus run(CommandCall call) {
        Migrations migrations = migrations(call);
        try {
            return run(
                    call.databaseSchemas().stream()
                            .findFirst()
                            .map(migrations::inDatabaseSchema)
                            .orElse(migrations),
                    call);
        } catch (MigrationException stopped) {
            throw new CommandFailure(exit(stopped), String.valueOf(stopped.getMessage()), stopped);
        }
    }

    static Migrations migrations(CommandCall call) {
        return Migrations.in(call.changelog())
                .contexts(call.contexts())
                .labels(call.labels())
                .onWait(call.err()::println)
                .onProgress(call.err()::println);
    }

    static ExitStatus exit(MigrationException stopped) {
        return switch (stopped.reason()) {
            case REFUSED -> ExitStatus.REFUSED;
            case INVALID -> ExitStatus.WRONG_CALL;
            case FAILED -> ExitStatus.FAILED;
        };
    }

    static List<Map<String, Object>> json(Plan plan) {
        return plan.steps().stream().map(MigrationAction::json).toList();
    }

    private static Map<String, Object> json(Step step) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("class", step.risk().toString());
        json.put("description", step.description());
        json.put("table", step.table());
        json.put("notes", step.notes());
        json.put("rows", step.rowsInTheWay());
        json.put("keys", step.sampleKeys());
        return json;
    }
}
