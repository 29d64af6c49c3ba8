package dev.rubric.cli.schema;

import dev.rubric.Schema;
import dev.rubric.cli.frame.CommandAction;
import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.internal.engine.CompiledSchemas;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The commands that need schemas and nothing else. */
public final class SchemaCommands {
    public static final List<Class<? extends CommandAction>> ALL =
            List.of(Check.class, JsonSchema.class, OpenApi.class, Diagram.class);

    private SchemaCommands() {}

    @Command(name = "check", description = "Loads the schemas and reports every error in them.")
    static final class Check implements CommandAction {
        @Override
        public ExitStatus run(CommandCall call) {
            CompiledSchemas schemas = call.checkedSchemas();
            List<Schema> all = schemas.all();
            List<String> warnings = CascadeWarnings.of(schemas);
            warnings.forEach(call::warn);
            List<String> entities =
                    all.stream().filter(Schema::isEntity).map(Schema::name).toList();
            if (call.json()) {
                Map<String, Object> summary = new LinkedHashMap<>();
                summary.put("schemas", all.stream().map(Schema::name).toList());
                summary.put("entities", entities);
                if (!warnings.isEmpty()) {
                    summary.put("warnings", warnings);
                }
                call.printJson(summary);
            } else {
                call.out()
                        .println("No errors in " + all.size() + (all.size() == 1 ? " schema, " : " schemas, ")
                                + entities.size() + " with a table.");
            }
            return ExitStatus.DONE;
        }
    }

    @Command(name = "json-schema", description = "Prints a schema as JSON Schema 2020-12.")
    static final class JsonSchema implements CommandAction {
        @Parameters(paramLabel = "NAME", description = "The schema.")
        String name = "";

        @Override
        public ExitStatus run(CommandCall call) {
            return print(call, call.schemas().get(name).jsonSchema());
        }
    }

    @Command(name = "openapi", description = "Prints every schema as an OpenAPI 3.1 component.")
    static final class OpenApi implements CommandAction {
        @Override
        public ExitStatus run(CommandCall call) {
            return print(call, call.schemas().openApi());
        }
    }

    @Command(name = "diagram", description = "Prints the entities and their relations as Mermaid.")
    static final class Diagram implements CommandAction {
        @Override
        public ExitStatus run(CommandCall call) {
            return print(call, call.schemas().diagram());
        }
    }

    private static ExitStatus print(CommandCall call, String text) {
        call.out().println(text.stripTrailing());
        return ExitStatus.DONE;
    }
}
