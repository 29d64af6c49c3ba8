package dev.rubric.examples.shop;

import dev.rubric.embedded.EmbeddedDatabase;
import java.nio.file.Path;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Starts an embedded PostgreSQL unless the shop is given a database. A real application needs none of this. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnProperty(name = "rubric.db.url", havingValue = "embedded", matchIfMissing = true)
class Database {
    @Bean
    EmbeddedDatabase embeddedDatabase(@Value("${shop.data}") String folder) {
        return EmbeddedDatabase.open(Path.of(folder));
    }

    @Bean
    JdbcConnectionDetails connectionDetails(EmbeddedDatabase database) {
        return new JdbcConnectionDetails() {
            @Override
            public String getJdbcUrl() {
                return database.url();
            }

            @Override
            public String getUsername() {
                return database.user();
            }

            @Override
            public String getPassword() {
                return database.password();
            }
        };
    }
}
