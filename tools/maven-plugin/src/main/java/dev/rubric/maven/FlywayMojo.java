package dev.rubric.maven;

import dev.rubric.Schemas;
import dev.rubric.liquibase.FlywayScripts;
import dev.rubric.liquibase.Plan;
import java.io.File;
import java.util.List;
import javax.sql.DataSource;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;

/** Writes a Flyway script for each changeset that has none, or checks a database that Flyway has migrated. */
@Mojo(name = "flyway")
@SuppressWarnings("NullAway.Init")
public final class FlywayMojo extends DatabaseMojo {
    /** The folder of Flyway's scripts. */
    @Parameter(property = "rubric.out", defaultValue = "${project.basedir}/src/main/resources/db/migration")
    private File out;

    /** Writes nothing, and fails unless every changeset has its script and the database matches the schemas. */
    @Parameter(property = "rubric.check", defaultValue = "false")
    private boolean check;

    @Override
    void run() throws MojoFailureException {
        FlywayScripts scripts = flywayScripts(out.toPath());
        if (!check) {
            show(scripts.export(), "Wrote", "Every changeset has its script.");
            return;
        }
        List<String> missing = scripts.missing();
        if (!missing.isEmpty()) {
            throw new MojoFailureException("Not exported: " + String.join(", ", missing) + ". Run rubric:flyway.");
        }
        super.run();
    }

    @Override
    void run(DataSource database) throws MojoFailureException {
        Schemas schemas = loadSchemas();
        inEachSchema(migrations -> {
            Plan drift = migrations.plan(schemas, database);
            if (!drift.isEmpty()) {
                throw new MojoFailureException("The database does not match the schemas:\n" + drift);
            }
            show(drift);
        });
    }
}
