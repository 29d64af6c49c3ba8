package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Schemas;
import dev.rubric.liquibase.Migrations;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.sql.PooledConnection;
import org.junit.jupiter.api.Test;
import org.postgresql.ds.PGConnectionPoolDataSource;
import org.postgresql.ds.PGSimpleDataSource;

/** One changelog in several database schemas, and the session that it runs in. */
class TenantSchemasTest extends InProject {
    private static final String ITEMS = "@schema Item { id: int, name: text }";

    private Migrations tenant(String name) {
        return project.migrations.inDatabaseSchema(name);
    }

    @Test
    void handWrittenSqlFindsSharedTypesButNoSharedTable() throws Exception {
        project.deploy(ITEMS).sql("""
                CREATE EXTENSION citext; CREATE TABLE notes AS SELECT 1 AS n; CREATE INDEX by_n ON notes (n)""");
        project.write("own", "DROP INDEX IF EXISTS by_n; CREATE TABLE mails AS SELECT 'a'::citext = 'A' AS same");
        project.write("stray", "DELETE FROM notes");

        assertThatThrownBy(() -> tenant("b").migrate(project.source)).hasMessageContaining("\"b\" has no \"notes\"");

        assertThat(project.rows("SELECT * FROM b.mails")).containsExactly("(t)");
        assertThat(project.rows("SELECT n, to_regclass('by_n') FROM notes")).containsExactly("(1,by_n)");
    }

    @Test
    void theHistoryIsThatOfTheFirstSchemaOnThePath() {
        String unique = ITEMS.replace("text", "text(unique)");
        project.deploy(ITEMS).deploy(unique).sql("CREATE SCHEMA b");
        List<String> before = project.structure();
        PGSimpleDataSource both = new PGSimpleDataSource();
        both.setUrl(project.database.url() + "&currentSchema=b,public");

        assertThat(project.migrations.migrate(both)).hasSize(2);

        assertThat(tenant("b").status(Schemas.parse(unique), project.source).isInStep())
                .isTrue();
        assertThat(project.structure()).containsAll(before);
    }

    @Test
    void aLongStepIsReportedAndHoldsUpNoOtherTenant() throws Exception {
        project.make(ITEMS);
        project.write("slow", "SELECT pg_advisory_xact_lock(1) WHERE current_schema() = 'a'");
        List<String> reports = new CopyOnWriteArrayList<>();
        CompletableFuture<List<String>> slow;
        try (Connection holder = project.source.getConnection();
                Statement statement = holder.createStatement()) {
            statement.execute("SELECT pg_advisory_lock(1)");
            slow = CompletableFuture.supplyAsync(
                    () -> tenant("a").onProgress(reports::add).migrate(project.source));
            Waiting.until(() -> reports.stream()
                    .anyMatch(report -> report.matches(
                            "Applying 0002-slow.xml, changeset 1, in a: running for \\d+ s: SELECT pg_advisory.*")));
            assertThat(tenant("b").migrate(project.source)).hasSize(2);
        }
        assertThat(slow.get()).hasSize(2);
        assertThat(reports.get(reports.size() - 1)).contains("done after");
    }

    @Test
    void aPooledConnectionComesBackAsItWas() throws Exception {
        project.deploy(ITEMS).write("settings", "SET work_mem = '9MB'; SET search_path = ''");
        PGConnectionPoolDataSource pool = new PGConnectionPoolDataSource();
        pool.setUrl(project.database.url() + "&options=-c%20default_transaction_isolation=serializable");
        PooledConnection only = pool.getPooledConnection();
        try {
            String before = sessionState(only);
            tenant("b").migrate(new PGSimpleDataSource() {
                private static final long serialVersionUID = 1;

                @Override
                public Connection getConnection() throws SQLException {
                    return only.getConnection();
                }
            });
            assertThat(sessionState(only)).isEqualTo(before);
        } finally {
            only.close();
        }
    }

    private static String sessionState(PooledConnection pooled) throws SQLException {
        try (Connection connection = pooled.getConnection();
                Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("""
                        SELECT ARRAY(SELECT name || setting FROM pg_settings
                            UNION ALL SELECT relname FROM pg_class WHERE relnamespace = pg_my_temp_schema()
                            UNION ALL SELECT mode FROM pg_locks WHERE pid = pg_backend_pid() AND locktype = 'advisory')""")) {
            row.next();
            return row.getString(1);
        }
    }

    @Test
    void anExtensionThatAFileCreatesServesEveryTenant() {
        String schemas = "@schema Login { id: int, name: string(sqlType: \"citext\", unique) }";
        project.make(schemas);
        for (String tenant : List.of("a", "b")) {
            Migrations theirs = project.migrations.inDatabaseSchema(tenant);
            theirs.migrate(project.source);
            assertThat(theirs.status(Schemas.parse(schemas), project.source).isInStep())
                    .isTrue();
        }
    }
}
