package dev.rubric.spring.internal.migration;

import dev.rubric.Schema;
import dev.rubric.Schemas;
import dev.rubric.liquibase.Plan;
import dev.rubric.liquibase.internal.run.MigrationLock;
import dev.rubric.spring.internal.startup.RubricProperties;
import dev.rubric.spring.internal.startup.StartupFailure;
import jakarta.persistence.EntityManagerFactory;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.InitializingBean;

/** Compares the database with the schemas: once when Hibernate has started, and later for the health indicator. */
public record DriftCheck(
        StartupMigration migration, RubricProperties.OnDrift onDrift, Schemas schemas, EntityManagerFactory factory)
        implements InitializingBean {
    private static final Log LOG = LogFactory.getLog(StartupMigration.class);

    @Override
    public void afterPropertiesSet() throws SQLException {
        if (reasonToSkip().isPresent()) {
            return;
        }
        // Waits for a Hibernate that starts in the background.
        factory.getMetamodel();
        Plan plan = migration.migrations(databaseSchema()).plan(schemas, migration.dataSource());
        if (plan.isEmpty()) {
            return;
        }
        String description = "The database does not match the schemas. These steps are missing:\n\n" + plan;
        DriftCause cause = cause();
        if (cause.pending().isEmpty() && !cause.newer().isEmpty()) {
            // During a rolling deployment, a node of the old version must still be able to restart.
            LOG.warn("The database is ahead of this application: it has run " + String.join(", ", cause.newer()));
        } else if (onlyWarns()) {
            LOG.warn(description + "\n" + cause.fix());
        } else {
            throw new StartupFailure(
                    description, cause.fix() + "\nTo start regardless, set rubric.migrations.on-drift=warn.");
        }
    }

    public Optional<String> reasonToSkip() throws SQLException {
        if (onDrift == RubricProperties.OnDrift.IGNORE) {
            return Optional.of("rubric.migrations.on-drift is ignore");
        } else if (schemas.all().stream().noneMatch(Schema::isEntity)) {
            return Optional.of("no schema has a table");
        }
        return migration.isPostgres() ? Optional.empty() : Optional.of("the database is not PostgreSQL");
    }

    /** Unlike the start's plan, it counts no rows. */
    public Plan drift() {
        return migration.migrations(databaseSchema()).drift(schemas, migration.dataSource());
    }

    public DriftCause cause() {
        return migration.driftCause(schemas, databaseSchema());
    }

    public boolean isMigrating() throws SQLException {
        try (Connection connection = migration.dataSource().getConnection()) {
            return MigrationLock.isTaken(connection);
        }
    }

    public boolean onlyWarns() {
        return onDrift == RubricProperties.OnDrift.WARN || hibernateMakesTables();
    }

    private boolean hibernateMakesTables() {
        return Stream.of("hibernate.hbm2ddl.auto", "jakarta.persistence.schema-generation.database.action")
                .map(setting -> String.valueOf(factory.getProperties().get(setting)))
                .anyMatch(action -> action.contains("create") || action.equals("update"));
    }

    private Optional<String> databaseSchema() {
        return DefaultSchema.of(factory.getProperties());
    }
}
