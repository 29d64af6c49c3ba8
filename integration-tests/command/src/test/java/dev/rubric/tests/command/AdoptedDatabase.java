package dev.rubric.tests.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.cli.Main;
import dev.rubric.cli.frame.ProcessContext;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.JdbcSettings;
import org.hibernate.cfg.SchemaToolingSettings;
import org.hibernate.jpa.HibernatePersistenceConfiguration;

/** A database made by SQL, and a folder with the schemas that the command printed for it. The command runs in this JVM. */
final class AdoptedDatabase implements AutoCloseable {
    final TestDatabase database = TestDatabase.create();
    final String text;
    private final Path directory;

    AdoptedDatabase(Path directory, String sql) {
        this.directory = directory;
        database.execute(sql);
        text = ok("introspect");
        write("schemas/adopted.schema", text);
    }

    Program.Result run(String... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Map<String, String> environment = Map.of("RUBRIC_DB_URL", database.url());
        int status = Main.run(
                new ProcessContext(directory, environment, InputStream.nullInputStream(), out, err, false), arguments);
        return new Program.Result(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    /** The standard output of a run that must succeed. */
    String ok(String... arguments) {
        Program.Result result = run(arguments);
        assertThat(result.status()).as("%s: %s", List.of(arguments), result).isZero();
        return result.out();
    }

    void insert(String schema, String json) {
        write("row.jsonl", json);
        assertThat(ok("import", schema, "row.jsonl", "--json")).startsWith("{\"inserted\":1,");
    }

    void write(String file, String content) {
        try {
            Files.createDirectories(directory.resolve(file).getParent());
            Files.writeString(directory.resolve(file), content);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** As the server prints them. */
    List<Object> rows(String table) {
        return database.rows("SELECT whole::text FROM " + table + " whole ORDER BY 1").stream()
                .map(row -> row.get(0))
                .toList();
    }

    /** With {@code validate}, so it fails unless Hibernate finds each table and column as it expects. */
    SessionFactory boot() {
        return new HibernatePersistenceConfiguration("adopted")
                .property(JdbcSettings.JAKARTA_NON_JTA_DATASOURCE, database.dataSource())
                .property(SchemaToolingSettings.HBM2DDL_AUTO, "validate")
                .property(Records.SCHEMAS, Schemas.parse(text))
                .createEntityManagerFactory();
    }

    @Override
    public void close() {
        database.close();
    }
}
