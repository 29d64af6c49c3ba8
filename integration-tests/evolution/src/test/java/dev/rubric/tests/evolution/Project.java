package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.Migration;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Plan;
import dev.rubric.liquibase.Risk;
import dev.rubric.liquibase.Status;
import dev.rubric.liquibase.Step;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sql.DataSource;

/** A changelog folder, and the database that it is deployed to. */
final class Project implements AutoCloseable {

    /** Held, since a logger that is collected forgets its level. */
    private static final Logger HIBERNATE = Logger.getLogger("org.hibernate");

    /** Shared, as each {@code make} leaves it empty. */
    static final TestDatabase SCRATCH = TestDatabase.create();

    static final String STRUCTURE = """
            SELECT format('%s.%s %s %s %s', table_name, column_name, udt_name, is_nullable, character_maximum_length)
            FROM information_schema.columns
            WHERE table_schema NOT IN ('pg_catalog', 'information_schema') AND table_name !~ '^databasechangelog'
            UNION ALL SELECT indexdef FROM pg_indexes WHERE schemaname <> 'pg_catalog' AND tablename !~ '^databasechangelog'
            UNION ALL SELECT conname FROM pg_constraint
            WHERE conrelid > 0 AND connamespace <> 'pg_catalog'::regnamespace AND conname !~ '^databasechangelog' AND contype <> 'n'
            ORDER BY 1""";

    final TestDatabase database = TestDatabase.create();
    final DataSource source = database.dataSource();
    final Migrations migrations;
    final Path folder;

    static {
        HIBERNATE.setLevel(Level.OFF);
    }

    Project(Path folder) {
        this.folder = folder;
        this.migrations = Migrations.in(folder);
    }

    Plan plan(String schemas) {
        return migrations.plan(Schemas.parse(schemas), source);
    }

    Optional<Migration> make(String schemas, Risk... allowed) {
        return migrations.make("step", Schemas.parse(schemas), SCRATCH.dataSource(), allowed);
    }

    Optional<Migration> makeAnyway(String schemas) {
        return make(schemas, Risk.LOSSY, Risk.DESTRUCTIVE);
    }

    Status status(String schemas) {
        return migrations.status(Schemas.parse(schemas), source);
    }

    List<String> migrate() {
        return migrations.migrate(source);
    }

    /** Makes and migrates, after which the plan must be empty. */
    Project deploy(String schemas) {
        makeAnyway(schemas);
        migrate();
        assertThat(plan(schemas).steps()).isEmpty();
        return this;
    }

    Project sql(String sql) {
        database.execute(sql);
        return this;
    }

    /** Each row of a query, as PostgreSQL prints a row. */
    List<String> rows(String query) {
        return database.rows("SELECT found::text FROM (" + query + ") AS found").stream()
                .map(row -> (String) row.get(0))
                .toList();
    }

    List<String> structure() {
        return rows(STRUCTURE);
    }

    /** Adds a hand-written changeset. */
    Path write(String name, String sql) throws IOException {
        Path file = migrations.makeEmpty(name);
        return Files.writeString(file, Files.readString(file).replace("<sql></sql>", "<sql>" + sql + "</sql>"));
    }

    /** Runs the work on a persistence unit that Hibernate has validated against the database. */
    void using(String schemas, Consumer<Records> work) {
        try (EntityManagerFactory factory = new PersistenceConfiguration("test")
                .property("jakarta.persistence.nonJtaDataSource", source)
                .property(Records.SCHEMAS, Schemas.parse(schemas))
                .property("hibernate.hbm2ddl.auto", "validate")
                .createEntityManagerFactory()) {
            work.accept(Records.of(factory));
        }
    }

    /** Runs stock Liquibase, with no Rubric class. */
    void liquibase(Path changelog, String command, String... options) throws Exception {
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> entry.endsWith(".jar")
                        && !Path.of(entry).getFileName().toString().startsWith("rubric-"))
                .collect(Collectors.joining(File.pathSeparator));
        List<String> arguments = new ArrayList<>(List.of(
                "liquibase.integration.commandline.LiquibaseCommandLine",
                "--analytics-enabled=false",
                "--search-path=" + changelog,
                command,
                "--changelog-file=db.changelog-master.xml",
                "--url=" + database.url()));
        arguments.addAll(List.of(options));
        Process process = Jvm.start(classPath, arguments);
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }

    static Risk worst(Plan plan) {
        return plan.steps().stream()
                .map(Step::risk)
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }

    @Override
    public void close() {
        database.close();
    }
}
