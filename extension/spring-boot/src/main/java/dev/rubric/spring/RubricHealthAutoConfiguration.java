package dev.rubric.spring;

import static java.util.Objects.requireNonNull;

import dev.rubric.spring.internal.migration.DriftCheck;
import dev.rubric.spring.internal.monitor.CachedHealth;
import dev.rubric.spring.internal.monitor.HealthProperties;
import dev.rubric.spring.internal.monitor.MigrationHealth;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;

/** Adds the health indicator {@code rubric}, which shows pending migrations and schema drift. */
@AutoConfiguration(after = RubricJpaAutoConfiguration.class)
@ConditionalOnClass({HealthIndicator.class, ConditionalOnEnabledHealthIndicator.class})
@ConditionalOnBean(DriftCheck.class)
@ConditionalOnEnabledHealthIndicator("rubric")
@EnableConfigurationProperties(HealthProperties.class)
public final class RubricHealthAutoConfiguration {
    RubricHealthAutoConfiguration() {}

    @Bean
    @ConditionalOnMissingBean(name = {"rubricHealthIndicator", "rubricHealthContributor"})
    HealthIndicator rubricHealthIndicator(DriftCheck check, HealthProperties properties, ApplicationContext context) {
        return new CachedHealth(new MigrationHealth(check), properties, requireNonNull(context.getClassLoader()));
    }
}
