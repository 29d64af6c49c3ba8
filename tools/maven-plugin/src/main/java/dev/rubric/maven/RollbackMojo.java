package dev.rubric.maven;

import dev.rubric.liquibase.Risk;
import javax.sql.DataSource;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;

/** Undoes the changelog file that was applied last. */
@Mojo(name = "rollback")
public final class RollbackMojo extends DatabaseMojo {
    /** Goes on even where that discards data. */
    @Parameter(property = "rubric.allowDestructive", defaultValue = "false")
    private boolean allowDestructive;

    @Override
    void run(DataSource database) throws MojoFailureException {
        Risk[] allowed = allowDestructive ? new Risk[] {Risk.DESTRUCTIVE} : new Risk[0];
        show(migrations().rollback(database, allowed).stream().toList(), "Rolled back", "Nothing has been applied.");
    }
}
