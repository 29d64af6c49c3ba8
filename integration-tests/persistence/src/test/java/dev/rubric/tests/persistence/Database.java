package dev.rubric.tests.persistence;

import static jakarta.persistence.PersistenceUnitTransactionType.JTA;
import static jakarta.persistence.PersistenceUnitTransactionType.RESOURCE_LOCAL;

import com.zaxxer.hikari.HikariDataSource;
import dev.rubric.Schemas;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.Migrations;
import dev.rubric.testing.TestDatabase;
import io.agroal.api.AgroalDataSource;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import jakarta.persistence.SharedCacheMode;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A persistence unit on a database of its own, which records the statements that reach the driver. */
final class Database implements AutoCloseable {
    /** Held, since a logger that is collected forgets its level. */
    private static final List<Logger> QUIET =
            List.of(Logger.getLogger("org.hibernate"), Logger.getLogger("dev.rubric"));

    /** For pools that stay open through the run, and so share the server's hundred connections. */
    static final int SMALL_POOL = 6;

    static final String ACCOUNTS = "create table accounts (id bigint primary key, login varchar(255));";

    final List<String> statements = new CopyOnWriteArrayList<>();
    final HikariDataSource pool;
    final EntityManagerFactory factory;
    final Records records;
    private final DataSource connections;
    private final Set<Object> borrowed = ConcurrentHashMap.newKeySet();

    static {
        QUIET.forEach(logger -> logger.setLevel(Level.OFF));
    }

    Database(String url, Schemas schemas, Map<String, ?> properties) {
        this(url, null, schemas, properties);
    }

    /**
     * @param url where {@link #sql} runs
     * @param ownPool the unit's connections where they are not those of the URL; it is closed with the unit
     */
    Database(
            String url,
            @Nullable DataSource ownPool,
            Schemas schemas,
            Map<String, ?> properties,
            Class<?>... entities) {
        pool = pool(url, 16);
        connections = ownPool == null ? pool : ownPool;
        boolean jta = connections instanceof AgroalDataSource;
        PersistenceConfiguration unit = new PersistenceConfiguration("test");
        Stream.of(entities).forEach(unit::managedClass);
        factory = unit.managedClass(Account.class)
                .transactionType(jta ? JTA : RESOURCE_LOCAL)
                .property(
                        jta ? "jakarta.persistence.jtaDataSource" : "jakarta.persistence.nonJtaDataSource",
                        recording(DataSource.class, connections))
                .property(Records.SCHEMAS, schemas)
                .property("hibernate.cache.use_second_level_cache", false)
                .property("hibernate.hbm2ddl.halt_on_error", true)
                .property("hibernate.hbm2ddl.auto", url.startsWith("jdbc:h2") ? "create-only" : "validate")
                .sharedCacheMode(SharedCacheMode.ALL)
                .properties(properties)
                .createEntityManagerFactory();
        records = Records.of(factory);
    }

    static HikariDataSource pool(String url, int size) {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(url);
        pool.setMaximumPoolSize(size);
        pool.setMinimumIdle(1);
        return pool;
    }

    /** An empty PostgreSQL database with the tables that a migration would make. */
    static TestDatabase migrated(Schemas schemas) {
        TestDatabase database = TestDatabase.create();
        database.execute(ACCOUNTS + Migrations.sql(schemas));
        return database;
    }

    /** Adds a database schema with the tables that a migration would make. */
    static void migrate(TestDatabase database, String databaseSchema, Schemas schemas) {
        database.execute("create schema %1$s; set search_path to %1$s;".formatted(databaseSchema)
                + ACCOUNTS
                + Migrations.sql(schemas));
    }

    static Database onH2(Schemas schemas) {
        return new Database("jdbc:h2:mem:" + UUID.randomUUID(), schemas, Map.of());
    }

    private <T> T recording(Class<T> type, T target) {
        return type.cast(Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    if (method.getName().equals("prepareStatement")) {
                        statements.add((String) arguments[0]);
                    } else if (method.getName().equals("close")) {
                        borrowed.remove(target);
                    }
                    try {
                        Object result = method.invoke(target, arguments);
                        if (!method.getName().equals("getConnection")) {
                            return result;
                        }
                        borrowed.add(result);
                        return recording(Connection.class, (Connection) result);
                    } catch (InvocationTargetException thrown) {
                        throw thrown.getCause();
                    }
                }));
    }

    /** The connections that the unit has taken and not given back. */
    int borrowedConnections() {
        return borrowed.size();
    }

    /** Unlike JPA's own call, it also rolls back after a failed assertion, which would leave rows locked. */
    void inTransaction(Consumer<EntityManager> work) {
        try (EntityManager em = factory.createEntityManager()) {
            Records.of(em).transaction(() -> work.accept(em));
        }
    }

    /** The statements that the work sends. */
    List<String> statementsOf(Runnable work) {
        statements.clear();
        work.run();
        return List.copyOf(statements);
    }

    /** Runs plain SQL, and returns the first value of its result, if it has one. */
    Object sql(String sql) {
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement()) {
            return statement.execute(sql) && statement.getResultSet().next()
                    ? statement.getResultSet().getObject(1)
                    : null;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        factory.close();
        pool.close();
        if (connections instanceof AgroalDataSource enlisting) {
            enlisting.close();
        } else if (connections instanceof HikariDataSource plain) {
            plain.close();
        }
    }
}
