package dev.rubric.spring.data;

import dev.rubric.jpa.Records;
import dev.rubric.spring.RubricJpaAutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Import;

/** Makes a bean of each repository of a typed class in the application's packages. */
@AutoConfiguration(after = RubricJpaAutoConfiguration.class)
@ConditionalOnBean(Records.class)
@ConditionalOnMissingBean(RepositoryBean.class)
@Import(RepositoryRegistrar.Automatic.class)
public final class RubricRepositoriesAutoConfiguration {
    RubricRepositoriesAutoConfiguration() {}
}
