package dev.rubric.maven;

import dev.rubric.Schemas;
import dev.rubric.liquibase.Status;
import javax.sql.DataSource;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Mojo;

/** Shows what is applied, pending, edited or has drifted, and fails the build unless all is in step. */
@Mojo(name = "status")
public final class StatusMojo extends DatabaseMojo {
    @Override
    void run(DataSource database) throws MojoFailureException {
        Schemas schemas = loadSchemas();
        inEachSchema(migrations -> {
            Status status = migrations.status(schemas, database);
            if (!status.isInStep()) {
                throw new MojoFailureException(
                        "The schemas, the changelog and the database are not in step:\n" + status);
            }
            show(status);
        });
    }
}
