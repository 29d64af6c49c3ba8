package dev.rubric.spring.internal.migration;

import java.util.Set;
import org.springframework.boot.sql.init.dependency.AbstractBeansOfTypeDatabaseInitializerDetector;

/** Has Boot run {@link MigrationTurn} before Hibernate, JdbcTemplate and whatever else uses the database. */
final class MigrationDetector extends AbstractBeansOfTypeDatabaseInitializerDetector {
    @Override
    protected Set<Class<?>> getDatabaseInitializerBeanTypes() {
        return Set.of(MigrationTurn.class);
    }

    /** After Liquibase (0) and Flyway (1), whose tables ours may refer to, and before {@code data.sql}. */
    @Override
    public int getOrder() {
        return 2;
    }
}
