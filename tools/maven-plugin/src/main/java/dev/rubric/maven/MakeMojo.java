package dev.rubric.maven;

import dev.rubric.Schemas;
import dev.rubric.liquibase.Migration;
import dev.rubric.liquibase.Risk;
import java.io.File;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** Writes the next changelog file, after proving it on a scratch database. */
@Mojo(name = "make")
public final class MakeMojo extends ScratchMojo {
    /** Allows steps that the stored rows may not fit. */
    @Parameter(property = "rubric.allowLossy", defaultValue = "false")
    private boolean allowLossy;

    /** Allows steps that discard a table, a column or a nested field. */
    @Parameter(property = "rubric.allowDestructive", defaultValue = "false")
    private boolean allowDestructive;

    /** The output of <code>pg_dump --schema-only</code> of an adopted database, to make the first file from. */
    @Parameter(property = "rubric.from")
    private @Nullable File from;

    @Override
    String write(String name, Schemas schemas, DataSource scratch) throws MojoFailureException {
        Risk[] allowed = Stream.of(Risk.values())
                .filter(risk -> (risk == Risk.LOSSY && allowLossy) || (risk == Risk.DESTRUCTIVE && allowDestructive))
                .toArray(Risk[]::new);
        Optional<Migration> made = from == null
                ? migrations().make(name, schemas, scratch, allowed)
                : Optional.of(migrations().makeFrom(name, from.toPath(), schemas, scratch));
        return made.map(file -> file.plan() + "\nWrote " + file.file())
                .orElse("The changelog already matches the schemas.");
    }
}
