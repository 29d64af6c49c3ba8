package dev.rubric.spring.test;

import com.zaxxer.hikari.HikariDataSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.jdbc.DataSourceBuilder;
import org.springframework.boot.jdbc.UnsupportedDataSourcePropertyException;
import org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails;
import org.springframework.core.Ordered;
import org.springframework.core.PriorityOrdered;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.SimpleDriverDataSource;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabase;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;

/** Points each pool at the test's database, and rejects a data source that leads elsewhere. It never connects. */
final class DataSourceGuard implements BeanPostProcessor, PriorityOrdered {
    private final ContextDatabase database;
    private final Set<String> except;
    private final List<DataSource> excepted = new CopyOnWriteArrayList<>();

    DataSourceGuard(ContextDatabase database, Set<String> except) {
        this.database = database;
        this.except = except;
    }

    /** After Boot has bound a pool's properties, and before anything wraps the pool. */
    @Override
    public int getOrder() {
        return Ordered.HIGHEST_PRECEDENCE + 10;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof HikariDataSource pool && !pool.isRunning() && !except.contains(name)) {
            redirect(pool);
        }
        return bean;
    }

    private void redirect(HikariDataSource pool) {
        pool.setDataSource(null);
        pool.setDataSourceClassName(null);
        pool.setDataSourceJNDI(null);
        pool.setDriverClassName(ContextDatabase.DRIVER);
        pool.setJdbcUrl(database.url());
        pool.setUsername(database.user());
        pool.setPassword(database.password());
        // Spring keeps up to 32 contexts open, whose full pools would use up the server's connections.
        pool.setMinimumIdle(0);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (except.contains(name)) {
            if (bean instanceof DataSource source) {
                excepted.add(source);
            }
        } else if (bean instanceof DataSource source && !isSafe(source)) {
            throw new IllegalStateException("@AutoConfigurePostgres cannot point the DataSource bean '" + name
                    + "' at the embedded PostgreSQL, so the test could change another database. Build the bean from"
                    + " spring.datasource.url, .username and .password, or let it keep its database with"
                    + " @AutoConfigurePostgres(except = \"" + name + "\").");
        } else if (bean instanceof JdbcConnectionDetails details
                && !database.url().equals(details.getJdbcUrl())) {
            // Flyway and Liquibase would follow the same service connection, whatever their properties say.
            throw new IllegalStateException("The test has both @AutoConfigurePostgres and the service connection '"
                    + name + "', as from Testcontainers or Docker Compose. Remove one of them.");
        }
        return bean;
    }

    private boolean isSafe(@Nullable DataSource source) {
        if (source == null || source instanceof EmbeddedDatabase || excepted.contains(source)) {
            return true;
        } else if (source instanceof DelegatingDataSource wrapper) {
            return isSafe(wrapper.getTargetDataSource());
        } else if (source instanceof AbstractRoutingDataSource router) {
            List<@Nullable DataSource> targets =
                    new ArrayList<>(router.getResolvedDataSources().values());
            targets.add(router.getResolvedDefaultDataSource());
            return targets.stream().allMatch(this::isSafe);
        }
        String url = urlOf(source);
        // A driver's own data source spells the parameters anew.
        return url != null && address(url).equals(address(database.url()));
    }

    private static String address(String url) {
        return url.split("\\?", 2)[0];
    }

    private static @Nullable String urlOf(DataSource source) {
        try {
            return DataSourceBuilder.derivedFrom(source)
                    .type(SimpleDriverDataSource.class)
                    .driverClassName(ContextDatabase.DRIVER)
                    .username("")
                    .password("")
                    .build()
                    .getUrl();
        } catch (UnsupportedDataSourcePropertyException unknownKind) {
            return null;
        }
    }
}
