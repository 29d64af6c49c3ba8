package dev.rubric.depot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.liquibase.FlywayScripts;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Step;
import dev.rubric.spring.RubricAutoConfiguration;
import dev.rubric.spring.RubricHealthAutoConfiguration;
import dev.rubric.spring.RubricJpaAutoConfiguration;
import dev.rubric.testing.TestDatabase;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.flyway.autoconfigure.FlywayAutoConfiguration;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.liquibase.autoconfigure.LiquibaseAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.util.FileSystemUtils;

class HealthTest {
    private static final String FIRST = "@schema Book { id: int, name: string }";
    private static final String SECOND = "@schema Book { id: int, title: string(was: \"name\") }";

    /** Two versions of an application. */
    @TempDir
    static Path first;

    @TempDir
    static Path second;

    private final TestDatabase database = TestDatabase.create();

    @BeforeAll
    static void build() throws IOException {
        make(first, "init", FIRST);
        FileSystemUtils.copyRecursively(first, second);
        make(second, "rename", SECOND);
    }

    private static void make(Path root, String name, String schema) throws IOException {
        Files.writeString(root.resolve("book.schema"), schema);
        try (TestDatabase scratch = TestDatabase.create()) {
            changelog(root).make(name, Schemas.parse(schema), scratch.dataSource());
        }
        FlywayScripts.of(root.resolve("changelog"), root.resolve("flyway")).export();
    }

    private static Migrations changelog(Path root) {
        return Migrations.in(root.resolve("changelog"));
    }

    /** Adds a hand-written file to a copy of a version. */
    private static void extend(Path version, Path copy, String attributes, String sql) throws IOException {
        FileSystemUtils.copyRecursively(version, copy);
        Path file = changelog(copy).makeEmpty("more");
        Files.writeString(
                file,
                Files.readString(file)
                        .replaceFirst(
                                "(?s)<changeSet.*</changeSet>",
                                "<changeSet id='more' author='a' %s><sql>%s</sql></changeSet>"
                                        .formatted(attributes, sql)));
    }

    @AfterEach
    void drop() {
        database.close();
    }

