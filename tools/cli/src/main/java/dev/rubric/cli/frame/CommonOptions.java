package dev.rubric.cli.frame;

import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The options that are valid before or after any command. */
@Command(
        name = "rubric",
        description = "Migrates a database, and validates, imports, exports and queries data, using your schemas.",
        synopsisSubcommandLabel = "COMMAND",
        footer =
                "%nExit status: 0 success; 1 rejected data or migration; 2 usage or schema error; 3 database or file error.")
final class CommonOptions {
    final List<Path> schemas = new ArrayList<>();
    final Set<String> assumed = new HashSet<>();
    final Set<String> assumedTypes = new LinkedHashSet<>();
    final Set<String> databaseSchemas = new LinkedHashSet<>();

    @Option(
            names = "--db",
            paramLabel = "JDBC_URL",
            scope = ScopeType.INHERIT,
            description = "The database. Default: RUBRIC_DB_URL, or an embedded PostgreSQL kept in .rubric/.")
    @Nullable
    String database;

    @Option(
            names = "--changelog",
            paramLabel = "DIR",
            scope = ScopeType.INHERIT,
            description =
                    "The folder of changelogs. Default: db/changelog, under src/main/resources where that exists.")
    @Nullable
    Path changelog;

    @Option(
            names = "--unit",
            paramLabel = "NAME",
            scope = ScopeType.INHERIT,
            description = "The @unit whose tables the database holds. Default: those of the schemas with no @unit.")
    @Nullable
    String unit;

    @Option(
            names = "--contexts",
            paramLabel = "NAMES",
            scope = ScopeType.INHERIT,
            description = "The Liquibase contexts to run, such as prod,eu. Default: all except those marked with @.")
    String contexts = "";

    @Option(
            names = "--labels",
            paramLabel = "FILTER",
            scope = ScopeType.INHERIT,
            description = "The Liquibase label filter, as in \"v2 and !slow\".")
    String labels = "";

    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            scope = ScopeType.INHERIT,
            description = "The time zone for date-times without an offset. Default: UTC.")
    ZoneId zone = ZoneOffset.UTC;

    @Option(names = "--json", scope = ScopeType.INHERIT, description = "Print JSON instead of text.")
    boolean json;

    @Option(names = "--verbose", scope = ScopeType.INHERIT, description = "Show a failure's stack trace.")
    boolean verbose;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Show the version.")
    boolean version;

    // Setters, since picocli would replace what was given before the command's name with what is given after it.
    @Option(
            names = "--schemas",
            paramLabel = "PATH",
            scope = ScopeType.INHERIT,
            description =
                    "A schema file or folder; repeatable. Default: schemas, under src/main/resources where that exists.")
    void addSchemas(List<Path> paths) {
        paths.stream().filter(path -> !schemas.contains(path)).forEach(schemas::add);
    }

    @Option(
            names = "--db-schema",
            paramLabel = "NAME",
            scope = ScopeType.INHERIT,
            description =
                    "The database schema; repeatable for migrate and status. Default: the connection's current schema.")
    void addDatabaseSchemas(List<String> names) {
        databaseSchemas.addAll(names);
    }

    @Option(
            names = "--assume",
            paramLabel = "NAME",
            split = ",",
            scope = ScopeType.INHERIT,
            description =
                    "What the application registers in Java: a coercer or format to skip, or a type as NAME=BASE[:CLASS].")
    void assume(List<String> names) {
        names.forEach(name -> (name.contains("=") ? assumedTypes : assumed).add(name));
    }
}
