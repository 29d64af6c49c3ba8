package dev.rubric.spring;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.Schema;
import dev.rubric.Schemas;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Plan;
import dev.rubric.liquibase.Status;
import jakarta.persistence.EntityManagerFactory;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sql.DataSource;
import liquibase.integration.spring.SpringLiquibase;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.boot.jdbc.DataSourceBuilder;
import org.springframework.boot.jdbc.DatabaseDriver;
import org.springframework.context.ApplicationContext;
import org.springframework.jdbc.datasource.SimpleDriverDataSource;

/** Applies the changelog before Hibernate starts, and afterwards makes sure that the database fits the schemas. */
final class StartupMigration implements InitializingBean {
    private static final Log LOG = LogFactory.getLog(StartupMigration.class);
    private static final String MASTER = "db.changelog-master.xml";

    private final RubricProperties.Migration settings;
    private final DataSource dataSource;
    private final FolderLocation changelog;
    private final ClassLoader loader;
    private final boolean bootHasLiquibase;

    StartupMigration(RubricProperties.Migration settings, DataSource application, ApplicationContext context) {
        this.settings = settings;
        this.dataSource =
                settings.url() == null && settings.user() == null ? application : ownDataSource(settings, application);
        this.changelog = FolderLocation.of(settings.changelog());
        this.loader = requireNonNull(context.getClassLoader());
        this.bootHasLiquibase = context.getBeanNamesForType(SpringLiquibase.class, false, false).length > 0;
    }

    private static DataSource ownDataSource(RubricProperties.Migration settings, DataSource application) {
        DataSourceBuilder<SimpleDriverDataSource> builder =
                DataSourceBuilder.derivedFrom(application).type(SimpleDriverDataSource.class);
        if (settings.url() != null) {
            builder.url(settings.url());
        }
        if (settings.user() != null) {
            builder.username(settings.user()).password(settings.password());
        }
        return builder.build();
    }

    @Override
    public void afterPropertiesSet() throws SQLException {
        if (isOurs() && hasChangelog() && isPostgres()) {
            LiquibasePin.of(loader).require();
            migrations().migrate(dataSource).forEach(file -> LOG.info("Applied " + file));
        }
    }

    void verify(Schemas schemas, EntityManagerFactory factory) throws SQLException {
        if (settings.onDrift() == RubricProperties.OnDrift.IGNORE
                || schemas.all().stream().noneMatch(Schema::isEntity)
                || !isPostgres()) {
            return;
        }
        // Waits for a Hibernate that starts in the background.
        factory.getMetamodel();
        Plan plan = migrations().plan(schemas, dataSource);
        if (plan.isEmpty()) {
            return;
        }
        String description = "The database does not match the schemas. These steps are missing:\n\n" + plan;
        Optional<Status> status = hasChangelog() && LiquibasePin.of(loader).holds()
                ? Optional.of(migrations().status(schemas, dataSource))
                : Optional.empty();
        List<String> newer = status.filter(known -> known.pending().isEmpty())
                .map(Status::unknown)
                .orElse(List.of());
        if (!newer.isEmpty()) {
            // During a rolling deployment, a node of the old version must still be able to restart.
            LOG.warn("The database is ahead of this application: it has run " + String.join(", ", newer));
        } else if (settings.onDrift() == RubricProperties.OnDrift.WARN || makesTables(factory)) {
            LOG.warn(description + "\n" + mend(status));
        } else {
            throw new StartupFailure(
                    description, mend(status) + "\nTo start regardless, set rubric.migrations.on-drift=warn.");
        }
    }

    private String mend(Optional<Status> status) {
        if (!hasChangelog()) {
            return "There is no " + MASTER + " in " + settings.changelog()
                    + ". Write it with `rubric make init`, or with\n"
                    + "`mvn dev.rubric:rubric-maven-plugin:make -Drubric.name=init`, and rebuild.";
        } else if (status.isPresent() && status.get().pending().isEmpty()) {
            return "If the schemas changed, run `rubric make NAME` and rebuild. If the database did, `rubric plan --sql` prints what mends it.";
        }
        return bootHasLiquibase
                ? "Include " + changelog.path() + "/" + MASTER
                        + " in the changelog of spring.liquibase.change-log, or set rubric.migrations.enabled=true."
                : "Run `rubric migrate`, or set rubric.migrations.enabled=true.";
    }

    private boolean isOurs() {
        return requireNonNullElse(settings.enabled(), !bootHasLiquibase);
    }

    private static boolean makesTables(EntityManagerFactory factory) {
        return Stream.of("hibernate.hbm2ddl.auto", "jakarta.persistence.schema-generation.database.action")
                .map(setting -> String.valueOf(factory.getProperties().get(setting)))
                .anyMatch(action -> action.contains("create") || action.equals("update"));
    }

    private boolean hasChangelog() {
        return migrations().exists();
    }

    private Migrations migrations() {
        return changelog.onClasspath()
                ? Migrations.onClasspath(changelog.path(), loader)
                : Migrations.in(Path.of(changelog.path()));
    }

    /** On any other database, such as the H2 of a test, Hibernate makes the tables. */
    private boolean isPostgres() throws SQLException {
        try (Connection connection = dataSource.getConnection()) {
            return DatabaseDriver.fromProductName(connection.getMetaData().getDatabaseProductName())
                    == DatabaseDriver.POSTGRESQL;
        }
    }
}
