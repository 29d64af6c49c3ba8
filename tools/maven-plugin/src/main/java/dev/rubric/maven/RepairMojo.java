package dev.rubric.maven;

import javax.sql.DataSource;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Mojo;

/** Records the checksums of edited changelog files again. It runs nothing. */
@Mojo(name = "repair")
public final class RepairMojo extends DatabaseMojo {
    @Override
    void run(DataSource database) throws MojoFailureException {
        show(migrations().repair(database), "Repaired", "No file was edited.");
    }
}
