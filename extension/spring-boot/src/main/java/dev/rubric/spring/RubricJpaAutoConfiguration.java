package dev.rubric.spring;

import dev.rubric.Schemas;
import dev.rubric.jpa.Records;
import dev.rubric.spring.internal.migration.BeforeFlyway;
import dev.rubric.spring.internal.migration.DriftCheck;
import dev.rubric.spring.internal.migration.MigrationTurn;
import dev.rubric.spring.internal.migration.StartupMigration;
import dev.rubric.spring.internal.startup.RubricProperties;
import dev.rubric.spring.internal.unit.ActorSetting;
import dev.rubric.spring.internal.unit.TenantSetting;
import dev.rubric.spring.internal.unit.UnitLinker;
import jakarta.persistence.EntityManagerFactory;
import javax.sql.DataSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.boot.hibernate.autoconfigure.HibernatePropertiesCustomizer;
import org.springframework.boot.sql.init.dependency.DatabaseInitializationDependencyConfigurer;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.DependsOn;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Adds the schemas to Boot's persistence unit, migrates before it starts, and offers {@link Records}. */
@AutoConfiguration(after = {RubricAutoConfiguration.class, HibernateJpaAutoConfiguration.class})
@ConditionalOnSingleCandidate(DataSource.class)
@EnableConfigurationProperties(RubricProperties.class)
@Import(DatabaseInitializationDependencyConfigurer.class)
public final class RubricJpaAutoConfiguration {
    RubricJpaAutoConfiguration() {}

    @Bean
    HibernatePropertiesCustomizer rubricHibernateProperties(Schemas schemas) {
        return properties -> properties.put(Records.SCHEMAS, schemas);
    }

    @Bean
    HibernatePropertiesCustomizer rubricTenant(ObjectProvider<CurrentTenant> tenants, ApplicationContext context) {
        CurrentTenant tenant = tenants.getIfAvailable();
        return tenant == null ? properties -> {} : new TenantSetting(tenant::get, context);
    }

    @Bean
    static BeanPostProcessor rubricActor(ApplicationContext context) {
        return new ActorSetting(context);
    }

    @Bean
    StartupMigration rubricMigration(RubricProperties properties, DataSource dataSource, ApplicationContext context) {
        return new StartupMigration(properties.migrations(), dataSource, context);
    }

    @Bean
    @Lazy(false)
    MigrationTurn rubricMigrationTurn(StartupMigration migration, ApplicationContext context) {
        return new MigrationTurn(migration, context);
    }

    @Bean
    @ConditionalOnClass(name = "org.flywaydb.core.Flyway")
    @ConditionalOnBooleanProperty("rubric.migrations.before-flyway")
    static BeanPostProcessor rubricBeforeFlyway(ObjectProvider<StartupMigration> migration) {
        return new BeforeFlyway(migration);
    }

    /** After Hibernate, which may have made the tables itself. */
    @Bean
    @Lazy(false)
    @ConditionalOnSingleCandidate(EntityManagerFactory.class)
    @DependsOn("rubricMigrationTurn")
    DriftCheck rubricDriftCheck(
            StartupMigration migration,
            RubricProperties properties,
            Schemas schemas,
            EntityManagerFactory factory,
            Environment environment) {
        String unit = environment.getProperty("spring.jpa.properties." + Records.UNIT);
        return new DriftCheck(
                migration, properties.migrations().onDrift(), unit == null ? schemas : schemas.inUnit(unit), factory);
    }

    @Bean
    @Lazy(false)
    SmartInitializingSingleton rubricUnitLinks(ApplicationContext context) {
        return new UnitLinker(context);
    }

    @Bean
    @ConditionalOnMissingBean
    @ConditionalOnSingleCandidate(EntityManagerFactory.class)
    Records rubricRecords(EntityManagerFactory factory, PlatformTransactionManager transactions) {
        TransactionTemplate template = new TransactionTemplate(transactions);
        return Records.of(
                SharedEntityManagerCreator.createSharedEntityManager(factory),
                work -> template.executeWithoutResult(status -> work.run()));
    }
}
