package dev.rubric.club;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.FlywayScripts;
import dev.rubric.liquibase.Migrations;
import dev.rubric.spring.Input;
import dev.rubric.spring.RubricAutoConfiguration;
import dev.rubric.spring.RubricJpaAutoConfiguration;
import dev.rubric.spring.RubricWebAutoConfiguration;
import dev.rubric.testing.TestDatabase;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.AbstractStringAssert;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.springframework.boot.flyway.autoconfigure.FlywayAutoConfiguration;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.liquibase.autoconfigure.LiquibaseAutoConfiguration;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.support.SpringFactoriesLoader;
import org.springframework.mock.env.MockEnvironment;
import org.springframework.util.FileSystemUtils;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

class StartupTest {
    private static final String FIRST = "@schema Book { id: int, name: string }";
    private static final String SECOND = "@schema Book { id: int, title: string(was: \"name\"), pages: int }";
    private static final String FLYWAY = "spring.flyway.enabled=true";

    /** The class paths of two versions of an application. */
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
        Files.writeString(Files.createDirectories(root.resolve("books")).resolve("book.schema"), schema);
        try (TestDatabase scratch = TestDatabase.create()) {
            Migrations.in(root.resolve("db/changelog")).make(name, Schemas.parse(schema), scratch.dataSource());
        }
    }

    @AfterEach
    void drop() {
        database.close();
    }

    /** With a class loader of its own, as each start has under devtools. */
    private ApplicationContextRunner application(Path root, String... properties) throws IOException {
        ClassLoader noWeb = new FilteredClassLoader(
                "org.springframework.web", "org.thymeleaf", "org.springdoc", "org.springframework.data");
        return new ApplicationContextRunner()
                .withClassLoader(new URLClassLoader(new URL[] {root.toUri().toURL()}, noWeb))
                .withConfiguration(AutoConfigurations.of(
                        DataSourceAutoConfiguration.class,
                        LiquibaseAutoConfiguration.class,
                        FlywayAutoConfiguration.class,
                        HibernateJpaAutoConfiguration.class,
                        RubricAutoConfiguration.class,
                        RubricJpaAutoConfiguration.class,
                        RubricWebAutoConfiguration.class))
                .withPropertyValues(
                        "spring.datasource.url=" + database.url(),
                        "spring.datasource.hikari.maximum-pool-size=3",
                        "rubric.schemas=classpath:books",
                        "spring.flyway.enabled=false",
                        "spring.liquibase.enabled=false")
                .withPropertyValues(properties);
    }

    private static RecordStore books(ApplicationContext context) {
        return context.getBean(Records.class).store("Book");
    }

    /** What Boot would print. */
    private static AbstractStringAssert<?> assertReport(Throwable failure) {
        Environment environment =
                new MockEnvironment().withProperty("rubric.schemas", "file:" + first.resolve("books"));
        return assertThat(SpringFactoriesLoader.forDefaultResourceLocation()
                .load(
                        FailureAnalyzer.class,
                        SpringFactoriesLoader.ArgumentResolver.from(
                                type -> type.equals(Environment.class) ? environment : null),
                        (type, name, unusable) -> {})
                .stream()
                .map(analyzer -> analyzer.analyze(failure))
                .filter(Objects::nonNull)
                .map(analysis -> analysis.getDescription() + " Action: " + analysis.getAction())
                .findFirst()
                .orElseThrow());
    }

    @Test
    void eachStartMigratesBeforeHibernateAndAnOlderNodeCanStillRestart() throws IOException {
        application(first, "spring.jpa.hibernate.ddl-auto=validate")
                .run(context -> books(context).insert(Map.of("name", "Emma")));
        application(second)
                .run(context -> assertThat(books(context).all())
                        .singleElement()
                        .extracting("title")
                        .isEqualTo("Emma"));
        application(first).run(context -> assertThat(context).hasNotFailed());
    }

    @Test
    void nodesMayStartAtOnce() throws IOException {
        List<CompletableFuture<?>> nodes = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            ApplicationContextRunner node = application(second);
            nodes.add(CompletableFuture.runAsync(
                    () -> node.run(context -> books(context).insert(Map.of("pages", 1))),
                    work -> new Thread(work).start()));
        }
        nodes.forEach(CompletableFuture::join);
        assertThat(database.value("select count(*) from books")).isEqualTo(3L);
    }

    @Test
    void aDatabaseOutOfStepStopsTheStartAndSaysWhatToDo() throws IOException {
        application(first, "rubric.migrations.changelog=classpath:none")
                .run(context -> assertReport(context.getStartupFailure()).contains("books", "`rubric make init`"));
        application(first, "rubric.migrations.enabled=false")
                .run(context -> assertReport(context.getStartupFailure()).contains("`rubric migrate`"));
        ApplicationContextRunner changed = application(first, "rubric.schemas=file:" + second.resolve("books"));
        changed.run(context -> assertReport(context.getStartupFailure()).contains("pages", "`rubric make NAME`"));
        changed.withPropertyValues("rubric.migrations.on-drift=warn")
                .run(context -> assertThat(context).hasNotFailed());
    }

    @Test
    void aMissingPinStopsOnlyAStartThatRunsTheChangelog(@TempDir Path own) throws IOException {
        FileSystemUtils.copyRecursively(first, own);
        Files.writeString(own.resolve("liquibase.build.properties"), "build.version=5.0.1");
        ClassLoader unpinned = new URLClassLoader(
                new URL[] {own.toUri().toURL()},
                new FilteredClassLoader(new ClassPathResource("liquibase.build.properties")));
        ApplicationContextRunner application = application(own).withClassLoader(unpinned);
        application.run(context -> assertReport(context.getStartupFailure())
                .contains("Liquibase 5.0.1", "<liquibase.version>4.33.0</liquibase.version>"));
        database.execute(Migrations.sql(Schemas.parse(FIRST)));
        application
                .withPropertyValues("rubric.migrations.enabled=false")
                .run(context -> assertThat(context).hasNotFailed());
    }

    @Test
    void hibernateMayMakeTheTablesInsteadOfAChangelog() throws IOException {
        application(
                        first,
                        "rubric.schemas=classpath:schemas",
                        "rubric.migrations.changelog=classpath:none",
                        "spring.jpa.hibernate.ddl-auto=update")
                .run(context -> assertThat(
                                context.getBean(Records.class).store("Member").count())
                        .isZero());
    }

    @Test
    void bootsLiquibaseCanIncludeTheChangelog(@TempDir Path own) throws IOException {
        FileSystemUtils.copyRecursively(second, own);
        Files.writeString(own.resolve("without.yaml"), "databaseChangeLog: []");
        Files.writeString(
                own.resolve("with.yaml"),
                "databaseChangeLog:\n  - include:\n      file: db/changelog/db.changelog-master.xml\n");
        ApplicationContextRunner boot = application(
                own,
                "spring.liquibase.enabled=true",
                "spring.liquibase.analytics-enabled=false",
                "spring.liquibase.show-summary=off",
                "spring.liquibase.ui-service=logger");
        boot.withPropertyValues("spring.liquibase.change-log=without.yaml")
                .run(context -> assertReport(context.getStartupFailure())
                        .contains("Include db/changelog/db.changelog-master.xml"));
        boot.withPropertyValues("spring.liquibase.change-log=with.yaml")
                .run(context -> assertThat(books(context).count()).isZero());
    }

    @Test
    void contextsAndLabelsChooseTheChangesets(@TempDir Path own) throws IOException {
        FileSystemUtils.copyRecursively(first, own);
        Path file = Migrations.in(own.resolve("db/changelog")).makeEmpty("books");
        String changeSets = Stream.of("context='test'", "context='@test'", "context='eu'", "labels='slow'")
                .map(filter ->
                        "<changeSet id=\"%1$s\" author='a' %1$s><sql>insert into books (name) values ($$%1$s$$)</sql></changeSet>"
                                .formatted(filter))
                .collect(Collectors.joining());
        Files.writeString(
                file,
                Files.readString(file)
                        .replaceFirst("(?s)<changeSet.*</changeSet>", Matcher.quoteReplacement(changeSets)));

        application(
                        own,
                        "spring.liquibase.contexts[0]=prod",
                        "spring.liquibase.contexts[1]=eu",
                        "spring.liquibase.label-filter=!slow")
                .run(context ->
                        assertThat(books(context).all()).extracting("name").containsExactly("context='eu'"));
    }

    @Test
    void aLiquibasePropertyThatWouldBeIgnoredStopsTheStart() throws IOException {
        application(
                        first,
                        "spring.liquibase.enabled=true",
                        "spring.liquibase.liquibase-schema=public",
                        "spring.liquibase.tag=v1",
                        "spring.liquibase.parameters.owner=app")
                .withClassLoader(new URLClassLoader(
                        new URL[] {first.toUri().toURL()},
                        new FilteredClassLoader("liquibase.change.DatabaseChange"::equals)))
                .run(context -> assertReport(context.getStartupFailure())
                        .contains("would ignore spring.liquibase.parameters, spring.liquibase.tag."));
        assertThat(database.value("select to_regclass('books')")).isNull();
    }

    @Test
    void migrationsAndTheDriftCheckFollowHibernatesDefaultSchema() throws IOException {
        database.execute(Migrations.sql(Schemas.parse(FIRST)));
        ApplicationContextRunner application = application(first, "spring.jpa.properties.hibernate.default_schema=App");
        application.run(context -> books(context).insert(Map.of("name", "Emma")));
        assertThat(database.value("select count(*) from app.books")).isEqualTo(1L);

        database.execute("alter table app.books drop name");
        application.run(context -> assertReport(context.getStartupFailure()).contains("name", "`rubric plan --sql`"));
    }

    @Test
    void flywayCanBeTheOnlyRunner(@TempDir Path older, @TempDir Path newer) throws IOException {
        FileSystemUtils.copyRecursively(first, older);
        FlywayScripts.of(older.resolve("db/changelog"), older.resolve("db/migration"))
                .export();
        FileSystemUtils.copyRecursively(older, newer);
        FileSystemUtils.copyRecursively(second, newer);
        application(newer, FLYWAY)
                .run(context -> assertReport(context.getStartupFailure()).contains("pages", "`rubric flyway`"));

        FlywayScripts.of(newer.resolve("db/changelog"), newer.resolve("db/migration"))
                .export();
        application(newer, FLYWAY).run(context -> books(context).insert(Map.of("pages", 1)));
        application(older, FLYWAY).run(context -> assertThat(context).hasNotFailed());
        application(newer, FLYWAY, "rubric.migrations.enabled=true")
                .run(context -> assertReport(context.getStartupFailure()).contains("would run twice"));
        assertThat(database.value("select to_regclass('databasechangelog')")).isNull();
    }

    @Test
    void theChangelogCanRunBeforeFlywaysScripts(@TempDir Path own) throws IOException {
        FileSystemUtils.copyRecursively(first, own);
        Files.writeString(
                Files.createDirectory(own.resolve("db/migration")).resolve("V1__reviews.sql"),
                "create table reviews (book_id bigint references books)");
        application(own, FLYWAY)
                .run(context -> assertReport(context.getStartupFailure())
                        .contains("the table books", "V1__reviews.sql", "before-flyway=true", "`rubric flyway`"));

        application(own, FLYWAY, "rubric.migrations.before-flyway=true")
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(database.value("select count(*) from reviews")).isEqualTo(0L);
    }

    @Test
    void withFlywayAndNoChangelogTheAdviceIsAScript() throws IOException {
        application(first, FLYWAY, "rubric.migrations.changelog=classpath:none")
                .run(context -> assertReport(context.getStartupFailure())
                        .contains("its next script")
                        .doesNotContain("make init"));
    }

    @Test
    void migrationsCanTakeAnotherConnection() throws IOException {
        try (TestDatabase direct = TestDatabase.create()) {
            application(first, "rubric.migrations.url=" + direct.url())
                    .run(context -> assertThat(context).hasNotFailed());
            assertThat(direct.value("select count(*) from books")).isEqualTo(0L);
        }
    }

    @Test
    void onH2HibernateMakesTheTables() throws IOException {
        application(second, "spring.datasource.url=jdbc:h2:mem:books")
                .run(context -> assertThat(books(context).insert(Map.of("title", "Emma")))
                        .containsEntry("title", "Emma"));
    }

    @Test
    void aMistakeInASchemaIsReportedWithItsPlace(@TempDir Path root) throws IOException {
        Files.writeString(
                Files.createDirectory(root.resolve("books")).resolve("book.schema"),
                "@schema Book { id: int, name: strin }");
        application(root)
                .run(context -> assertReport(context.getStartupFailure()).contains("book.schema:1:", "`string`"));
    }

    @RestController
    static class Misspelled {
        @PostMapping("/")
        void create(@Input("Membr") SchemaRecord member) {}
    }

    @Test
    void aMisspelledInputStopsTheStart() {
        new WebApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(
                        WebMvcAutoConfiguration.class, RubricAutoConfiguration.class, RubricWebAutoConfiguration.class))
                .withUserConfiguration(Misspelled.class)
                .run(context ->
                        assertThat(context).getFailure().hasMessageContainingAll("Misspelled.create", "`Member`"));
    }

    @Test
    void propertiesHaveMetadata() throws IOException {
        URL classes = RubricAutoConfiguration.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation();
        try (URLClassLoader starter = new URLClassLoader(new URL[] {classes}, null);
                InputStream metadata = starter.getResourceAsStream("META-INF/spring-configuration-metadata.json")) {
            assertThat(new String(metadata.readAllBytes(), StandardCharsets.UTF_8))
                    .contains("rubric.migrations.on-drift", "rubric.web.max-body-size", "Largest request body");
        }
    }
}
