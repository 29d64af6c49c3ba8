package dev.rubric.maven;

import java.util.List;
import javax.sql.DataSource;
import org.apache.maven.plugins.annotations.Mojo;

/** Applies the changelog's pending files. */
@Mojo(name = "migrate")
public final class MigrateMojo extends DatabaseMojo {
    @Override
    void run(DataSource database) {
        List<String> applied = migrations().migrate(database);
        applied.forEach(file -> show("Applied " + file));
        if (applied.isEmpty()) {
            show("Nothing is pending.");
        }
    }
}
