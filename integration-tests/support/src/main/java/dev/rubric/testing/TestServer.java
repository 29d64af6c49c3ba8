package dev.rubric.testing;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import org.postgresql.ds.PGSimpleDataSource;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** The one PostgreSQL of a test JVM: {@code RUBRIC_TEST_DB_URL}, else a container, else embedded. */
final class TestServer {
    static final String URL = start();

    private TestServer() {}

    private static String start() {
        String given = System.getenv("RUBRIC_TEST_DB_URL");
        if (given != null && !given.isBlank()) {
            return given;
        }
        return DockerClientFactory.instance().isDockerAvailable() ? startContainer() : startEmbedded();
    }

    private static String startContainer() {
        PostgreSQLContainer container = new PostgreSQLContainer("postgres:17");
        container.start();
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl(container.getJdbcUrl());
        return TestDatabase.url(source, container.getDatabaseName(), container.getUsername(), container.getPassword());
    }

    private static String startEmbedded() {
        try {
            // The library stops the server from a shutdown hook.
            return EmbeddedPostgres.builder()
                    .setLocaleConfig("locale", "C")
                    .setLocaleConfig("encoding", "UTF8")
                    .setPGStartupWait(Duration.ofMinutes(1))
                    .start()
                    .getJdbcUrl("postgres", "postgres");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
