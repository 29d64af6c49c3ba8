package dev.rubric.tests.persistence;

import com.zaxxer.hikari.HikariDataSource;
import dev.rubric.Schemas;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.Migrations;
import dev.rubric.testing.TestDatabase;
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
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.sql.DataSource;

/** A persistence unit on a database of its own, which records the statements that reach the driver. */
final class Database implements AutoCloseable {
    /** Held, since a logger that is collected forgets its level. */
    private static final List<Logger> QUIET =
            List.of(Logger.getLogger("org.hibernate"), Logger.getLogger("dev.rubric"));

    static final String ACCOUNTS = "create table accounts (id bigint primary key, login varchar(255));";

    final List<String> statements = new CopyOnWriteArrayList<>();
    final HikariDataSource pool = new HikariDataSource();
    final EntityManagerFactory factory;
    final Records records;

    static {
        QUIET.forEach(logger -> logger.setLevel(Level.OFF));
    }

    Database(String url, Schemas schemas, Map<String, ?> properties) {
        pool.setJdbcUrl(url);
        pool.setMaximumPoolSize(16);
        pool.setMinimumIdle(1);
        factory = new PersistenceConfiguration("test")
                .managedClass(Account.class)
                .property("jakarta.persistence.nonJtaDataSource", recording(DataSource.class, pool))
                .property(Records.SCHEMAS, schemas)
                .property("hibernate.cache.use_second_level_cache", false)
                .property("hibernate.hbm2ddl.halt_on_error", true)
                .property("hibernate.hbm2ddl.auto", url.startsWith("jdbc:h2") ? "create-only" : "validate")
                .sharedCacheMode(SharedCacheMode.ALL)
                .properties(properties)
                .createEntityManagerFactory();
        records = Records.of(factory);
    }

    /** An empty PostgreSQL database with the tables that a migration would make. */
    static TestDatabase migrated(Schemas schemas) {
        TestDatabase database = TestDatabase.create();
        database.execute(ACCOUNTS + Migrations.sql(schemas));
        return database;
    }

    static Database onH2(Schemas schemas) {
        return new Database("jdbc:h2:mem:" + UUID.randomUUID(), schemas, Map.of());
    }

    private <T> T recording(Class<T> type, T target) {
        return type.cast(Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    if (method.getName().equals("prepareStatement")) {
                        statements.add((String) arguments[0]);
                    }
                    try {
                        Object result = method.invoke(target, arguments);
                        return method.getName().equals("getConnection")
                                ? recording(Connection.class, (Connection) result)
                                : result;
                    } catch (InvocationTargetException thrown) {
                        throw thrown.getCause();
                    }
                }));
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
    }
}
