package dev.rubric.cli.frame;

import dev.rubric.DeclarationException;
import dev.rubric.internal.bridge.AssumedType;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.load.SchemaLoader;
import dev.rubric.internal.value.Coercers;
import dev.rubric.internal.value.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** One run of a command: its common options, its streams, and the schemas and database that it asks for. */
public final class CommandCall implements AutoCloseable {
    private static final Path RESOURCES = Path.of("src", "main", "resources");

    private final CommonOptions options;
    private final ProcessContext surroundings;
    private final PrintWriter out;
    private final PrintWriter err;
    private @Nullable DatabaseChoice databases;

    CommandCall(CommonOptions options, ProcessContext surroundings, PasswordMask passwords) {
        this.options = options;
        this.surroundings = surroundings;
        this.out = new LineWriter(surroundings.out(), UnaryOperator.identity(), surroundings.terminal());
        this.err = new LineWriter(surroundings.err(), passwords::mask, true);
    }

    /** For results. */
    public PrintWriter out() {
        return out;
    }

    /** For progress and warnings. It masks passwords. */
    public PrintWriter err() {
        return err;
    }

    public ProcessContext surroundings() {
        return surroundings;
    }

    public boolean json() {
        return options.json;
    }

    public boolean verbose() {
        return options.verbose;
    }

    /** Prints maps, lists, records and scalars as one line of canonical JSON. */
    public void printJson(Object value) {
        out.println(Json.write(value));
    }

    public void warn(String message) {
        err.println("warning: " + message);
    }

    /** A path that the user gave, from the caller's directory. */
    public Path resolve(Path path) {
        return surroundings.directory().resolve(path);
    }

    public List<Path> schemaPaths() {
        return options.schemas.isEmpty()
                ? List.of(byDefault("schemas"))
                : options.schemas.stream().map(this::resolve).toList();
    }

    public Path changelog() {
        return options.changelog == null ? byDefault("db/changelog") : resolve(options.changelog);
    }

    public String contexts() {
        return options.contexts;
    }

    public String labels() {
        return options.labels;
    }

    /** Those of {@code --db-schema}. Only a command that serves tenants gets more than one. */
    public List<String> databaseSchemas() {
        return List.copyOf(options.databaseSchemas);
    }

    /** Under the resources of a Maven or Gradle project, unless only the plain folder exists. */
    private Path byDefault(String folder) {
        Path plain = resolve(Path.of(folder));
        Path resource = resolve(RESOURCES).resolve(folder);
        boolean inResources = Files.exists(resource) || (Files.isDirectory(resolve(RESOURCES)) && !Files.exists(plain));
        return inResources ? resource : plain;
    }

    /** A loader with no sources yet, for work that runs no coercer or format and so needs none of the application's. */
    public SchemaLoader loader() {
        SchemaLoader loader =
                new SchemaLoader().unit(options.unit).zone(options.zone).tolerating(name -> true);
        assumedTypes().forEach(type -> type.addTo(loader));
        return loader;
    }

    public List<AssumedType> assumedTypes() {
        return options.assumedTypes.stream().map(AssumedType::parse).toList();
    }

    /** The schemas, for a command that validates no data. */
    public CompiledSchemas schemas() {
        return load(loader());
    }

    /** The schemas, for a command that must not pass over a rule unless it is told to. */
    public CompiledSchemas checkedSchemas() {
        return checkedSchemas(Set.of());
    }

    /** As {@link #checkedSchemas()}, where the coercers of these names are not going to run. */
    public CompiledSchemas checkedSchemas(Set<String> idle) {
        Set<String> missing = new TreeSet<>();
        SchemaLoader loader = loader();
        options.assumed.stream()
                .filter(Coercers.BUILT_IN::containsKey)
                .forEach(name -> loader.coercer(name, value -> value));
        try {
            return load(loader.tolerating(
                    name -> options.assumed.contains(name) || idle.contains(name) || refuse(name, missing)));
        } catch (DeclarationException mistakes) {
            if (missing.isEmpty()) {
                throw mistakes;
            }
            String fix = "\nIf your application registers " + String.join(" and ", missing)
                    + " in Java, pass --assume " + String.join(",", missing) + " to continue without running "
                    + (missing.size() == 1 ? "it." : "them.");
            throw new CommandFailure(ExitStatus.WRONG_CALL, CommandFailure.describe(mistakes) + fix, mistakes);
        }
    }

    private static boolean refuse(String name, Set<String> missing) {
        missing.add(name);
        return false;
    }

    private CompiledSchemas load(SchemaLoader loader) {
        List<Path> paths = schemaPaths();
        for (Path path : paths) {
            if (!Files.exists(path)) {
                throw new CommandFailure(
                        ExitStatus.WRONG_CALL,
                        "there are no schemas at " + path
                                + "; put .schema files there, or give their location with --schemas");
            }
            loader.path(path);
        }
        CompiledSchemas schemas = loader.build();
        if (schemas.all().isEmpty()) {
            // To a migration, a wrong folder would look like a wish to drop every table.
            if (paths.stream().allMatch(CommandCall::lacksSchemaFiles)) {
                throw new CommandFailure(
                        ExitStatus.WRONG_CALL,
                        "there is no schema file in " + paths.get(0)
                                + "; add one that ends in .schema, or give another location with --schemas");
            }
            warn("no schema is declared in " + paths.get(0));
        }
        return options.unit == null ? schemas : schemas.inUnit(options.unit);
    }

    private static boolean lacksSchemaFiles(Path path) {
        try (Stream<Path> files = Files.walk(path)) {
            return files.noneMatch(
                    file -> Files.isRegularFile(file) && file.toString().endsWith(".schema"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The database of {@code --db} or the environment, else the embedded one. It is named on standard error. */
    public DataSource database() {
        return databases().main(options.database);
    }

    /** The database that another option names. */
    public DataSource connect(String option, String url) {
        return databases().other(option, url);
    }

    private DatabaseChoice databases() {
        if (databases == null) {
            databases = new DatabaseChoice(surroundings, err);
        }
        return databases;
    }

    @Override
    public void close() {
        out.flush();
        if (databases != null) {
            databases.close();
        }
    }
}
