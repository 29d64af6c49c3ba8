package dev.rubric.maven;

import dev.rubric.liquibase.Migrations;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** Shows the statements that create the schemas' tables in an empty database. */
@Mojo(name = "sql")
public final class SqlMojo extends SchemasMojo {
    /** The one schema whose statements to show. */
    @Parameter(property = "rubric.name")
    private @Nullable String name;

    /** Shows the statements that distribute the tables on Citus instead. */
    @Parameter(property = "rubric.citus", defaultValue = "false")
    private boolean citus;

    @Override
    void run() throws MojoFailureException {
        if (citus && name != null) {
            throw new MojoFailureException("rubric.citus distributes all the tables together; leave out rubric.name");
        } else if (citus) {
            show(Migrations.citusSql(loadSchemas()));
        } else {
            show(name == null ? Migrations.sql(loadSchemas()) : Migrations.sql(loadSchemas(), name));
        }
    }
}
