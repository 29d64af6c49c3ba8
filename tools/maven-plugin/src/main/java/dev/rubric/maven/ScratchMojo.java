package dev.rubric.maven;

import dev.rubric.Schemas;
import dev.rubric.embedded.EmbeddedDatabase;
import javax.sql.DataSource;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** A goal that writes a changelog file, after proving it on a scratch database. */
@SuppressWarnings("NullAway.Init")
abstract class ScratchMojo extends ChangelogMojo {
    /** What the new file is called, after its number. */
    @Parameter(property = "rubric.name", required = true)
    private String name;

    /** The JDBC URL of a scratch PostgreSQL, in place of a temporary embedded one. */
    @Parameter(property = "rubric.scratchDb")
    private @Nullable String scratchDb;

    /** Writes the file, and returns what to tell the user. */
    abstract String write(String name, Schemas schemas, DataSource scratch) throws MojoFailureException;

    @Override
    final void run() throws MojoFailureException {
        Schemas schemas = loadSchemas();
        use(scratchDb, EmbeddedDatabase::temporary, scratch -> show(write(name, schemas, scratch)));
    }
}
