package dev.rubric.orchard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.rubric.spring.test.AutoConfigurePostgres;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.postgresql.ds.PGSimpleDataSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.jdbc.DataSourceBuilder;
import org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestContextManager;

/** The developer's own database is played by one in memory, which every setting names and nothing may touch. */
@SpringBootTest(
        properties = {
            "spring.datasource.driver-class-name=org.h2.Driver",
            "spring.datasource.jndi-name=jdbc/orchard",
            "spring.datasource.hikari.jdbc-url=" + OwnDatabaseTest.OWN,
            "spring.datasource.hikari.data-source-class-name=org.h2.jdbcx.JdbcDataSource",
            "spring.datasource.hikari.data-source-properties.url=" + OwnDatabaseTest.OWN,
            "spring.datasource.hikari.data-source-properties.user=developer",
            "spring.datasource.hikari.data-source-properties.sslmode=require",
            "rubric.migrations.enabled=true",
            "rubric.migrations.url=" + OwnDatabaseTest.OWN,
            "rubric.migrations.user=${ORCHARD_OWNER}",
            "spring.liquibase.enabled=true",
            "spring.liquibase.change-log=classpath:liquibase/changes.sql",
            "spring.liquibase.url=" + OwnDatabaseTest.OWN,
            "spring.flyway.enabled=true",
            "spring.flyway.locations=classpath:flyway",
            "spring.flyway.baseline-on-migrate=true",
            "spring.flyway.baseline-version=0",
            "spring.sql.init.mode=always",
            "spring.sql.init.data-locations=classpath:seed.sql",
            "spring.sql.init.username=developer",
            "spring.sql.init.password=theirs"
        })
@AutoConfigurePostgres
class OwnDatabaseTest {
    static final String OWN = "jdbc:h2:mem:own;DB_CLOSE_DELAY=-1";

    @Autowired
    JdbcTemplate jdbc;

    @DynamicPropertySource
    static void late(DynamicPropertyRegistry properties) {
        properties.add("spring.flyway.url", () -> OWN);
        properties.add("spring.datasource.url", () -> OWN);
    }

    @Test
    void everyMigratorWorksInTheEmbeddedDatabase() {
        assertThat(jdbc.queryForList("select tablename from pg_tables where schemaname = 'public'", String.class))
                .contains("trees", "by_flyway", "by_liquibase");
        assertThat(jdbc.queryForList("select name from trees", String.class)).containsExactly("Seeded");
        assertThat(new JdbcTemplate(new DriverManagerDataSource(OWN)).queryForList("show tables"))
                .isEmpty();
    }

    static class Pools {
        @Bean
        HikariDataSource replica() {
            return DataSourceBuilder.create()
                    .type(HikariDataSource.class)
                    .url(OWN)
                    .build();
        }

        @Bean
        DataSource reports() {
            return new DriverManagerDataSource(OWN);
        }

        @Bean
        DataSource plain(@Value("${spring.datasource.url}") String url) {
            return DataSourceBuilder.create()
                    .type(PGSimpleDataSource.class)
                    .url(url)
                    .build();
        }

        @Bean
        DataSource router(HikariDataSource replica) {
            return routerOf(new LazyConnectionDataSourceProxy(replica));
        }
    }

    private static DataSource routerOf(DataSource target) {
        AbstractRoutingDataSource router = new AbstractRoutingDataSource() {
            @Override
            protected Object determineCurrentLookupKey() {
                return "only";
            }
        };
        router.setTargetDataSources(Map.of("only", target));
        return router;
    }

    @ContextConfiguration(classes = Pools.class)
    @AutoConfigurePostgres(except = "reports")
    static class WithPools {}

    @Test
    void eachContextHasADatabaseOnTheOneServerUntilItCloses() {
        TestContext other = new TestContextManager(WithPools.class).getTestContext();
        ApplicationContext context = other.getApplicationContext();
        String name = new JdbcTemplate(context.getBean("replica", DataSource.class))
                .queryForObject("select current_database()", String.class);

        assertThat(name).isNotEqualTo(jdbc.queryForObject("select current_database()", String.class));
        assertThat(context.getBean("reports", DriverManagerDataSource.class).getUrl())
                .isEqualTo(OWN);
        assertThat(databases()).contains(name);

        other.markApplicationContextDirty(null);
        assertThat(databases()).doesNotContain(name);
    }

    private List<String> databases() {
        return jdbc.queryForList("select datname from pg_database", String.class);
    }

    @ContextConfiguration(classes = Pools.class)
    @AutoConfigurePostgres
    static class WithReports {}

    @ContextConfiguration(classes = WithHiddenPool.class)
    @AutoConfigurePostgres
    static class WithHiddenPool {
        @Bean
        DataSource hidden() {
            return routerOf(new LazyConnectionDataSourceProxy(
                    DataSourceBuilder.create().url(OWN).build()));
        }
    }

    @ContextConfiguration(classes = WithService.class)
    @AutoConfigurePostgres
    static class WithService {
        @Bean
        JdbcConnectionDetails compose() {
            return new JdbcConnectionDetails() {
                @Override
                public String getUsername() {
                    return "";
                }

                @Override
                public String getPassword() {
                    return "";
                }

                @Override
                public String getJdbcUrl() {
                    return OWN;
                }
            };
        }
    }

    @Test
    void aConnectionThatCannotBeRedirectedStopsTheStart() {
        List<String> before = databases();
        Map.of(
                        WithReports.class, "@AutoConfigurePostgres(except = \"reports\")",
                        WithHiddenPool.class, "the DataSource bean 'hidden'",
                        WithService.class, "the service connection 'compose'")
                .forEach((test, message) -> assertThatThrownBy(
                                new TestContextManager(test).getTestContext()::getApplicationContext)
                        .rootCause()
                        .hasMessageContaining(message));
        assertThat(databases()).containsExactlyInAnyOrderElementsOf(before);
    }
}
