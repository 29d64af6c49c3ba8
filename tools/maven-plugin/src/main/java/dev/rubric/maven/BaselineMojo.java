package dev.rubric.maven;

import javax.sql.DataSource;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Mojo;

/** Marks the changelog as applied to a database that already matches it. */
@Mojo(name = "baseline")
public final class BaselineMojo extends DatabaseMojo {
    @Override
    void run(DataSource database) throws MojoFailureException {
        show(migrations().baseline(loadSchemas(), database), "Marked as applied:", "Nothing is pending.");
    }
}
