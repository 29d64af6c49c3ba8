package dev.rubric.maven;

import dev.rubric.embedded.EmbeddedDatabase;
import dev.rubric.liquibase.FlywayScripts;
import dev.rubric.liquibase.MigrationException;
import dev.rubric.liquibase.Migrations;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;
import org.postgresql.Driver;
import org.postgresql.ds.PGSimpleDataSource;

/** What the migration goals share: the changelog, and the way to a database. */
@SuppressWarnings("NullAway.Init")
abstract class ChangelogMojo extends SchemasMojo {
    /** The folder of <code>db.changelog-master.xml</code>. */
    @Parameter(property = "rubric.changelog", defaultValue = "${project.basedir}/src/main/resources/db/changelog")
    private File changelog;

    /** The Liquibase contexts to run under, such as <code>prod,eu</code>. */
    @Parameter(property = "rubric.contexts")
    private String contexts = "";

    /** The Liquibase label filter, such as <code>v2 and !slow</code>. */
    @Parameter(property = "rubric.labels")
    private String labels = "";

    /** The database schema to work on. The goals that serve a schema per tenant take several. */
    @Parameter(property = "rubric.dbSchemas")
    private List<String> dbSchemas = List.of();

    interface SchemaWork {
        void on(Migrations migrations) throws MojoFailureException;
    }

    interface Work {
        void on(DataSource database) throws MojoFailureException;
    }

    final Migrations migrations() throws MojoFailureException {
        if (dbSchemas.size() > 1) {
            throw new MojoFailureException("This goal works on one database schema, and dbSchemas names " + dbSchemas);
        }
        return dbSchemas.isEmpty() ? inCurrentSchema() : inCurrentSchema().inDatabaseSchema(dbSchemas.get(0));
    }

    private Migrations inCurrentSchema() {
        return Migrations.in(changelog.toPath())
                .contexts(contexts)
                .labels(labels)
                .onWait(this::show)
                .onProgress(this::show);
    }

    final FlywayScripts flywayScripts(Path folder) {
        return FlywayScripts.of(changelog.toPath(), folder).contexts(contexts).labels(labels);
    }

    /** One tenant's failure does not hold back the rest. */
    final void inEachSchema(SchemaWork work) throws MojoFailureException {
        if (dbSchemas.size() < 2) {
            work.on(migrations());
            return;
        }
        List<String> failures = new ArrayList<>();
        for (String schema : dbSchemas) {
            show("Database schema " + schema + ":");
            try {
                work.on(inCurrentSchema().inDatabaseSchema(schema));
            } catch (MigrationException | MojoFailureException failure) {
                failures.add("In the database schema " + schema + ": " + describe(failure));
            }
        }
        if (!failures.isEmpty()) {
            throw new MojoFailureException(String.join("\n", failures));
        }
    }

    final void show(List<?> files, String done, String none) {
        files.forEach(file -> show(done + " " + file));
        if (files.isEmpty()) {
            show(none);
        }
    }

    /** A refusal names the command's options, which are properties here. */
    @Override
    final String describe(Exception failure) {
        String message = super.describe(failure);
        return failure instanceof MigrationException
                ? message.replace("--allow-lossy", "-Drubric.allowLossy")
                        .replace("--allow-destructive", "-Drubric.allowDestructive")
                        .replace("--scratch-db", "-Drubric.scratchDb")
                        .replace("--without", "-Drubric.without")
                        .replace("--unit", "-Drubric.unit")
                        .replace("--changelog", "-Drubric.changelog")
                        .replace("--contexts", "-Drubric.contexts")
                        .replace("--db-schema", "-Drubric.dbSchemas")
                : message;
    }

    /** The login is read from the environment and is no parameter, since Maven's debug log prints those. */
    final void use(@Nullable String url, Supplier<EmbeddedDatabase> otherwise, Work work) throws MojoFailureException {
        if (url == null) {
            try (EmbeddedDatabase embedded = otherwise.get()) {
                getLog().info("Database: " + embedded);
                work.on(embedded.dataSource());
            }
            return;
        }
        // The driver would repeat a bad URL, password and all, and would take a login before the host for the host.
        if (url.split("\\?", 2)[0].contains("@") || !new Driver().acceptsURL(url)) {
            throw new MojoFailureException("The database's URL must look like jdbc:postgresql://host:5432/name; "
                    + "put the login in RUBRIC_DB_USER and RUBRIC_DB_PASSWORD");
        }
        PGSimpleDataSource database = new PGSimpleDataSource();
        database.setUser(System.getenv("RUBRIC_DB_USER"));
        database.setPassword(System.getenv("RUBRIC_DB_PASSWORD"));
        database.setUrl(url);
        getLog().info("Database: " + url.split("[?;&]", 2)[0]);
        work.on(database);
    }
}
