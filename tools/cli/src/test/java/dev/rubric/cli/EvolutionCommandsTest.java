package dev.rubric.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvolutionCommandsTest {
    private final TestDatabase database = TestDatabase.create();
    private final TestDatabase scratch = TestDatabase.create();
    private Path directory;
    private Shell shell;

    @BeforeEach
    void start(@TempDir Path folder) {
        directory = folder;
        shell = new Shell(folder).using(database);
    }

    @AfterEach
    void dropDatabases() {
        database.close();
        scratch.close();
    }

    private void declare(String fields) {
        shell.write("schemas/item.schema", "@schema Item { id: int, " + fields + " }");
    }

    private void migrateWithOneRow() {
        declare("note: string(max: 20)");
        shell.ok("make", "first", "--scratch-db", scratch.url());
        assertThat(shell.ok("migrate")).isEqualTo("Applied 0001-first.xml\n");
        database.execute("insert into items (note) values ('kept whole')");
    }

    @Test
    void sqlCreatesWhatPlanWouldAndThenNothingIsPlanned() {
        declare("note: string");
        assertThat(shell.ok("plan", "--sql")).contains("CREATE TABLE", "items");
        assertThat(database.value("select to_regclass('items')")).isNull();

        database.execute(shell.ok("sql"));

        assertThat(shell.ok("plan", "--json")).isEqualTo("{\"steps\":[]}\n");
    }

    @Test
    void sqlPrintsTheStatementsForCitus() {
        declare("org: int, @tenant(org)");
        assertThat(shell.ok("sql", "--citus")).contains("create_distributed_table('\"items\"', 'org'");
        assertThat(shell.run("sql", "Item", "--citus").err()).contains("leave out Item");

        declare("org: int, code: string(unique, acrossTenants), @tenant(org)");
        assertThat(shell.run("sql", "--citus").err()).contains("Item.code is unique acrossTenants");
    }

    @Test
    void eachRiskNeedsItsOwnFlag() {
        migrateWithOneRow();

        declare("note: string(max: 3)");
        assertThat(shell.ok("plan", "--json")).contains("\"class\":\"lossy\"", "\"rows\":1", "\"keys\":[\"1\"]");
        Shell.Result lossy = shell.run("make", "cut", "--allow-destructive", "--scratch-db", scratch.url());
        assertThat(lossy.status()).isOne();
        assertThat(lossy.err()).contains("--allow-lossy");

        declare("size: int");
        Shell.Result destructive = shell.run("make", "drop", "--allow-lossy", "--scratch-db", scratch.url());
        assertThat(destructive.status()).isOne();
        assertThat(destructive.err()).contains("--allow-destructive");
        assertThat(shell.ok("make", "drop", "--allow-destructive", "--scratch-db", scratch.url()))
                .contains("0002-drop.xml");
    }

    @Test
    void aRollbackThatDiscardsRowsNeedsItsFlagAndLeavesTheFilePending() {
        migrateWithOneRow();

        assertThat(shell.run("rollback").status()).isOne();
        assertThat(database.value("select note from items")).isEqualTo("kept whole");
        assertThat(shell.ok("rollback", "--allow-destructive")).isEqualTo("Rolled back 0001-first.xml\n");

        Shell.Result status = shell.run("status", "--json");
        assertThat(status.status()).isOne();
        assertThat(status.out()).contains("\"pending\":[\"0001-first.xml\"]");
    }

    @Test
    void anEditedFileFailsStatusUntilItIsRepaired() throws IOException {
        migrateWithOneRow();
        Path file = directory.resolve("db/changelog/0001-first.xml");
        Files.writeString(file, Files.readString(file).replace("CREATE TABLE", "CREATE TABLE IF NOT EXISTS"));

        Shell.Result status = shell.run("status", "--json");
        assertThat(status.status()).isOne();
        assertThat(status.out()).contains("\"edited\":[\"0001-first.xml\"]");

        assertThat(shell.ok("repair")).isEqualTo("Repaired 0001-first.xml\n");
        assertThat(shell.ok("status", "--json")).contains("\"inStep\":true");
    }

    @Test
    void anExistingDatabaseIsAdoptedAsItIs() {
        database.execute("create table parts (no serial primary key, weight smallint)");
        database.execute("insert into parts (weight) values (7)");

        shell.write("schemas/all.schema", shell.ok("introspect"));
        shell.ok("make", "adopt", "--scratch-db", scratch.url());

        assertThat(shell.ok("baseline", "--json")).isEqualTo("{\"marked\":[\"0001-adopt.xml\"]}\n");
        assertThat(shell.ok("status", "--json")).contains("\"inStep\":true");
        assertThat(shell.ok("export", "Part", "--json")).isEqualTo("{\"no\":1,\"weight\":7}\n");
    }

    @Test
    void squashLeavesAMigratedDatabaseInStep() {
        migrateWithOneRow();
        declare("note: string(max: 20), more: int");
        shell.ok("make", "second", "--scratch-db", scratch.url());

        assertThat(shell.ok("squash", "all", "--scratch-db", scratch.url())).contains("0003-all.xml");
        assertThat(shell.ok("migrate")).contains("0002-second.xml");
        shell.ok("status");
    }

    @Test
    void flywayExportsOnceAndChecksScriptsAndDatabase() throws IOException {
        declare("note: string");
        shell.ok("make", "first", "--scratch-db", scratch.url());
        assertThat(shell.run("flyway", "--check", "--json").out())
                .startsWith("{\"missing\":[\"0001-first.xml\"],\"steps\":[{");

        assertThat(shell.ok("flyway")).contains("__rubric_0001_first.sql");
        assertThat(shell.ok("flyway", "--json")).isEqualTo("{\"written\":[]}\n");
        try (Stream<Path> scripts = Files.list(directory.resolve("db/migration"))) {
            for (Path script : scripts.filter(file -> file.toString().endsWith(".sql"))
                    .sorted()
                    .toList()) {
                database.execute(Files.readString(script));
            }
        }
        assertThat(shell.ok("flyway", "--check")).contains("matches the schemas");
    }
}
