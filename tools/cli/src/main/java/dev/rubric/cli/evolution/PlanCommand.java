package dev.rubric.cli.evolution;

import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Plan;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "plan",
        description = "Shows the changes that the database needs to match the schemas, without applying them.")
final class PlanCommand extends MigrationAction {
    @Option(names = "--sql", description = "Print the statements that would run.")
    boolean sql;

    @Override
    ExitStatus run(Migrations migrations, CommandCall call) {
        Plan plan = migrations.plan(call.schemas(), call.database());
        if (call.json()) {
            Map<String, Object> json = new LinkedHashMap<>(Map.of("steps", json(plan)));
            if (!plan.notes().isEmpty()) {
                json.put("notes", plan.notes());
            }
            if (sql) {
                json.put("sql", plan.sql());
            }
            call.printJson(json);
        } else if (sql) {
            plan.sql().lines().forEach(call.out()::println);
        } else {
            call.out().println(plan);
        }
        return ExitStatus.DONE;
    }
}
