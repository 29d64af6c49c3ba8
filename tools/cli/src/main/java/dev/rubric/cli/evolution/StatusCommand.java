package dev.rubric.cli.evolution;

import dev.rubric.Schemas;
import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Status;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import picocli.CommandLine.Command;

@Command(
        name = "status",
        description = "Shows applied, pending and edited migrations, and schema drift. Exits 1 unless up to date.")
final class StatusCommand extends TenantAction {
    @Override
    Function<Migrations, SchemaReport> work(CommandCall call) {
        Schemas schemas = call.schemas();
        return migrations -> report(migrations.status(schemas, call.database()));
    }

    private static SchemaReport report(Status status) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("inStep", status.isInStep());
        json.put("applied", status.applied());
        json.put("pending", status.pending());
        json.put("edited", status.edited());
        json.put("unknown", status.unknown());
        json.put("drift", json(status.drift()));
        return new SchemaReport(
                status.toString(),
                json,
                !status.pending().isEmpty(),
                status.isInStep() ? ExitStatus.DONE : ExitStatus.REFUSED);
    }
}
