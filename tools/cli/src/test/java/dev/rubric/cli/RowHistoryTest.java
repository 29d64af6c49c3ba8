package dev.rubric.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.testing.TestDatabase;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RowHistoryTest {
    private static final String SCHEMAS = """
            @schema Land { id: int, name: string }
            @schema Invoice {
                id: int, total: money, pin: string(required) | {hidden: true}, land: belongsTo(Land)
                lines: hasMany(Line, owned)
                @check("A pin is needed", pin, pin != "")
                @authors, @history
            }
            @schema Line { id: int, invoice: belongsTo(Invoice, required), text: string, @authors, @history }
            @schema Seat { hall: string, place: int(strict), guest: string, @primary(hall, place), @history }
            @schema Note { id: int, org: int, text: string, pin: string | {hidden: true}, @tenant(org, rowSecurity), @history }
            """;
    private static TestDatabase database;
    private static Shell shell;
    private static Path directory;

    @BeforeAll
    static void create(@TempDir Path folder) {
        directory = folder;
        database = TestDatabase.create();
        shell = new Shell(folder).using(database).write("schemas/all.schema", SCHEMAS);
        database.execute(shell.ok("sql"));
    }

    @AfterAll
    static void drop() {
        database.close();
    }

    private static String now() {
        return String.valueOf(database.value("select clock_timestamp()::text"));
    }

    private static void assertWrong(Shell.Result result, String... words) {
        assertThat(result.status()).as("%s", result).isEqualTo(2);
        assertThat(result.err()).contains(words);
        assertThat(result.out()).isEmpty();
    }

    @Test
    void anImportNamesItsActorAndHistoryShowsIt() {
        shell.write("new.csv", "id,total,pin,createdBy\n1,10,secret,eve\n").write("more.csv", "id,total\n1,12\n");
        shell.ok("import", "Invoice", "new.csv", "--actor", "ada", "--reason", "it's ticket 12");
        shell.ok("import", "Invoice", "more.csv", "--update", "--actor", "dry", "--dry-run");
        shell.ok("import", "Invoice", "more.csv", "--update", "--actor", "bob");
        assertThat(database.rows("select created_by, updated_by from invoices where id = 1"))
                .containsExactly(List.of("ada", "bob"));
        database.execute("delete from invoices where id = 1");

        List<String> lines =
                shell.ok("history", "Invoice", "1", "--json").lines().toList();
        assertThat(lines).hasSize(3).noneMatch(line -> line.contains("pin"));
        assertThat(lines.get(0))
                .matches("\\{\"operation\":\"insert\",\"at\":\"[-\\dT:.]+Z\",\"actor\":\"ada\","
                        + "\"reason\":\"it's ticket 12\",\"data\":\\{\"id\":1,\"total\":10.*}}");
        assertThat(lines.get(1)).contains("\"update\"", "\"actor\":\"bob\",\"reason\":null", "\"total\":12");
        assertThat(lines.get(2)).contains("\"delete\"", "\"actor\":\"" + database.value("select user::text"));
        assertThat(shell.ok("history", "Invoice", "1"))
                .containsPattern("operation +at +actor +reason +field +before +after")
                .containsPattern("update +\\S+ +bob +total +10.0000 +12.0000")
                .containsPattern(" +updatedBy +ada +bob")
                .contains("\ndelete");
    }

    @Test
    void anExportOfThePastHasItsChildrenAndNoHiddenField() {
        shell.write("tree.jsonl", "{\"id\":2,\"total\":5,\"pin\":\"secret\",\"lines\":[{\"text\":\"then\"}]}\n");
        shell.ok("import", "Invoice", "tree.jsonl", "--actor", "cy");
        String then = now();
        database.execute("update invoices set total = 6 where id = 2; update lines set text = 'now'");

        assertThat(shell.ok("export", "Invoice", "--as-of", then, "--include", "lines"))
                .contains("\"total\":5", "\"text\":\"then\",\"createdBy\":\"cy\"")
                .doesNotContain("pin", "now");
        Shell.Result past = shell.run("export", "Invoice", "--as-of", then);
        assertThat(past.out()).startsWith("id,total,landId,createdBy,updatedBy").contains("2,5.0000,,cy,cy");
        assertThat(past.err()).contains("lacks pin", "--as-stored", "name its own actor in `createdBy`");
        assertThat(shell.ok("export", "Invoice", "--as-of", "2001-01-01T00:00", "--json"))
                .isEmpty();

        shell.write("past.csv", past.out()).ok("import", "Invoice", "past.csv", "--update");
        assertThat(database.value("select total || pin from invoices where id = 2"))
                .isEqualTo("5.0000secret");
    }

    @Test
    void aCompositeKeyIsGivenInOrder() {
        database.execute("insert into seats values ('a', 1, 'Ada'), ('a', 2, 'Bob'), ('a,b', 1, E'Cy\\n')");
        assertThat(List.of(
                        shell.ok("history", "Seat", "a", "1"),
                        shell.ok("history", "Seat", "a,1"),
                        shell.ok("history", "Seat", "[\"a\",1]")))
                .allSatisfy(out -> assertThat(out).contains("Ada").doesNotContain("Bob", "Cy"));
        assertThat(shell.ok("history", "Seat", "a,b", "1")).contains("\"Cy\\n\"");
        assertWrong(shell.run("history", "Seat", "a"), "hall, place");
        assertWrong(shell.run("history", "Seat", "1", "a"), "place", "int");
    }

    @Test
    void aTenantSeesItsOwnPast() {
        database.execute("insert into notes (org, id, text) values (7, 1, 'seven'), (8, 1, 'eight'), (8, 2, 'alone')");
        Shell ordinary = new Shell(directory).with("RUBRIC_DB_URL", database.createOrdinaryRole());
        for (Shell each : List.of(shell, ordinary)) {
            assertThat(each.ok("history", "Note", "1", "--tenant", "7"))
                    .contains("seven")
                    .doesNotContain("eight");
            assertThat(each.ok("export", "Note", "--as-of", now(), "--tenant", "7", "--blank-tenant", "--json"))
                    .contains("seven", "\"org\":null")
                    .doesNotContain("eight", "pin");
        }
        assertThat(shell.ok("history", "Note", "2", "--all-tenants")).contains("alone");
        assertWrong(shell.run("history", "Note", "1"), "--tenant VALUE");
        assertWrong(shell.run("history", "Note", "1", "--all-tenants"), "several tenants", "--tenant VALUE");
    }

    @Test
    void whatCannotBeAnsweredIsRefusedWithItsCause() {
        assertWrong(shell.run("history", "Land", "1"), "Land", "@history");
        assertWrong(shell.run("history", "Invoice"), "KEY");
        assertWrong(shell.run("history", "Invoice", "1", "2"), "one value");
        assertWrong(shell.run("export", "Land", "--as-of", now()), "Land", "@history");
        assertWrong(shell.run("export", "Invoice", "--as-of", now(), "--include", "land"), "Land", "@history");
        assertWrong(shell.run("export", "Invoice", "--as-of", "2026-03-31"), "a date and a time");
        shell.write("land.csv", "id\n1\n");
        assertWrong(shell.run("import", "Land", "land.csv", "--actor", ""), "--actor is empty");
        assertThat(shell.run("import", "Land", "land.csv", "--actor", "ada", "--reason", "why")
                        .err())
                .contains("do not keep --actor", "do not keep --reason");

        Shell.Result none = shell.run("history", "Invoice", "-9", "--json");
        assertThat(none.status()).isZero();
        assertThat(none.out()).isEmpty();
        assertThat(none.err()).contains("Invoice -9 has no history");
    }
}
