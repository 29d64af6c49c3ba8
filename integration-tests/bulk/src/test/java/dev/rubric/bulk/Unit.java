package dev.rubric.bulk;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.zaxxer.hikari.HikariDataSource;
import dev.rubric.InvalidRecordException;
import dev.rubric.Schemas;
import dev.rubric.ValidationError;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.Migrations;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A database with the tables of some schemas, and a persistence unit on it. */
final class Unit implements AutoCloseable {
    /** More than fit in one batch of the writer's, or on its heap. */
    static final int MANY = 12_000;

    private static final Logger LOG = Logger.getLogger("");

    final TestDatabase database = TestDatabase.create();
    final Schemas schemas;
    final EntityManagerFactory factory;
    final Records records;
    private final HikariDataSource pool = new HikariDataSource();

    Unit(Schemas schemas) {
        this(schemas, Migrations.sql(schemas), "SET TIME ZONE 'Asia/Kathmandu'");
    }

    Unit(Schemas schemas, String tables, String onConnect) {
        LOG.setLevel(Level.SEVERE);
        database.execute(tables);
        pool.setJdbcUrl(database.url());
        pool.setMinimumIdle(0);
        pool.setMaximumPoolSize(16);
        pool.setConnectionInitSql(onConnect);
        this.schemas = schemas;
        this.factory = new PersistenceConfiguration("bulk")
                .property("jakarta.persistence.nonJtaDataSource", pool)
                .property(Records.SCHEMAS, schemas)
                .createEntityManagerFactory();
        this.records = Records.of(factory);
    }

    RecordStore store(String schema) {
        return records.store(schema);
    }

    /** Each row as its columns separated by bars. */
    List<String> select(String sql) {
        return database.rows(sql).stream()
                .map(row -> row.stream().map(String::valueOf).collect(Collectors.joining("|")))
                .toList();
    }

    void empty(String tables) {
        database.execute("TRUNCATE " + tables + " RESTART IDENTITY CASCADE");
    }

    /** From names and values in turn; a value may be null. */
    static Map<String, @Nullable Object> row(@Nullable Object... pairs) {
        Map<String, @Nullable Object> row = new LinkedHashMap<>();
        for (int i = 0; i < pairs.length; i += 2) {
            row.put(String.valueOf(pairs[i]), pairs[i + 1]);
        }
        return row;
    }

    static List<Map<String, @Nullable Object>> rows(int count, IntFunction<Map<String, @Nullable Object>> row) {
        return IntStream.range(0, count).mapToObj(row).collect(Collectors.toCollection(ArrayList::new));
    }

    static InvalidRecordException refusal(Runnable write) {
        return catchThrowableOfType(InvalidRecordException.class, write::run);
    }

    static List<String> places(List<ValidationError> errors) {
        return errors.stream()
                .map(error -> error.row() + " " + error.field() + " " + error.code())
                .toList();
    }

    @Override
    public void close() {
        factory.close();
        pool.close();
        database.close();
    }
}
