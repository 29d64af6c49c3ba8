package dev.rubric.tests.planner;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.rubric.Schemas;
import dev.rubric.cli.Main;
import dev.rubric.cli.frame.ProcessContext;
import dev.rubric.jpa.Records;
import dev.rubric.spring.CurrentTenant;
import dev.rubric.testing.TestDatabase;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.data.domain.AuditorAware;

/** A deployment: a folder with schemas and a changelog, their database, and an application that runs as an ordinary role. */
final class Planner implements AutoCloseable {
    static final ThreadLocal<Long> TENANT = new ThreadLocal<>();
    static final ThreadLocal<String> ACTOR = new ThreadLocal<>();

    final TestDatabase database = TestDatabase.create();
    final String role;
    final Schemas schemas;
    final Records records;
    final Projects projects;
    private final Path folder;
    private final ConfigurableApplicationContext context;

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    static class Application {
        @Bean
        CurrentTenant tenant() {
            return TENANT::get;
        }

        @Bean
        AuditorAware<String> auditor() {
            return () -> Optional.ofNullable(ACTOR.get());
        }
    }

    Planner(Path folder, String declarations) throws IOException {
        this.folder = folder;
        migrateTo("first", declarations);
        role = database.createOrdinaryRole();
        // An import that brings its own keys moves the sequences past them.
        database.execute("grant usage, update on all sequences in schema public to " + database.ordinaryRole());
        context = new SpringApplicationBuilder(Application.class)
                .web(WebApplicationType.NONE)
                .properties(Map.of(
                        "rubric.schemas",
                        "file:" + folder.resolve("schemas"),
                        "spring.datasource.url",
                        role,
                        "spring.datasource.hikari.maximum-pool-size",
                        2,
                        "spring.liquibase.enabled",
                        false))
                .run();
        schemas = context.getBean(Schemas.class);
        records = context.getBean(Records.class);
        projects = context.getBean(Projects.class);
    }

    void declare(String declarations) throws IOException {
        Files.writeString(Files.createDirectories(folder.resolve("schemas")).resolve("all.schema"), declarations);
    }

    void migrateTo(String name, String declarations) throws IOException {
        declare(declarations);
        try (TestDatabase scratch = TestDatabase.create()) {
            asOwner("make " + name + " --scratch-db " + scratch.url());
        }
        asOwner("migrate");
    }

    /** PostgreSQL rejects a statement that was prepared before a type of its result was recreated. */
    void reconnect() {
        context.getBean(HikariDataSource.class).getHikariPoolMXBean().softEvictConnections();
    }

    String asOwner(String command) {
        return run(command, database.url(), "");
    }

    /** Runs the {@code rubric} command as the application's role, and returns its output. */
    String rubric(String command) {
        return rubric(command, "");
    }

    String rubric(String command, String input) {
        return run(command, role, input);
    }

    private String run(String command, String url, String input) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        InputStream in = new ByteArrayInputStream(input.getBytes(UTF_8));
        int status = Main.run(
                new ProcessContext(folder, Map.of("RUBRIC_DB_URL", url), in, out, err, false), command.split(" ", -1));
        assertThat(status)
                .as("%s: %s%s", command, out.toString(UTF_8), err.toString(UTF_8))
                .isZero();
        return out.toString(UTF_8);
    }

    @Override
    public void close() {
        TENANT.remove();
        ACTOR.remove();
        context.close();
        database.close();
    }
}
