package dev.rubric.club;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.abort;

import com.zaxxer.hikari.HikariDataSource;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.embedded.EmbeddedDatabase;
import dev.rubric.embedded.EmbeddedDatabaseException;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.Migrations;
import dev.rubric.spring.CurrentTenant;
import dev.rubric.spring.RubricAutoConfiguration;
import dev.rubric.spring.RubricJpaAutoConfiguration;
import jakarta.persistence.EntityManagerFactory;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

/** Read-only transactions on a streaming replica, with tenants and row security. */
class ReplicaTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @schema Team { id: int, org: int, name: string(unique), players: hasMany(Player), @tenant(org, rowSecurity) }
            @schema Player {
                id:      int
                org:     int
                team:    belongsTo(Team)
                address: string(sqlType: "inet")
                @tenant(org, rowSecurity)
            }""");

    private final String password = UUID.randomUUID().toString();

    static class Routing {
        @Bean
        @Primary
        DataSource dataSource(@Qualifier("primary") DataSource primary, @Qualifier("replica") DataSource replica) {
            LazyConnectionDataSourceProxy routing = new LazyConnectionDataSourceProxy(primary);
            routing.setReadOnlyDataSource(replica);
            return routing;
        }
    }

    private static ReplicatedServer start(Path folder) throws IOException {
        try {
            return new ReplicatedServer(folder);
        } catch (EmbeddedDatabaseException unavailable) {
            return abort("No embedded PostgreSQL to replicate: " + unavailable.getMessage());
        }
    }

    private HikariDataSource pool(EmbeddedDatabase server, boolean readOnly) {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(server.url());
        pool.setUsername("club");
        pool.setPassword(password);
        pool.setMaximumPoolSize(3);
        pool.setReadOnly(readOnly);
        return pool;
    }

    @Test
    void readOnlyTransactionsRunOnTheStandby(@TempDir Path folder) throws Exception {
        try (ReplicatedServer servers = start(folder)) {
            assertThat(servers.awaitStreaming())
                    .as("the standby follows the primary")
                    .isTrue();
            new JdbcTemplate(servers.primary.dataSource())
                    .execute("create role club login password '" + password
                            + "'; grant create on schema public to club");
            Path changelog = folder.resolve("changelog");
            Migrations.in(changelog).make("init", SCHEMAS, servers.primary.dataSource());
            new ApplicationContextRunner()
                    .withConfiguration(AutoConfigurations.of(
                            HibernateJpaAutoConfiguration.class,
                            RubricAutoConfiguration.class,
                            RubricJpaAutoConfiguration.class))
                    .withPropertyValues("rubric.migrations.changelog=file:" + changelog)
                    .withBean(Schemas.class, () -> SCHEMAS)
                    .withBean("primary", HikariDataSource.class, () -> pool(servers.primary, false))
                    .withBean("replica", HikariDataSource.class, () -> pool(servers.standby, true))
                    .withBean(CurrentTenant.class, () -> () -> 7)
                    .withUserConfiguration(Routing.class)
                    .run(ReplicaTest::writeThenRead);
        }
    }

    private static void writeThenRead(ApplicationContext context) {
        Records records = context.getBean(Records.class);
        JdbcTemplate jdbc = new JdbcTemplate(context.getBean(DataSource.class));
        TransactionTemplate writing = new TransactionTemplate(context.getBean(PlatformTransactionManager.class));
        TransactionTemplate reading = new TransactionTemplate(context.getBean(PlatformTransactionManager.class));
        reading.setReadOnly(true);
        reading.setIsolationLevel(TransactionDefinition.ISOLATION_REPEATABLE_READ);
        RecordStore teams = records.store("Team");
        RecordStore players = records.store("Player");

        // The unit's first call is on the standby, so the catalog is read there.
        reading.executeWithoutResult(status ->
                assertThat(players.where("address", "10.0.0.1").count()).isZero());
        Object reds = teams.insert(Map.of("name", "Reds")).get("id");
        records.forTenant(8).store("Team").insert(Map.of("name", "Blues"));
        players.insert(IntStream.range(0, 1500)
                .mapToObj(n -> Map.of("teamId", reds, "address", "10.0.0." + n % 2))
                .toList());

        reading.executeWithoutResult(status -> {
            assertThat(jdbc.queryForList("select name from teams", String.class))
                    .containsExactly("Reds");
            assertThat(jdbc.queryForObject("select pg_is_in_recovery()", Boolean.class))
                    .isTrue();
            assertThat(teams.find(reds).orElseThrow().many("players")).hasSize(1500);
            assertThat(teams.includes("players").all().get(0).many("players")).hasSize(1500);
            assertThat(players.where("address", "10.0.0.1").count()).isEqualTo(750);
            assertThat(players.where(Filter.gt("id", 0)).limit(20).all()).hasSize(20);
            assertThat(players.groupBy("team.name").count()).containsExactly(Map.entry("Reds", 1500L));
            assertThatThrownBy(() -> players.where("address", "no address").count())
                    .hasMessageContaining("address FORMAT");
            try (Stream<SchemaRecord> rows = players.stream()) {
                assertThat(rows.count()).isEqualTo(1500);
            }
            assertThat(records.forTenant(8).store("Team").all().get(0).get("name"))
                    .isEqualTo("Blues");
            assertThat(SharedEntityManagerCreator.createSharedEntityManager(context.getBean(EntityManagerFactory.class))
                            .createQuery("select t.name from Team t", String.class)
                            .getResultList())
                    .containsExactly("Reds");
            assertThat(jdbc.queryForList("select name from teams", String.class))
                    .containsExactly("Reds");
        });

        List<Runnable> writes = List.of(
                () -> teams.insert(Map.of("name", "Greens")),
                () -> teams.upsert(List.of(Map.of("name", "Greens")), "name"));
        writes.forEach(write -> assertThatThrownBy(() -> reading.executeWithoutResult(status -> write.run()))
                .hasStackTraceContaining("read-only"));
        writing.executeWithoutResult(status -> {
            assertThat(jdbc.queryForList("select name from teams", String.class))
                    .containsExactly("Reds");
            assertThat(jdbc.queryForObject("select pg_is_in_recovery()", Boolean.class))
                    .isFalse();
        });
        assertThat(teams.count()).isEqualTo(1);
        for (String pool : List.of("primary", "replica")) {
            assertThat(new JdbcTemplate(context.getBean(pool, DataSource.class)).queryForList("select name from teams"))
                    .isEmpty();
        }
    }
}
