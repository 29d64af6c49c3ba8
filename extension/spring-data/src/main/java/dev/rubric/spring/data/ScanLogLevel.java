package dev.rubric.spring.data;

import java.util.Map;
import org.springframework.boot.EnvironmentPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.data.repository.config.RepositoryConfigurationExtensionSupport;

/**
 * Spring Data JPA logs, for each repository of another module, how to make it a JPA repository. That advice is wrong
 * for a typed class and cannot be switched off for one interface, so its logger starts at WARN unless the application
 * sets it.
 */
final class ScanLogLevel implements EnvironmentPostProcessor {
    @Override
    public void postProcessEnvironment(ConfigurableEnvironment environment, SpringApplication application) {
        String level = "logging.level." + RepositoryConfigurationExtensionSupport.class.getName();
        environment.getPropertySources().addLast(new MapPropertySource("rubricRepositories", Map.of(level, "warn")));
    }
}
