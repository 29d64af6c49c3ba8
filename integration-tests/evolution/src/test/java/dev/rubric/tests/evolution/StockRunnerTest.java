package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Schemas;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Risk;
import dev.rubric.testing.TestDatabase;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import liquibase.Scope;
import liquibase.command.CommandScope;
import liquibase.logging.core.NoOpLogService;
import liquibase.resource.DirectoryResourceAccessor;
import liquibase.ui.LoggerUIService;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The runner beside stock Liquibase: the same changesets, and each other's lock. */
class StockRunnerTest extends InProject {
    private static final String MASTER = "db.changelog-master.xml";
    private static final String TRACE = "SELECT what FROM public.trace ORDER BY n";
    private static final String HISTORY = "SELECT id, filename, exectype, md5sum, contexts, labels"
            + " FROM public.databasechangelog ORDER BY orderexecuted";
    private static final String HOLD_LOCK =
            "UPDATE databasechangeloglock SET locked = true, lockgranted = now() - interval '1 hour', lockedby = 'ci'";

    private static String changeSet(String id, String attributes, String precondition) {
        return """
                <changeSet id="%1$s" author="app" %2$s>%3$s
                    <sql>INSERT INTO trace (what) VALUES ('%1$s ${place} ' || current_schema())</sql>
                    <rollback>DELETE FROM trace WHERE what LIKE '%1$s %%'</rollback>
                </changeSet>""".formatted(id, attributes, precondition);
    }

    private static String changeSet(String id, String attributes) {
        return changeSet(id, attributes, "");
    }

    private static String unmet(String onFail) {
        return "<preConditions onFail='" + onFail + "'><tableExists tableName='absent'/></preConditions>";
    }

    private void write(String file, String... parts) throws IOException {
        Files.createDirectories(project.folder);
        Files.writeString(project.folder.resolve(file), """
                <databaseChangeLog xmlns="http://www.liquibase.org/xml/ns/dbchangelog"
                    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
                    xsi:schemaLocation="http://www.liquibase.org/xml/ns/dbchangelog
                        http://www.liquibase.org/xml/ns/dbchangelog/dbchangelog-4.20.xsd">
                %s</databaseChangeLog>""".formatted(String.join("\n", parts)));
    }

    private void writeMaster(String... parts) throws IOException {
        write(
                MASTER,
                "<property name='place' value='lab' context='test'/>",
                "<property name='place' value='queue' labels='slow'/>",
                "<property name='place' value='field'/>",
                "<changeSet id='trace' author='app'><sql>CREATE TABLE trace (n serial, what text)</sql></changeSet>",
                String.join("\n", parts));
    }

    private void updateWithStock(TestDatabase database, String contexts, String labels) throws Exception {
        Map<String, Object> quiet = Map.of(
                Scope.Attr.resourceAccessor.name(),
                new DirectoryResourceAccessor(project.folder),
                Scope.Attr.ui.name(),
                new LoggerUIService(),
                Scope.Attr.logService.name(),
                new NoOpLogService(),
                "liquibase.analytics.enabled",
                false);
        Scope.child(quiet, () -> {
            new CommandScope("update")
                    .addArgumentValue("url", database.url())
                    .addArgumentValue("changelogFile", MASTER)
                    .addArgumentValue("contextFilter", contexts)
                    .addArgumentValue("labelFilter", labels)
                    .addArgumentValue("showSummary", "OFF")
                    .setOutput(OutputStream.nullOutputStream())
                    .execute();
        });
    }

    @ParameterizedTest
    @CsvSource({"'', ''", "prod, ''", "'test,eu', !slow", "prod, v2 and slow"})
    void itRunsWhatStockLiquibaseRuns(String contexts, String labels) throws Exception {
        for (String file : List.of("tests", "slow", "ignored")) {
            write(file + ".xml", changeSet(file, ""), changeSet(file + "-eu", "context='eu'"));
        }
        try (TestDatabase stock = TestDatabase.create()) {
            for (String edition : List.of("first", "second")) {
                writeMaster(
                        changeSet("last", "runOrder='last'"),
                        "<changeSet id='move' author='app'><sql>CREATE SCHEMA b; SET search_path = b</sql></changeSet>",
                        changeSet("test", "context='test'"),
                        changeSet("required", "context='@test'"),
                        changeSet("negated", "contextFilter='!test and !eu'"),
                        changeSet("labelled", "labels='v2,slow'"),
                        changeSet("oracle", "dbms='oracle'"),
                        changeSet("ignore", "ignore='true'"),
                        changeSet("always", "runAlways='true'"),
                        changeSet("changed", "runOnChange='true'").replace("${place}", edition),
                        changeSet("marked", "", unmet("MARK_RAN")),
                        changeSet("skipped", "", unmet("CONTINUE")),
                        changeSet("warned", "", unmet("WARN")),
                        changeSet("failing", "failOnError='false'").replace("INTO trace", "INTO absent"),
                        "<include file='tests.xml' context='test'/>",
                        "<include file='slow.xml' labels='slow'/>",
                        "<include file='ignored.xml' ignore='true'/>");
                updateWithStock(stock, contexts, labels);
                project.migrations.contexts(contexts).labels(labels).migrate(project.source);

                assertThat(project.database.rows(TRACE)).isNotEmpty().isEqualTo(stock.rows(TRACE));
                assertThat(project.database.rows(HISTORY)).isEqualTo(stock.rows(HISTORY));
            }
        }
    }

    @Test
    void statusRollbackRepairAndMakeLeaveOtherContextsAlone() throws IOException {
        Schemas none = Schemas.parse("");
        Migrations production = project.migrations.contexts("prod");
        write("live.xml", changeSet("live", "").replace("${place}", "field"));
        write("tests.xml", changeSet("test", "context='test'").replace("${place}", "lab"));
        writeMaster("<include file='live.xml'/><include file='tests.xml'/>");
        production.migrate(project.source);
        assertThat(production.status(none, project.source).isInStep()).isTrue();
        assertThat(project.migrate()).containsExactly("tests.xml");

        write("tests.xml", changeSet("test", "context='test'").replace("INTO trace", "INTO absent"));
        assertThat(production.repair(project.source)).isEmpty();
        assertThat(production.rollback(project.source, Risk.DESTRUCTIVE)).contains("live.xml");
        try (TestDatabase scratch = TestDatabase.create()) {
            assertThat(production.make("tags", Schemas.parse("@schema Tag { id: int }"), scratch.dataSource()))
                    .isPresent();
        }
    }

    @Test
    void itWaitsForALiquibaseWhoseSessionIsIdleAndFollowsOneThatIsGone() throws Exception {
        writeMaster();
        project.migrate();
        writeMaster(changeSet("next", ""));
        List<String> waits = new CopyOnWriteArrayList<>();
        CompletableFuture<List<String>> migration;
        try (Connection liquibase = project.source.getConnection();
                Statement statement = liquibase.createStatement()) {
            statement.execute(HOLD_LOCK);
            migration = CompletableFuture.supplyAsync(
                    () -> project.migrations.onWait(waits::add).migrate(project.source));
            // No other session may be active meanwhile, or that alone could be what it waits for.
            assertThatThrownBy(() -> migration.get(12, TimeUnit.SECONDS)).isInstanceOf(TimeoutException.class);
            assertThat(waits).containsExactly("Waiting for Liquibase's lock, held by ci");
            assertThat(project.rows(TRACE)).isEmpty();
        }
        assertThat(migration.get()).containsExactly(MASTER);
    }
}
