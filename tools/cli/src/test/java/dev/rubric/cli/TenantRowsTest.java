package dev.rubric.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.testing.TestDatabase;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The test's own role bypasses row security, so what it sees is the work of the command alone. */
class TenantRowsTest {
    private static final String SCHEMAS = """
            @schema Land { id: int, customers: hasMany(Customer) }
            @schema Customer {
                id: int, org: int, email: email(required, unique), name: string, land: belongsTo(Land)
                notes: hasMany(Note, owned), tags: hasMany(Tag, through: CustomerTag, owned)
                @tenant(org, rowSecurity)
            }
            @schema Note { id: int, org: int, customer: belongsTo(Customer, required), text: string, @tenant(org, rowSecurity) }
            @schema Tag { id: int, org: int, name: string, @tenant(org, rowSecurity) }
            @schema CustomerTag { id: int, org: int, customer: belongsTo(Customer), tag: belongsTo(Tag), @tenant(org, rowSecurity) }
            """;
    private static TestDatabase database;
    private static String ordinaryUrl;
    private static Shell admin;
    private static Shell ordinary;

    @BeforeAll
    static void create(@TempDir Path folder) {
        database = TestDatabase.create();
        admin = new Shell(folder).using(database).write("schemas/all.schema", SCHEMAS);
        database.execute(admin.ok("sql"));
        ordinaryUrl = database.createOrdinaryRole();
        ordinary = new Shell(folder).with("RUBRIC_DB_URL", ordinaryUrl);
        database.execute("grant usage, update on all sequences in schema public to " + database.ordinaryRole());
    }

    @BeforeEach
    void twoTenantsHoldTheSameKeys() {
        database.execute("""
                delete from customer_tags; delete from tags; delete from notes; delete from customers; delete from lands;
                insert into lands values (1);
                insert into customers (org, id, email, name, land_id)
                    values (7, 100, 'ada@example.com', 'seven', 1), (8, 100, 'ada@example.com', 'eight', 1);
                insert into notes (org, id, customer_id, text) values (7, 100, 100, 'seven note'), (8, 100, 100, 'eight note');
                insert into tags (org, id) values (7, 100), (7, 101), (8, 100), (8, 101);
                insert into customer_tags (org, id, customer_id, tag_id) values (7, 100, 100, 100), (8, 100, 100, 101)""");
    }

    @AfterAll
    static void drop() {
        database.close();
    }

    private static void assertFails(Shell.Result result, int status, String... words) {
        assertThat(result.status()).as("%s", result).isEqualTo(status);
        assertThat(result.err() + result.out()).contains(words).doesNotContain("seven", "eight");
    }

    @Test
    void aMissingOrWrongTenantIsAWrongCall(@TempDir Path other) {
        admin.write("one.csv", "email\nbob@example.com\n");
        for (String[] call : List.of(
                new String[] {"export", "Customer"},
                new String[] {"export", "Land", "--include", "customers"},
                new String[] {"validate", "Customer"},
                new String[] {"import", "Customer", "one.csv"},
                new String[] {"query", "from Customer"})) {
            assertFails(admin.run(call), 2, "--tenant VALUE", "--all-tenants");
        }
        assertFails(admin.run("export", "Customer", "--tenant", "7' or true"), 2, "--tenant is invalid");
        assertFails(admin.run("export", "Customer", "--tenant", ""), 2, "--tenant is empty");
        assertFails(admin.run("export", "Customer", "--tenant", "7", "--all-tenants"), 2, "not both");
        assertFails(admin.run("export", "Customer", "--all-tenants", "--blank-tenant"), 2, "--tenant VALUE");
        assertFails(admin.run("validate", "Customer", "one.csv", "--tenant", "7"), 2, "--dry-run");
        Shell plain = new Shell(other).using(database).write("schemas/all.schema", "@schema Land { id: int }");
        assertFails(plain.run("export", "Land", "--tenant", "7"), 2, "--db-schema");
        assertThat(ordinary.ok("export", "Land")).containsIgnoringNewLines("id1");
    }

    @Test
    void aTenantReadsItsOwnRows() {
        for (Shell shell : List.of(admin, ordinary)) {
            assertThat(shell.ok("export", "Customer", "--tenant", "7"))
                    .contains("seven")
                    .doesNotContain("eight");
            assertThat(shell.ok("export", "Land", "--tenant", "8", "--include", "customers.notes,customers.tags"))
                    .containsOnlyOnce("eight note")
                    .contains("[101]")
                    .doesNotContain("seven");
            assertThat(shell.ok("validate", "Customer", "--tenant", "7")).contains("1 row: 1 valid");
        }
    }

