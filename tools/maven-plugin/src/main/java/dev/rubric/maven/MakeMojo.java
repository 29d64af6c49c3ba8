package dev.rubric.maven;

import dev.rubric.Schemas;
import dev.rubric.embedded.EmbeddedDatabase;
import dev.rubric.liquibase.MigrationException;
import dev.rubric.liquibase.Risk;
import java.util.stream.Stream;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** Writes the next changelog file, after proving it on a scratch database. */
@Mojo(name = "make")
@SuppressWarnings("NullAway.Init")
public final class MakeMojo extends ChangelogMojo {
    /** What the change is called in its file's name. */
    @Parameter(property = "rubric.name", required = true)
    private String name;

    /** Allows steps that the stored rows may not fit. */
    @Parameter(property = "rubric.allowLossy", defaultValue = "false")
    private boolean allowLossy;

    /** Allows steps that discard a table, a column or a nested field. */
    @Parameter(property = "rubric.allowDestructive", defaultValue = "false")
    private boolean allowDestructive;

    /** The JDBC URL of a scratch PostgreSQL, in place of a temporary embedded one. */
    @Parameter(property = "rubric.scratchDb")
    private @Nullable String scratchDb;

    @Override
    void run() throws MojoFailureException {
        Schemas schemas = loadSchemas();
        Risk[] allowed = Stream.of(Risk.values())
                .filter(risk -> (risk == Risk.LOSSY && allowLossy) || (risk == Risk.DESTRUCTIVE && allowDestructive))
                .toArray(Risk[]::new);
        use(
                scratchDb,
                EmbeddedDatabase::temporary,
                scratch -> show(migrations()
                        .make(name, schemas, scratch, allowed)
                        .map(made -> made.plan() + "\nWrote " + made.file())
                        .orElse("The changelog already matches the schemas.")));
    }

    /** A refusal names the command's options, which are properties here. */
    @Override
    String describe(Exception failure) {
        String message = super.describe(failure);
        return failure instanceof MigrationException
                ? message.replace("--allow-lossy", "-Drubric.allowLossy")
                        .replace("--allow-destructive", "-Drubric.allowDestructive")
                        .replace("--scratch-db", "-Drubric.scratchDb")
                : message;
    }
}
