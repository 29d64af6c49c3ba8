package dev.rubric.cli.evolution;

import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.liquibase.MigrationException;
import dev.rubric.liquibase.Migrations;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;

/** A command that serves each of several database schemas in turn. One that fails does not hold up the rest. */
abstract class TenantAction extends MigrationAction {

    /** What to tell of one database schema. It is behind if it has files still to apply. */
    record SchemaReport(String text, Map<String, ?> json, boolean behind, ExitStatus exit) {}

    /** The work for one database schema, with what all of them share already loaded. */
    abstract Function<Migrations, SchemaReport> work(CommandCall call);

    @Override
    public final boolean servesTenants() {
        return true;
    }

    @Override
    final ExitStatus run(Migrations migrations, CommandCall call) {
        SchemaReport report = work(call).apply(migrations);
        if (call.json()) {
            call.printJson(report.json());
        } else {
            call.out().println(report.text());
        }
        return report.exit();
    }

    @Override
    public final ExitStatus run(CommandCall call) {
        if (call.databaseSchemas().size() < 2) {
            return super.run(call);
        }
        Function<Migrations, SchemaReport> work = work(call);
        Map<String, SchemaReport> reports = new LinkedHashMap<>();
        for (String schema : call.databaseSchemas()) {
            SchemaReport report = serve(schema, work, call);
            reports.put(schema, report);
            if (!call.json()) {
                call.out().print(schema + ":\n" + report.text().indent(2));
                call.out().flush();
            }
        }
        summarize(reports, call);
        return Collections.max(reports.values().stream().map(SchemaReport::exit).toList());
    }

    private static SchemaReport serve(String schema, Function<Migrations, SchemaReport> work, CommandCall call) {
        try {
            return work.apply(migrations(call).inDatabaseSchema(schema));
        } catch (MigrationException stopped) {
            String message = String.valueOf(stopped.getMessage());
            call.err().println("error: " + schema + ": " + message);
            if (call.verbose()) {
                stopped.printStackTrace(call.err());
            }
            return new SchemaReport("Stopped by an error.", Map.of("error", message), true, exit(stopped));
        }
    }

    private static void summarize(Map<String, SchemaReport> reports, CommandCall call) {
        List<String> behind = names(reports, SchemaReport::behind);
        if (call.json()) {
            List<Map<String, Object>> schemas = new ArrayList<>();
            reports.forEach((schema, report) -> {
                Map<String, Object> json = new LinkedHashMap<>(Map.of("schema", schema));
                json.putAll(report.json());
                schemas.add(json);
            });
            Map<String, Object> json = new LinkedHashMap<>(Map.of("behind", behind));
            json.put("schemas", schemas);
            call.printJson(json);
            return;
        }
        call.out().println(behind.isEmpty() ? "No database schema is behind." : "Behind: " + String.join(", ", behind));
        List<String> drifted = names(reports, report -> !report.behind() && report.exit() != ExitStatus.DONE);
        if (!drifted.isEmpty()) {
            call.out().println("Not up to date for another reason: " + String.join(", ", drifted));
        }
    }

    private static List<String> names(Map<String, SchemaReport> reports, Predicate<SchemaReport> test) {
        return reports.entrySet().stream()
                .filter(entry -> test.test(entry.getValue()))
                .map(Map.Entry::getKey)
                .toList();
    }
}
