package dev.rubric.maven;

import javax.sql.DataSource;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Mojo;

/** Applies the changelog's pending files, to each database schema in turn. */
@Mojo(name = "migrate")
public final class MigrateMojo extends DatabaseMojo {
    @Override
    void run(DataSource database) throws MojoFailureException {
        inEachSchema(migrations -> show(migrations.migrate(database), "Applied", "Nothing is pending."));
    }
}
