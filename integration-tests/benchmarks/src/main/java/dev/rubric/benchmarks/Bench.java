package dev.rubric.benchmarks;

import com.zaxxer.hikari.HikariDataSource;
import dev.rubric.Schemas;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import jakarta.persistence.ValidationMode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What one row runs in: an empty database, a folder, and sizes. */
final class Bench implements AutoCloseable {
    final TestDatabase database = TestDatabase.create();
    final HikariDataSource pool = new HikariDataSource();
    final Path folder = Files.createTempDirectory("rubric-benchmark");
    private final List<EntityManagerFactory> factories = new ArrayList<>();
    private final double scale;

    Bench(double scale) throws IOException {
        this.scale = scale;
        pool.setJdbcUrl(database.url() + "&reWriteBatchedInserts=true");
        pool.setMaximumPoolSize(2);
    }

    int size(int full) {
        return (int) Math.max(2, Math.round(full * scale));
    }

    /** Rounds to throw away while the JIT works, then rounds to count. */
    Comparison compare(String title, int warmUps, int rounds, Side ours) {
        return scale < 1 ? new Comparison(title, 0, 1, ours) : new Comparison(title, warmUps, rounds, ours);
    }

    EntityManagerFactory rubric(Schemas schemas) {
        return rubric(schemas, Map.of());
    }

    EntityManagerFactory rubric(Schemas schemas, Map<String, ?> properties) {
        return open(new PersistenceConfiguration("rubric")
                .property(Records.SCHEMAS, schemas)
                .properties(properties));
    }

    /** Plain Hibernate as its guides say to tune it, with Bean Validation on. */
    EntityManagerFactory hibernate(Class<?>... entities) {
        PersistenceConfiguration unit = new PersistenceConfiguration("hibernate")
                .validationMode(ValidationMode.CALLBACK)
                .property("hibernate.jdbc.batch_size", 50)
                .property("hibernate.order_inserts", true)
                .property("hibernate.order_updates", true)
                .property("hibernate.default_batch_fetch_size", 1000);
        Stream.of(entities).forEach(unit::managedClass);
        return open(unit);
    }

    private EntityManagerFactory open(PersistenceConfiguration unit) {
        EntityManagerFactory factory =
                unit.property("jakarta.persistence.nonJtaDataSource", pool).createEntityManagerFactory();
        factories.add(factory);
        return factory;
    }

    String text(String query) {
        return String.valueOf(database.value(query));
    }

    /** Runs a program to its end in the folder, and returns the file that holds its output. */
    Path run(Map<String, String> environment, List<String> command) throws IOException, InterruptedException {
        Path out = folder.resolve("stdout");
        Path err = folder.resolve("stderr");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().putAll(environment);
        int status = builder.start().waitFor();
        if (status != 0) {
            throw new IllegalStateException(
                    command.get(0) + " ended with status " + status + ":\n" + Files.readString(err));
        }
        return out;
    }

    static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }

    String machine() {
        return "%d processors (%s), Java %s, PostgreSQL %s with fsync %s and %s of shared buffers"
                .formatted(
                        Runtime.getRuntime().availableProcessors(),
                        System.getProperty("os.arch"),
                        System.getProperty("java.version"),
                        text("SHOW server_version"),
                        text("SHOW fsync"),
                        text("SHOW shared_buffers"));
    }

    @Override
    public void close() throws IOException {
        factories.forEach(EntityManagerFactory::close);
        pool.close();
        database.close();
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }
}