    @Test
    void aQueryKeepsToItsTenant() {
        String jpql = "select n.text as text from Customer c join c.notes n";
        for (Shell shell : List.of(admin, ordinary)) {
            assertThat(shell.ok("query", jpql, "--tenant", "7", "--json")).isEqualTo("{\"text\":\"seven note\"}\n");
        }
        assertThat(admin.ok("query", jpql, "--all-tenants", "--json").lines()).hasSize(2);
        assertFails(ordinary.run("query", jpql, "--all-tenants"), 3, "BYPASSRLS", "--tenant");
    }

    @Test
    void allTenantsKeepTheirOwnChildrenAndNeedARoleThatSeesThem() {
        assertThat(admin.ok("export", "Customer", "--all-tenants", "--include", "notes,tags")
                        .lines())
                .satisfiesExactly(
                        first -> assertThat(first)
                                .contains("seven note", "[100]")
                                .doesNotContain("eight"),
                        second -> assertThat(second)
                                .contains("eight note", "[101]")
                                .doesNotContain("seven"));
        assertFails(ordinary.run("export", "Customer", "--all-tenants"), 3, "BYPASSRLS");
    }

    @Test
    void anImportFillsTheTenantInAndRefusesAnother() {
        ordinary.write("own.csv", "email,name\nada@example.com,Ada\nbob@example.com,Bob\n");
        assertThat(ordinary.ok("import", "Customer", "own.csv", "--tenant", "7", "--on", "email"))
                .contains("1 inserted, 1 updated");
        ordinary.write("other.csv", "org,email,name\n7,ada@example.com,Ann\n8,ada@example.com,Eve\n");
        assertFails(
                ordinary.run("import", "Customer", "other.csv", "--tenant", "7", "--on", "email"),
                1,
                "org CHECK",
                "line 3");
        assertThat(database.value("select string_agg(org || name, ' ' order by org, name) from customers"))
                .isEqualTo("7Ada 7Bob 8eight");
    }

    @Test
    void anImportForAllTenantsTakesEachRowsOwn() {
        admin.write("none.csv", "email\nbob@example.com\n");
        assertFails(admin.run("import", "Customer", "none.csv", "--all-tenants"), 1, "lacks the column org");
        admin.write("blank.csv", "org,email\n,bob@example.com\n");
        assertFails(admin.run("import", "Customer", "blank.csv", "--all-tenants"), 1, "org REQUIRED");
        admin.write("all.csv", "org,email,name\n8,ada@example.com,Eve\n9,ada@example.com,Ann\n");
        assertFails(ordinary.run("import", "Customer", "all.csv", "--all-tenants", "--on", "email"), 3, "BYPASSRLS");
        assertThat(admin.ok("import", "Customer", "all.csv", "--all-tenants", "--on", "org,email"))
                .contains("1 inserted, 1 updated");
        assertThat(database.value("select string_agg(org || name, ' ' order by org) from customers"))
                .isEqualTo("7seven 8Eve 9Ann");
    }

    @Test
    void aTextTenantStaysTextAndMayBeTheWholeKey(@TempDir Path folder) {
        String schemas = "@schema Setting { org: string, theme: string, @primary(org), @tenant(org, rowSecurity) }";
        Shell shell = new Shell(folder).using(database).write("schemas/all.schema", schemas);
        database.execute(shell.ok("sql") + "; grant all on settings to " + database.ordinaryRole());
        shell.with("RUBRIC_DB_URL", ordinaryUrl).write("one.csv", "theme\ndark\n");
        String odd = "o'neil\\ ? --";
        assertThat(shell.ok("import", "Setting", "one.csv", "--tenant", odd)).contains("1 inserted");
        assertThat(shell.ok("import", "Setting", "one.csv", "--tenant", odd)).contains("1 unchanged");
        assertThat(shell.ok("export", "Setting", "--tenant", odd)).contains(odd + ",dark");
        assertThat(shell.ok("export", "Setting", "--tenant", "o")).doesNotContain("dark");
    }

    @Test
    void rowsAreCopiedToAnotherTenant() {
        ordinary.ok("export", "Tag", "--tenant", "7", "--blank-tenant", "--out", "tags.csv");
        ordinary.ok(
                "export", "Customer", "--tenant", "7", "--blank-tenant", "--include", "notes,tags", "--out", "c.jsonl");
        ordinary.ok("import", "Tag", "tags.csv", "--tenant", "9", "--as-stored");
        ordinary.ok("import", "Customer", "c.jsonl", "--tenant", "9", "--as-stored");
        assertThat(ordinary.ok("export", "Customer", "--tenant", "9", "--include", "notes,tags"))
                .contains("seven note", "[100]")
                .isEqualTo(ordinary.ok("export", "Customer", "--tenant", "7", "--include", "notes,tags")
                        .replace("\"org\":7", "\"org\":9"));
    }
}
