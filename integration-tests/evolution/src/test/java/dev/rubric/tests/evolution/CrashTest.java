package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import java.sql.Connection;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Migrations that are killed, and migrations that race. */
class CrashTest extends InProject {

    private static final String FIRST = "@schema Item { id: int, name: text, price: int }";
    private static final String SECOND = """
            @schema Tag { id: int }
            @schema Item { id: int, title: text(required, unique, was: "name"), tag: belongsTo(Tag) }""";

    /** The server stalls once, at the end of the first statement that matches, for as long as the test holds a lock. */
    private static final String STALL = """
            CREATE FUNCTION stall() RETURNS void LANGUAGE plpgsql AS $$ BEGIN
                IF current_query() ~ '%s' THEN
                    PERFORM set_config('lock_timeout', '0', true), pg_advisory_xact_lock_shared(1);
                END IF;
            END $$;
            CREATE FUNCTION on_ddl() RETURNS event_trigger LANGUAGE plpgsql AS 'BEGIN PERFORM stall(); END';
            CREATE FUNCTION on_row() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM stall(); RETURN NEW; END';
            CREATE EVENT TRIGGER stall ON ddl_command_end EXECUTE FUNCTION on_ddl();
            CREATE TRIGGER stall BEFORE INSERT ON databasechangelog FOR EACH ROW EXECUTE FUNCTION on_row()""";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "RENAME COLUMN",
                "INSERT INTO .*create table tags",
                "CREATE UNIQUE INDEX CONCURRENTLY",
                "INSERT INTO .*unique",
                "SET NOT NULL",
                "DROP COLUMN"
            })
    void afterAKillTheNextRunFinishes(String statement) throws Exception {
        project.deploy(FIRST).sql("INSERT INTO items SELECT n, 'item ' || n FROM generate_series(1, 100) AS n");
        project.sql(STALL.formatted(statement)).makeAnyway(SECOND);
        killAt("SELECT pg_advisory_lock(1)");

        assertThat(project.migrate()).containsExactly("0002-step.xml");
        assertThat(project.migrations
                        .status(Schemas.parse(SECOND), project.source)
                        .isInStep())
                .isTrue();
        assertThat(project.rows("SELECT FROM items WHERE title = 'item ' || id"))
                .hasSize(100);
    }

    @Test
    void anIndexThatWasLeftHalfBuiltIsBuiltAgain() throws Exception {
        String indexed = FIRST.replace(" }", ", @index(price) }");
        project.deploy(FIRST).make(indexed);
        killAt("INSERT INTO items DEFAULT VALUES");
        assertThat(project.rows("SELECT FROM pg_index WHERE NOT indisvalid")).hasSize(1);

        project.deploy(indexed);
        assertThat(project.rows("SELECT FROM pg_index WHERE NOT indisvalid")).isEmpty();
    }

    /** Kills a migration, and its server process, while it waits for the transaction that ran this statement. */
    private void killAt(String blocker) throws Exception {
        String waiting = "FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
        try (Connection holder = project.source.getConnection();
                Statement statement = holder.createStatement()) {
            holder.setAutoCommit(!blocker.startsWith("INSERT"));
            statement.execute(blocker);
            Process migration = Jvm.migrating(project);
            try {
                Waiting.until(() -> !project.rows("SELECT pid " + waiting).isEmpty());
            } finally {
                migration.destroyForcibly().waitFor();
            }
            project.sql("SELECT pg_terminate_backend(pid) " + waiting);
            Waiting.until(() -> project.rows("SELECT pid " + waiting).isEmpty());
        }
    }

    @Test
    void ofSeveralOnAnEmptyDatabaseOneWorksAndTheRestWait() throws Exception {
        project.make(FIRST);
        project.makeAnyway(SECOND);
        int nodes = 6;
        CyclicBarrier start = new CyclicBarrier(nodes);
        Callable<List<String>> node = () -> {
            start.await();
            return project.migrations.onWait(message -> {}).migrate(project.source);
        };
        ExecutorService threads = Executors.newFixedThreadPool(nodes);
        List<String> applied = new ArrayList<>();
        for (Future<List<String>> result : threads.invokeAll(Collections.nCopies(nodes, node))) {
            applied.addAll(result.get());
        }
        threads.shutdown();

        assertThat(applied).containsExactly("0001-step.xml", "0002-step.xml");
        assertThat(project.plan(SECOND).steps()).isEmpty();
    }
}
