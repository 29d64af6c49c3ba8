package dev.rubric.spring.test;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/** Overrides every property by which Boot or Rubric would reach the application's own database. */
final class ConnectionProperties {
    private static final String SOURCE = "autoConfigurePostgres";

    /** Those who use the application's data source unless they are given a URL or a user of their own. */
    private static final List<String> MIGRATORS = List.of("rubric.migrations.", "spring.liquibase.", "spring.flyway.");

    private ConnectionProperties() {}

    static void override(ConfigurableEnvironment environment, ContextDatabase database) {
        Map<String, Object> values = new HashMap<>();
        connect(values, "spring.datasource.", "username", database);
        values.put("spring.test.database.replace", "NONE");
        if (isSet(environment, "spring.datasource.jndi-name")) {
            values.put("spring.datasource.jndi-name", "false");
        }
        if (isSet(environment, "spring.sql.init.username")) {
            values.put("spring.sql.init.username", database.user());
            values.put("spring.sql.init.password", database.password());
        }
        for (String prefix : MIGRATORS) {
            if (Stream.of("url", "user").anyMatch(name -> isSet(environment, prefix + name))) {
                connect(values, prefix, "user", database);
            }
        }
        environment.getPropertySources().addFirst(new MapPropertySource(SOURCE, values));
    }

    private static void connect(Map<String, Object> values, String prefix, String user, ContextDatabase database) {
        values.put(prefix + "url", database.url());
        values.put(prefix + user, database.user());
        values.put(prefix + "password", database.password());
        values.put(prefix + "driver-class-name", ContextDatabase.DRIVER);
    }

    /** In any of its spellings, and without resolving a placeholder that only production can. */
    private static boolean isSet(ConfigurableEnvironment environment, String name) {
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source.getConfigurationProperty(ConfigurationPropertyName.of(name)) != null) {
                return true;
            }
        }
        return false;
    }
}
