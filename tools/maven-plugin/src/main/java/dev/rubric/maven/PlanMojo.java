package dev.rubric.maven;

import dev.rubric.liquibase.Plan;
import javax.sql.DataSource;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;

/** Shows the steps from the database to the schemas. */
@Mojo(name = "plan")
public final class PlanMojo extends DatabaseMojo {
    /** Shows the steps as SQL. */
    @Parameter(property = "rubric.sql", defaultValue = "false")
    private boolean sql;

    @Override
    void run(DataSource database) throws MojoFailureException {
        Plan plan = migrations().plan(loadSchemas(), database);
        show(sql ? plan.sql() : plan);
    }
}
