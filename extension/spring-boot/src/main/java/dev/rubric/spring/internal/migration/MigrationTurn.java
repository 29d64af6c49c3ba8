package dev.rubric.spring.internal.migration;

import java.sql.SQLException;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.context.ApplicationContext;

/** The changelog's usual place among Boot's database initializers. */
public record MigrationTurn(StartupMigration migration, ApplicationContext context) implements InitializingBean {
    @Override
    public void afterPropertiesSet() throws SQLException {
        migration.migrate(() -> FlywayHistory.of(context), () -> {});
    }
}
