package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.liquibase.MigrationException;
import java.sql.Connection;
import java.sql.Statement;
import java.util.concurrent.CompletableFuture;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.postgresql.ds.PGSimpleDataSource;

/** The search path, the isolation level and row security change nothing. */
class SessionSettingsTest extends InProject {

    private static final String ITEM = "@schema Item { id: int, x: %s }";

    private DataSource withOptions(String options) {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl(project.database.url());
        source.setOptions(options);
        return source;
    }

    @Test
    void aNamesakeFurtherAlongTheSearchPathIsNeverTouched() {
        project.deploy(ITEM.formatted("int"))
                .deploy(ITEM.formatted("int, @index(x)"))
                .sql("CREATE SCHEMA b");
        DataSource tenant = withOptions("-c search_path=b,public");
        String indexes = "SELECT schemaname, count(*) FROM pg_indexes WHERE tablename = 'items' GROUP BY 1 ORDER BY 1";
        project.migrations.migrate(tenant);
        assertThat(project.rows(indexes)).containsExactly("(b,2)", "(public,2)");

        project.sql("DROP TABLE b.items");
        assertThat(refusal(() -> project.migrations.rollback(tenant))).hasMessageContaining("b has no table items");
        project.make(ITEM.formatted("int"));
        assertThat(refusal(() -> project.migrations.migrate(tenant))).hasMessageContaining("b has no table items");
        assertThat(project.rows(indexes)).containsExactly("(public,2)");
    }

    @Test
    void aRowThatIsCommittedDuringTheWaitIsCheckedUnderRepeatableRead() throws Exception {
        project.deploy(ITEM.formatted("money")).makeAnyway(ITEM.formatted("int"));
        DataSource strict = withOptions("-c default_transaction_isolation=repeatable\\ read");
        try (Connection writer = project.source.getConnection();
                Statement statement = writer.createStatement()) {
            writer.setAutoCommit(false);
            statement.execute("INSERT INTO items VALUES (1, 2.5)");
            CompletableFuture<MigrationException> migration =
                    CompletableFuture.supplyAsync(() -> refusal(() -> project.migrations.migrate(strict)));
            Waiting.until(() -> !project.rows("SELECT FROM pg_locks WHERE NOT granted AND relation = 'items'::regclass")
                    .isEmpty());
            writer.commit();
            assertThat(migration.get()).hasMessageContaining("items.x: 1 row");
        }
        project.sql("DELETE FROM items").migrations.migrate(strict);
        assertThat(project.migrations.rollback(strict)).contains("0002-step.xml");
    }

    @Test
    void anOwnerFromWhomRowsAreHiddenIsStopped() {
        String shape = "@shape Box { a: int%s }\n" + ITEM.formatted("Box");
        project.deploy(shape.formatted(", b: int")).makeAnyway(shape.formatted(""));
        project.database.createOrdinaryRole();
        String role = project.database.ordinaryRole();
        project.sql("""
                INSERT INTO items VALUES (1, '{"a": 1, "b": 2}');
                GRANT CREATE ON SCHEMA public TO %1$s;
                ALTER TABLE items OWNER TO %1$s, ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY""".formatted(role));
        DataSource owner = withOptions("-c role=" + role);
        assertThat(project.migrations
                        .plan(Schemas.parse(shape.formatted("")), owner)
                        .toString())
                .contains("blocked", "row security hides rows of items");
        assertThat(refusal(() -> project.migrations.migrate(owner)))
                .hasMessageContainingAll("row security", "changed nothing");
    }
}
