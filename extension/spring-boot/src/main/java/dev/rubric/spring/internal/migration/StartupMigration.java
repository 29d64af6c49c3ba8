package dev.rubric.spring.internal.migration;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.Schemas;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Status;
import dev.rubric.spring.internal.startup.RubricProperties;
import dev.rubric.spring.internal.startup.StartupFailure;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import javax.sql.DataSource;
import liquibase.integration.spring.SpringLiquibase;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.jdbc.DataSourceBuilder;
import org.springframework.boot.jdbc.DatabaseDriver;
import org.springframework.context.ApplicationContext;
import org.springframework.jdbc.datasource.SimpleDriverDataSource;

/** Applies the changelog before Hibernate starts, and knows its settings and its history for {@link DriftCheck}. */
public final class StartupMigration {
    private static final Log LOG = LogFactory.getLog(StartupMigration.class);
    private static final String MASTER = "db.changelog-master.xml";

    private final RubricProperties.Migration settings;
    private final DataSource dataSource;
    private final FolderLocation changelog;
    private final ClassLoader loader;
    private final boolean bootHasLiquibase;
    private final ApplicationContext context;
    private final LiquibaseSettings liquibase;
    private final Optional<String> defaultSchema;
    private final AtomicBoolean asked = new AtomicBoolean();

    public StartupMigration(RubricProperties.Migration settings, DataSource application, ApplicationContext context) {
        this.settings = settings;
        this.dataSource =
                settings.url() == null && settings.user() == null ? application : ownDataSource(settings, application);
        this.changelog = FolderLocation.of(settings.changelog());
        this.loader = requireNonNull(context.getClassLoader());
        this.bootHasLiquibase = context.getBeanNamesForType(SpringLiquibase.class, false, false).length > 0;
        this.context = context;
        Binder binder = Binder.get(context.getEnvironment());
        this.liquibase = new LiquibaseSettings(binder);
        this.defaultSchema =
                DefaultSchema.of(binder.bind("spring.jpa.properties", Bindable.mapOf(String.class, String.class))
                        .orElseGet(Map::of));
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

    /**
     * Applies the changelog, unless another runner has it. Only the first call does anything.
     *
     * @param beforehand what to do first, if the changelog is Rubric's to run
     */
    void migrate(Supplier<FlywayHistory> flyway, Runnable beforehand) throws SQLException {
        if (asked.getAndSet(true) || !isOurs() || !hasChangelog() || !isPostgres()) {
            return;
        }
        if (flyway.get().runsChangelog()) {
            if (settings.enabled() != null || settings.beforeFlyway()) {
                throw new StartupFailure(
                        "Flyway has scripts that were exported from the changelog, so its changes would run twice.",
                        "Remove rubric.migrations.enabled and rubric.migrations.before-flyway.");
            }
            return;
        }
        LiquibasePin.of(loader).require();
        // Where Boot's Liquibase runs too, its other properties are about its own changelog.
        if (!bootHasLiquibase) {
            liquibase.requireHonoured(defaultSchema.isPresent() ? defaultSchema.get() : currentSchema(), settings);
        }
        beforehand.run();
        migrations(defaultSchema).migrate(dataSource).forEach(file -> LOG.info("Applied " + file));
    }

    /** Asks the history of whichever runner migrates this database. */
    DriftCause driftCause(Schemas schemas, Optional<String> schema) {
        FlywayHistory flyway = FlywayHistory.of(context);
        if (flyway.runsChangelog() || (flyway.present() && !hasChangelog())) {
            return new DriftCause(flyway.pending(), List.of(), flyway.future(), fixUnderFlyway(flyway));
        } else if (!hasChangelog()) {
            return new DriftCause("There is no " + MASTER + " in " + settings.changelog()
                    + ". Write it with `rubric make init`, or with\n"
                    + "`mvn dev.rubric:rubric-maven-plugin:make -Drubric.name=init`, and rebuild.");
        } else if (!LiquibasePin.of(loader).holds()) {
            return new DriftCause(fixForPending(schema));
        }
        Status status = migrations(schema).status(schemas, dataSource);
        return new DriftCause(
                status.pending(),
                status.edited(),
                status.unknown(),
                status.pending().isEmpty()
                        ? "If the schemas changed, run `rubric make NAME` and rebuild. If the database changed, `rubric plan --sql` prints the SQL that fixes it."
                        : fixForPending(schema));
    }

    private static String fixUnderFlyway(FlywayHistory flyway) {
        if (!flyway.pending().isEmpty()) {
            return "Flyway has not run " + String.join(", ", flyway.pending()) + ".";
        }
        return flyway.runsChangelog()
                ? "Flyway runs the changelog here. If the schemas changed, run `rubric make NAME` and `rubric flyway`,"
                        + " and rebuild. If the database changed, `rubric plan --sql` prints the SQL that fixes it."
                : "Flyway migrates this database. Put the SQL that `rubric plan --sql` prints into its next script, or keep"
                        + " a changelog and export it with `rubric flyway`. Then rebuild.";
    }

    private String fixForPending(Optional<String> schema) {
        if (isOurs() && !schema.equals(defaultSchema)) {
            return "The changelog runs before Hibernate starts, so it must be told the database schema"
                    + " in spring.jpa.properties.hibernate.default_schema.";
        }
        return bootHasLiquibase
                ? "Include " + changelog.path() + "/" + MASTER
                        + " in the changelog of spring.liquibase.change-log, or set rubric.migrations.enabled=true."
                : "Run `rubric migrate`, or set rubric.migrations.enabled=true.";
    }

    DataSource dataSource() {
        return dataSource;
    }

    private boolean isOurs() {
        return requireNonNullElse(settings.enabled(), !bootHasLiquibase);
    }

    private boolean hasChangelog() {
        return migrations(defaultSchema).exists();
    }

    Migrations migrations(Optional<String> schema) {
        Migrations found = changelog.onClasspath()
                ? Migrations.onClasspath(changelog.path(), loader)
                : Migrations.in(Path.of(changelog.path()));
        Migrations set = liquibase.applyTo(found).onWait(LOG::info).onProgress(LOG::info);
        return schema.map(set::inDatabaseSchema).orElse(set);
    }

    private String currentSchema() throws SQLException {
        try (Connection connection = dataSource.getConnection()) {
            return requireNonNullElse(connection.getSchema(), "");
        }
    }

    /** On any other database, such as the H2 of a test, Hibernate makes the tables. */
    boolean isPostgres() throws SQLException {
        try (Connection connection = dataSource.getConnection()) {
            return DatabaseDriver.fromProductName(connection.getMetaData().getDatabaseProductName())
                    == DatabaseDriver.POSTGRESQL;
        }
    }
}
