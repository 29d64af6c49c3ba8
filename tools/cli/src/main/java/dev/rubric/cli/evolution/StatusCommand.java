package dev.rubric.cli.evolution;

import dev.rubric.cli.frame.Exit;
import dev.rubric.cli.frame.Invocation;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Status;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Command;

@Command(name = "status", description = "Shows what is applied, pending, edited or adrift. Exits 1 unless in step.")
final class StatusCommand extends MigrationAction {
    @Override
    Exit run(Migrations migrations, Invocation call) {
        Status status = migrations.status(call.schemas(), call.database());
        if (call.json()) {
            Map<String, Object> json = new LinkedHashMap<>();
            json.put("inStep", status.isInStep());
            json.put("applied", status.applied());
            json.put("pending", status.pending());
            json.put("edited", status.edited());
            json.put("unknown", status.unknown());
            json.put("drift", json(status.drift()));
            call.printJson(json);
        } else {
            call.out().println(status);
        }
        return status.isInStep() ? Exit.DONE : Exit.REFUSED;
    }
}