    private ApplicationContextRunner application(Path root, String... properties) {
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(
                        DataSourceAutoConfiguration.class,
                        FlywayAutoConfiguration.class,
                        HibernateJpaAutoConfiguration.class,
                        RubricAutoConfiguration.class,
                        RubricJpaAutoConfiguration.class,
                        RubricHealthAutoConfiguration.class))
                .withPropertyValues(
                        "spring.datasource.url=" + database.url(),
                        "spring.datasource.hikari.maximum-pool-size=2",
                        "rubric.schemas=file:" + root.resolve("book.schema"),
                        "rubric.migrations.changelog=file:" + root.resolve("changelog"),
                        "spring.flyway.enabled=false",
                        "spring.flyway.locations=filesystem:" + root.resolve("flyway"),
                        "management.health.rubric.time-to-live=0",
                        "management.health.rubric.timeout=1m")
                .withPropertyValues(properties);
    }

    private static Health health(ApplicationContext context) {
        return context.getBean("rubricHealthIndicator", HealthIndicator.class).health();
    }

    /** Its status, and which of its details say something. */
    private static String summary(Health health) {
        return health.getStatus() + " "
                + health.getDetails().entrySet().stream()
                        .filter(detail -> !detail.getKey().equals("checkedAt")
                                && !List.of().equals(detail.getValue()))
                        .map(detail -> detail.getKey())
                        .toList();
    }

    private static void await(Callable<Boolean> condition) throws Exception {
        long end = System.nanoTime() + Duration.ofMinutes(1).toNanos();
        while (!condition.call()) {
            assertThat(System.nanoTime() - end).isNegative();
            Thread.sleep(20);
        }
    }

    @Test
    void driftTakesANodeDownButANewerVersionDoesNot() {
        application(first, "spring.jpa.properties.hibernate.default_schema=app").run(context -> {
            assertThat(summary(health(context))).isEqualTo("UP []");
            database.execute("alter table app.books rename name to gone");
            Health drifted = health(context);
            assertThat(summary(drifted)).isEqualTo("DOWN [drift, note]");
            assertThat(drifted.getDetails().toString()).contains("books", "name", "`rubric plan --sql`");

            database.execute("alter table app.books rename gone to name");
            changelog(second).inDatabaseSchema("app").migrate(database.dataSource());
            Health behind = health(context);
            assertThat(summary(behind)).isEqualTo("UP [newer, drift, note]");
            assertThat(behind.getDetails()).containsEntry("newer", List.of("0002-rename.xml"));
        });
    }

    @Test
    void pendingFilesAreShownThroughAConnectionThatCannotWrite(@TempDir Path own) throws IOException {
        extend(second, own, "context='test'", "select 1");
        changelog(first).migrate(database.dataSource());
        String reader = database.createOrdinaryRole();
        database.execute("alter role %1$s set default_transaction_read_only = on; revoke all on books from %1$s"
                .formatted(database.ordinaryRole()));
        application(
                        own,
                        "rubric.migrations.enabled=false",
                        "rubric.migrations.on-drift=warn",
                        "rubric.migrations.url=" + reader,
                        "spring.liquibase.contexts=prod")
                .run(context -> {
                    Health health = health(context);
                    assertThat(summary(health)).isEqualTo("UP [pending, drift, note]");
                    assertThat(health.getDetails()).containsEntry("pending", List.of("0002-rename.xml"));

                    database.execute("alter role " + database.ordinaryRole() + " nologin");
                    Health failed = health(context);
                    assertThat(summary(failed)).isEqualTo("UNKNOWN [error]");
                    assertThat(failed.getDetails())
                            .containsEntry("error", "org.postgresql.util.PSQLException, SQL state 28000");
                });
    }

    @Test
    void aMigrationThatHasRecordedNothingYetTakesNoNodeDown(@TempDir Path own) throws IOException {
        extend(
                first,
                own,
                "runInTransaction='false'",
                "alter table books rename name to title; select pg_advisory_xact_lock(7)");
        application(first).run(context -> {
            CompletableFuture<?> newer;
            try (Connection gate = database.dataSource().getConnection();
                    Statement statement = gate.createStatement()) {
                statement.execute("select pg_advisory_lock(7)");
                newer = CompletableFuture.runAsync(
                        () -> changelog(own).migrate(database.dataSource()), work -> new Thread(work).start());
                await(() -> !summary(health(context)).equals("UP []"));
                assertThat(summary(health(context))).isEqualTo("UP [drift, note]");
            }
            newer.join();
        });
    }

    @Test
    void aResultIsReusedAndNoRequestWaitsForALock() {
        application(first, "management.health.rubric.time-to-live=1h", "management.health.rubric.timeout=50ms")
                .run(context -> {
                    try (Connection holder = database.dataSource().getConnection();
                            Statement statement = holder.createStatement()) {
                        statement.execute("begin; lock table databasechangelog");
                        assertThat(summary(health(context))).isEqualTo("UNKNOWN [note]");
                        assertThat(summary(health(context))).isEqualTo("UNKNOWN [note]");
                    }
                    await(() -> health(context).getStatus().equals(Status.UP));
                    Health checked = health(context);
                    database.execute("drop table books");
                    assertThat(health(context)).isSameAs(checked);
                });
    }

    @Test
    void underFlywayItsScriptsAreReported() {
        application(first, "spring.flyway.enabled=true").run(context -> {
            assertThat(summary(health(context))).isEqualTo("UP []");
            application(second, "spring.flyway.enabled=true")
                    .run(newer -> assertThat(summary(health(newer))).isEqualTo("UP []"));
            assertThat(summary(health(context))).isEqualTo("UP [newer, drift, note]");
        });
        assertThat(database.value("select to_regclass('databasechangelog')")).isNull();
    }

    @Test
    void underBootsLiquibaseItsHistoryIsRead(@TempDir Path own) throws IOException {
        Files.writeString(
                own.resolve("with.yaml"),
                "databaseChangeLog:\n  - include:\n      file: changelog/db.changelog-master.xml\n");
        URL[] classPath = {own.toUri().toURL(), first.toUri().toURL()};
        application(
                        first,
                        "spring.liquibase.change-log=with.yaml",
                        "spring.liquibase.analytics-enabled=false",
                        "spring.liquibase.show-summary=off",
                        "spring.liquibase.ui-service=logger",
                        "rubric.migrations.changelog=classpath:changelog")
                .withClassLoader(new URLClassLoader(classPath, getClass().getClassLoader()))
                .withConfiguration(AutoConfigurations.of(LiquibaseAutoConfiguration.class))
                .run(context -> {
                    assertThat(summary(health(context))).isEqualTo("UP []");
                    database.execute("update databasechangelog set md5sum = '9:0'");
                    assertThat(summary(health(context))).isEqualTo("UP [edited]");
                });
    }

    @Test
    void driftIsFoundWithoutCountingRows() {
        changelog(first).migrate(database.dataSource());
        database.execute("insert into books (name) values (null)");
        Schemas stricter = Schemas.parse("@schema Book { id: int, name: string(required) }");
        assertThat(changelog(first).plan(stricter, database.dataSource()).steps())
                .extracting(Step::rowsInTheWay)
                .contains(1L);
        assertThat(changelog(first).drift(stricter, database.dataSource()).steps())
                .extracting(Step::rowsInTheWay)
                .containsOnly(0L);
    }

    @Test
    void itCanBeTurnedOffAndChecksNothingOnH2() {
        ApplicationContextRunner h2 = application(first, "spring.datasource.url=jdbc:h2:mem:health");
        h2.run(context -> assertThat(summary(health(context))).isEqualTo("UP [note]"));
        h2.withPropertyValues("management.health.rubric.enabled=false")
                .run(context -> assertThat(context).doesNotHaveBean(HealthIndicator.class));
        h2.withPropertyValues("management.health.defaults.enabled=false")
                .run(context -> assertThat(context).doesNotHaveBean(HealthIndicator.class));
    }
}
