package dev.rubric.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The options that say where a command works, and which changesets count. */
class TenantCommandsTest {
    private static final String ODD = "Ann's \"Shop\", 100%";

    private final TestDatabase database = TestDatabase.create();
    private Path directory;
    private Shell shell;

    @BeforeEach
    void makeFirstFile(@TempDir Path folder) {
        directory = folder;
        shell = new Shell(folder).using(database);
        shell.write("schemas/all.schema", "@schema Item { id: int, name: text }\n@schema Tag { id: int }");
        shell.write("items.csv", "id,name\n1,theirs\n");
        shell.ok("make", "first", "--scratch-db", database.url(), "--db-schema", ODD);
    }

    @AfterEach
    void dropDatabase() {
        database.close();
    }

    private static String[] in(String schema, String... command) {
        return Stream.concat(Stream.of(command), Stream.of("--db-schema", schema))
                .toArray(String[]::new);
    }

    @Test
    void everyCommandWorksInTheGivenSchemaAndNoOther() {
        shell.ok("migrate");
        database.execute("insert into items values (1, 'public')");
        assertThat(shell.run(in(ODD, "export", "Item")).err()).contains("has no schema");
        assertThat(shell.run(in(ODD, "status")).status()).isEqualTo(2);

        assertThat(shell.ok(in(ODD, "migrate"))).isEqualTo("Applied 0001-first.xml\n");
        shell.ok(in(ODD, "import", "Item", "items.csv"));
        assertThat(shell.ok(in(ODD, "export", "Item"))).contains("theirs");
        assertThat(shell.ok(in(ODD, "query", "select i.name from Item i"))).contains("theirs");
        assertThat(shell.ok(in(ODD, "validate", "Item", "--json"))).contains("theirs");
        assertThat(shell.ok(in(ODD, "introspect"))).startsWith("@schema Item {").doesNotContain("public");
        shell.ok(in(ODD, "status"));
        shell.ok(in(ODD, "rollback", "--allow-destructive"));

        for (List<String> command : List.of(
                List.of("import", "Item", "items.csv"),
                List.of("export", "Item"),
                List.of("validate", "Item"),
                List.of("query", "from Item"))) {
            Shell.Result result = shell.run(in(ODD, command.toArray(String[]::new)));
            assertThat(result.status()).as("%s", result).isEqualTo(3);
            assertThat(result.err()).contains("has no table \"items\"");
        }
        assertThat(shell.ok("export", "Item", "--json")).isEqualTo("{\"id\":1,\"name\":\"public\"}\n");
        shell.ok("status");
    }

    @Test
    void aTenantThatFailsIsBehindAndTheRestAreServed() {
        database.execute("create schema a; create schema b; create table a.items (id int)");

        Shell.Result migrated = shell.run("--db-schema", "a", "migrate", "--db-schema", "b");
        assertThat(migrated.status()).isEqualTo(3);
        assertThat(migrated.out()).endsWith("b:\n  Applied 0001-first.xml\nBehind: a\n");
        assertThat(migrated.err()).contains("error: a: 0001-first.xml stopped");

        database.execute("drop table a.items");
        Shell.Result status = shell.run(in("b", in("a", "status", "--json")));
        assertThat(status.status()).isOne();
        assertThat(status.out()).startsWith("{\"behind\":[\"a\"],").contains("{\"schema\":\"b\",\"inStep\":true");

        shell.ok(in("b", in("a", "migrate")));
        assertThat(shell.ok(in("b", in("a", "status")))).endsWith("No database schema is behind.\n");
        assertThat(shell.run(in("b", in("a", "rollback"))).status()).isEqualTo(2);
    }

    @Test
    void contextsAndLabelsChooseTheChangesets() throws IOException {
        shell.ok("make", "samples", "--empty");
        Path file = directory.resolve("db/changelog/0002-samples.xml");
        Files.writeString(
                file,
                Files.readString(file)
                        .replace("<changeSet ", "<changeSet context=\"test\" labels=\"slow\" ")
                        .replace("<sql></sql>", "<sql>insert into tags values (1)</sql>"));

        assertThat(shell.ok("migrate", "--contexts", "prod")).isEqualTo("Applied 0001-first.xml\n");
        shell.ok("status", "--labels", "!slow");
        assertThat(shell.run("status", "--labels", "(slow").status()).isEqualTo(2);
        assertThat(shell.ok("migrate", "--contexts", "test")).isEqualTo("Applied 0002-samples.xml\n");
    }

    @Test
    void sqlPrintsOneSchemaByName() {
        assertThat(shell.ok("sql", "Tag")).contains("tags").doesNotContain("items");
        assertThat(shell.run("sql", "Tga").status()).isEqualTo(2);
    }
}
