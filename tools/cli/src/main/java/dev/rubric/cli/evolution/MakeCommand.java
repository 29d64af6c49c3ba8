package dev.rubric.cli.evolution;

import dev.rubric.Schemas;
import dev.rubric.cli.frame.Exit;
import dev.rubric.cli.frame.Invocation;
import dev.rubric.embedded.EmbeddedDatabase;
import dev.rubric.liquibase.Migration;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Risk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "make", description = "Writes the next changelog, after proving it on a scratch database.")
final class MakeCommand extends MigrationAction {
    @Parameters(paramLabel = "NAME", description = "What the change is, as in add-customer-email.")
    String name = "";

    @Option(names = "--allow-lossy", description = "Accept steps that stored rows may not fit. No value is ever cut.")
    boolean allowLossy;

    @Option(names = "--allow-destructive", description = "Accept steps that drop a table, a column or a nested field.")
    boolean allowDestructive;

    @Option(
            names = "--scratch-db",
            paramLabel = "JDBC_URL",
            description = "An empty database to work in, in place of an embedded one.")
    @Nullable
    String scratchUrl;

    @Option(names = "--empty", description = "Write a file for SQL of your own, such as a backfill.")
    boolean empty;

    @Override
    Exit run(Migrations migrations, Invocation call) {
        if (empty) {
            report(call, migrations.makeEmpty(name), List.of());
            return Exit.DONE;
        }
        Optional<Migration> made = make(migrations, call);
        if (made.isPresent() && !call.json()) {
            call.out().println(made.get().plan());
        }
        report(
                call,
                made.map(Migration::file).orElse(null),
                made.map(migration -> json(migration.plan())).orElse(List.of()));
        return Exit.DONE;
    }

    private Optional<Migration> make(Migrations migrations, Invocation call) {
        Schemas schemas = call.schemas();
        if (scratchUrl != null) {
            return migrations.make(name, schemas, call.connect("--scratch-db", scratchUrl), allowed());
        }
        try (EmbeddedDatabase scratch = EmbeddedDatabase.temporary()) {
            return migrations.make(name, schemas, scratch.dataSource(), allowed());
        }
    }

    private Risk[] allowed() {
        List<Risk> allowed = new ArrayList<>();
        if (allowLossy) {
            allowed.add(Risk.LOSSY);
        }
        if (allowDestructive) {
            allowed.add(Risk.DESTRUCTIVE);
        }
        return allowed.toArray(Risk[]::new);
    }

    private static void report(Invocation call, @Nullable Path file, List<Map<String, Object>> steps) {
        if (call.json()) {
            Map<String, @Nullable Object> json = new LinkedHashMap<>();
            json.put("file", file == null ? null : file.toString());
            json.put("steps", steps);
            call.printJson(json);
        } else {
            call.out().println(file == null ? "The changelog already matches the schemas." : "Wrote " + file);
        }
    }
}
