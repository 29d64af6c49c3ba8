package dev.rubric.maven;

import dev.rubric.embedded.EmbeddedDatabase;
import dev.rubric.liquibase.Migrations;
import java.io.File;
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

    interface Work {
        void on(DataSource database) throws MojoFailureException;
    }

    final Migrations migrations() {
        return Migrations.in(changelog.toPath());
    }

    final void show(Object report) {
        report.toString().lines().forEach(getLog()::info);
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
