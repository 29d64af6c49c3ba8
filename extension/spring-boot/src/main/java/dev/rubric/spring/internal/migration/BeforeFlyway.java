package dev.rubric.spring.internal.migration;

import java.sql.SQLException;
import java.util.List;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.callback.Callback;
import org.flywaydb.core.api.migration.JavaMigration;
import org.flywaydb.core.api.resolver.MigrationResolver;
import org.springframework.beans.factory.BeanInitializationException;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;

/** Applies the changelog as soon as a Flyway bean is made, and so before anything can have it migrate. */
public record BeforeFlyway(ObjectProvider<StartupMigration> migration) implements BeanPostProcessor {
    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof Flyway flyway) {
            try {
                migration.getObject().migrate(() -> FlywayHistory.Reader.read(List.of(flyway)), () -> begin(flyway));
            } catch (SQLException e) {
                throw new BeanInitializationException("The changelog could not be applied before Flyway's scripts", e);
            }
        }
        return bean;
    }

    /** Flyway refuses a database schema that has tables and no history, so a run with no script makes that first. */
    private static void begin(Flyway flyway) {
        if (flyway.info().applied().length == 0) {
            Flyway.configure(flyway.getConfiguration().getClassLoader())
                    .configuration(flyway.getConfiguration())
                    .skipDefaultResolvers(true)
                    .resolvers(new MigrationResolver[0])
                    .javaMigrations(new JavaMigration[0])
                    .skipDefaultCallbacks(true)
                    .callbacks(new Callback[0])
                    .target("latest")
                    .validateOnMigrate(false)
                    .load()
                    .migrate();
        }
    }
}
