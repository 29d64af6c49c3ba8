package dev.rubric.maven;

import dev.rubric.Schemas;
import java.util.List;
import javax.sql.DataSource;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;

/** Replaces the history by one file for empty databases, proved equal by replay. */
@Mojo(name = "squash")
public final class SquashMojo extends ScratchMojo {
    /** The hand-written files that new databases do not need, such as a backfill. */
    @Parameter(property = "rubric.without")
    private List<String> without = List.of();

    @Override
    String write(String name, Schemas schemas, DataSource scratch) throws MojoFailureException {
        return migrations()
                .squash(name, schemas, scratch, without.toArray(String[]::new))
                .map(made -> "Wrote " + made.file())
                .orElse("There is nothing to squash.");
    }
}
