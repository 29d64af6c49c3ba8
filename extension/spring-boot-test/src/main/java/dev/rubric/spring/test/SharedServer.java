package dev.rubric.spring.test;

import dev.rubric.embedded.EmbeddedDatabase;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;

/** The JVM's embedded PostgreSQL, which starts when first needed and is deleted at exit. */
final class SharedServer {
    static final SharedServer INSTANCE = new SharedServer();

    private final Map<String, ConfigurableApplicationContext> contexts = new ConcurrentHashMap<>();
    private @Nullable EmbeddedDatabase server;
    private int created;

    private SharedServer() {}

    synchronized ContextDatabase createFor(ConfigurableApplicationContext context) {
        EmbeddedDatabase running = server();
        created++;
        String name = "test_" + created;
        new JdbcTemplate(running.dataSource()).execute("CREATE DATABASE " + name);
        contexts.put(name, context);
        // The URL outranks a driver property by which the application requires SSL.
        String url = running.url().substring(0, running.url().lastIndexOf('/') + 1) + name + "?sslmode=disable";
        return new ContextDatabase(name, url, running.user(), running.password());
    }

    synchronized void drop(ContextDatabase database) {
        try {
            new JdbcTemplate(server().dataSource()).execute("DROP DATABASE " + database.name() + " WITH (FORCE)");
        } finally {
            contexts.remove(database.name());
        }
    }

    private EmbeddedDatabase server() {
        if (server == null) {
            server = EmbeddedDatabase.temporary();
            // A context may use its database while it closes, and would wait for a server that had gone.
            server.beforeExit(() -> contexts.values().forEach(ConfigurableApplicationContext::close));
        }
        return server;
    }
}
