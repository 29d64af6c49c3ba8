package dev.rubric.testing;

import static java.util.Objects.requireNonNull;

import dev.rubric.embedded.EmbeddedDatabase;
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
        return withCheapLogins(DockerClientFactory.instance().isDockerAvailable() ? startContainer() : startEmbedded());
    }

    /**
     * Tests open thousands of connections, and each would hash its password 4,096 times. Logins still go through SCRAM.
     * This is only for a server that was started here, whose password dies with it.
     */
    private static String withCheapLogins(String url) {
        PGSimpleDataSource server = new PGSimpleDataSource();
        server.setUrl(url);
        TestDatabase.run(url, "alter system set scram_iterations = 1");
        TestDatabase.run(
                url,
                "select pg_reload_conf(); set scram_iterations = 1; alter role current_user password '%s'"
                        .formatted(server.getPassword()));
        return url;
    }

    private static String startContainer() {
        PostgreSQLContainer container = new PostgreSQLContainer("postgres:17");
        container.start();
        return withLogin(container.getJdbcUrl(), container.getUsername(), container.getPassword());
    }

    /** It is stopped and deleted when the JVM exits. */
    private static String startEmbedded() {
        EmbeddedDatabase server = EmbeddedDatabase.temporary();
        return withLogin(server.url(), server.user(), server.password());
    }

    private static String withLogin(String url, String user, String password) {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl(url);
        return TestDatabase.url(source, requireNonNull(source.getDatabaseName()), user, password);
    }
}
