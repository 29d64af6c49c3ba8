package dev.rubric.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.liquibase.Migrations;
import dev.rubric.testing.TestDatabase;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DataCommandsTest {
    private static final String SCHEMAS = """
            @schema Person {
                id: int
                email: email(required, unique)
                name: string(required)
                balance: decimal
                bornOn: date
                tags: list(string)
                boss: belongsTo(Person)
                @timestamps
                @version
            }
            @schema Fee { id: int, amount: int(coerce: "cents") }
            @schema Part { id: int, sku: string(required), variant: string, price: int, @unique(sku, variant) }
            @schema Shelf { id: int, code: string(required), site: string(default: "main"), @unique(code, site) }
            """;
    private static final String PEOPLE =
            "id,email,name,balance,bossId\n1,ada@example.com,Ada,1.50,2\n2,bo@example.com,=Bo,,\n";

    private static TestDatabase database;
    private Path directory;
    private Shell shell;

    @BeforeAll
    static void createTables() {
        database = TestDatabase.create();
        database.execute(Migrations.sql(Schemas.parse(SCHEMAS)));
    }

    @AfterAll
    static void dropTables() {
        database.close();
    }

    @BeforeEach
    void start(@TempDir Path folder) {
        database.execute("truncate persons, fees, parts");
        directory = folder;
        shell = new Shell(folder)
                .using(database)
                .write("schemas/all.schema", SCHEMAS)
                .write("people.csv", PEOPLE);
        assertThat(shell.ok("import", "Person", "people.csv", "--json")).isEqualTo(counts(2, 0, 0, 0, 2));
    }

    private static String counts(int inserted, int updated, int unchanged, int rejected, int total) {
        return "{\"inserted\":%s,\"updated\":%s,\"unchanged\":%s,\"rejected\":%s,\"total\":%s}\n"
                .formatted(inserted, updated, unchanged, rejected, total);
    }

    private Object names() {
        return database.value("select string_agg(name, ',' order by email) from persons");
    }

    @Test
    void anUpsertCountsExactlyAndNamesItsDatabaseWithoutAPassword() {
        shell.write("more.csv", "email,name\nada@example.com,Ada\nbo@example.com,Bo\ncy@example.com,Cy\n");

        Shell.Result result = shell.run("import", "Person", "more.csv", "--on", "email", "--json");

        assertThat(result.out()).isEqualTo(counts(1, 1, 1, 0, 3));
        assertThat(result.err()).startsWith("Database: jdbc:postgresql://").doesNotContain("password");
        assertThat(database.value("select balance from persons where id = 1")).isEqualTo(new BigDecimal("1.50"));
    }

    @Test
    void anUpsertSaysWhichStoredValuesItCleared() {
        shell.write("blank.csv", "id,bossId,balance\n1,,\n2,,\n").write("bad.csv", "id,balance\n1,\n2,x\n");

        assertThat(shell.run("import", "Person", "bad.csv", "--update", "--json")
                        .out())
                .endsWith(counts(0, 0, 0, 1, 2));
        assertThat(shell.ok("import", "Person", "blank.csv", "--update", "--dry-run"))
                .contains("0 rejected. 2 stored values cleared: 1 in balance, 1 in bossId. This was a dry run");
        assertThat(shell.ok("import", "Person", "blank.csv", "--update", "--json"))
                .isEqualTo(counts(0, 1, 1, 0, 2).replace("}", ",\"cleared\":{\"balance\":1,\"bossId\":1}}"));
        assertThat(shell.ok("import", "Person", "blank.csv", "--update")).doesNotContain("cleared");
    }

    @Test
    void savedRowsWithABlankInTheirKeyAreCounted() {
        shell.write("parts.csv", "sku,variant,price\na,red,1\nb,,x\nc,,3\nd, ,4\n");

        assertThat(shell.run("import", "Part", "parts.csv", "--on", "sku,variant", "--rejects", "rejects.csv")
                        .err())
                .contains("warning: parts.csv: the key sku,variant has a blank in 2 rows, the first on line 4;");
        assertThat(shell.run("import", "Part", "parts.csv", "--dry-run").err()).doesNotContain("warning");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sku\na\n", "[{\"sku\":\"a\"}]", "{\"sku\":\"a\"}\n{\"sku\":\"b\"}\n"})
    void aMissingKeyColumnStopsTheImport(String file) {
        Shell.Result result = shell.withInput(file).run("import", "Part", "-", "--on", "sku,variant");

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("variant, by which the import finds each row");
        assertThat(database.value("select count(*) from parts")).isEqualTo(0L);
    }

    @Test
    void aKeyMayComeFromADefaultOrFromALaterRecord() {
        shell.write("shelves.csv", "code\na\na\n")
                .write("parts.jsonl", "{\"sku\":\"a\"}\n{\"sku\":\"a\",\"variant\":\"red\"}\n");

        assertThat(shell.ok("import", "Shelf", "shelves.csv", "--on", "code,site", "--json"))
                .isEqualTo(counts(1, 0, 1, 0, 2));
        Shell.Result result = shell.run("import", "Part", "parts.jsonl", "--on", "sku,variant", "--json");
        assertThat(result.out()).isEqualTo(counts(2, 0, 0, 0, 2));
        assertThat(result.err()).contains("a blank in 1 row, on line 1;");
    }

    @Test
    void aRefusedFileChangesNothingAndNamesEveryBadRow() {
        shell.write(
                "bad.csv",
                "email,name,bossId\ncy@example.com,Cy,\nnone,Di,\nada@example.com,Ed,\nfy@example.com,Fy,9999\n");

        Shell.Result result = shell.run("import", "Person", "bad.csv", "--json");

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.out().lines())
                .satisfiesExactly(
                        line -> assertThat(line)
                                .startsWith("{\"row\":1,\"valid\":false,\"data\":{")
                                .contains("\"field\":\"email\",\"code\":\"FORMAT\""),
                        line -> assertThat(line)
                                .startsWith("{\"row\":2,")
                                .contains("\"field\":\"email\",\"code\":\"UNIQUE\""),
                        line -> assertThat(line)
                                .startsWith("{\"row\":3,")
                                .contains("\"field\":\"bossId\",\"code\":\"REFERENCE\""),
                        line -> assertThat(line + "\n").isEqualTo(counts(0, 0, 0, 3, 4)));
        assertThat(names()).isEqualTo("Ada,=Bo");
    }

    @Test
    void aFaultLateInTheFileLeavesNothingBehind() {
        String rows = IntStream.range(0, 12_000)
                .mapToObj(i -> "p" + i + "@example.com,P\n")
                .collect(Collectors.joining());

        Shell.Result result = shell.write("long.csv", "email,name\n" + rows + "x@example.com,\"open\n")
                .run("import", "Person", "long.csv", "--rejects", "rejects.csv");

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("line 12002", "quote");
        assertThat(names()).isEqualTo("Ada,=Bo");
        assertThat(directory.toFile().list()).containsExactlyInAnyOrder("schemas", "people.csv", "long.csv");
    }

    @Test
    void rejectsCanBeFixedAndImportedAgain() throws IOException {
        shell.write("mixed.csv", "Email;Name;Born on\ncy@example.com;Cy;25/03/1990\nada@example.com;Di;03/04/1991\n");

        assertThat(shell.run("import", "Person", "mixed.csv", "--rejects", "rejects.csv", "--json")
                        .out())
                .endsWith(counts(1, 0, 0, 1, 2));
        String rejects = Files.readString(directory.resolve("rejects.csv"));
        assertThat(rejects).startsWith("email,name,bornOn,_line,_errors\nada@example.com,Di,1991-04-03,3,email UNIQUE");

        Shell.Result again =
                shell.write("rejects.csv", rejects.replace("ada@", "di@")).run("import", "Person", "rejects.csv");
        assertThat(again.status()).isZero();
        assertThat(again.err()).doesNotContain("warning");
        assertThat(names()).isEqualTo("Ada,=Bo,Cy,Di");
        assertThat(shell.run("import", "Person", "rejects.csv", "--rejects", "rejects.csv")
                        .status())
                .isEqualTo(2);
    }

    @Test
    void anUpdateChangesExistingRowsFromSomeOfTheColumns() {
        shell.write("known.csv", "email,balance\nbo@example.com,7\n").write("unknown.csv", "id,balance\n9,1\n");

        assertThat(shell.ok("import", "Person", "known.csv", "--update", "--on", "email", "--json"))
                .isEqualTo(counts(0, 1, 0, 0, 1));
        assertThat(shell.run("import", "Person", "known.csv", "--update").err()).contains("required column id");
        assertThat(shell.run("import", "Person", "unknown.csv", "--update", "--json")
                        .out())
                .endsWith(counts(0, 0, 0, 1, 1));
        assertThat(database.rows("select name, balance::int from persons where id > 1"))
                .containsExactly(List.of("=Bo", 7));
    }

    @Test
    void aDryRunReportsAndWritesNothing() {
        shell.write("new.csv", "email,name\ncy@example.com,Cy\nada@example.com,Di\n");

        assertThat(shell.run("import", "Person", "new.csv", "--dry-run", "--rejects", "rejects.csv", "--json")
                        .out())
                .contains("UNIQUE")
                .endsWith(counts(1, 0, 0, 1, 2));
        assertThat(names()).isEqualTo("Ada,=Bo");
        assertThat(directory.resolve("rejects.csv")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "tsv", "json", "jsonl", "xlsx"})
    void anExportImportsAgainToTheSameRows(String format) {
        database.execute("update persons set tags = '[\"a,b\"]', born_on = '1815-12-10', version = 3 where id = 1");
        String before = shell.ok("export", "Person", "--json");
        shell.ok("export", "Person", "--out", "all." + format);

        assertThat(shell.ok("import", "Person", "all." + format, "--json")).isEqualTo(counts(0, 0, 2, 0, 2));
        database.execute("truncate persons");
        shell.ok("import", "Person", "all." + format);
        assertThat(shell.ok("export", "Person", "--format", "jsonl"))
                .isEqualTo(before)
                .startsWith("{\"id\":1,");
    }

    @Test
    void anExportSaysWhenImportingItWouldConvertAValueTwice() {
        shell.write("fees.csv", "id,amount\n1,$12.50\n").ok("import", "Fee", "fees.csv");

        assertThat(shell.run("export", "Fee", "--out", "fees.jsonl").err()).contains("--assume cents");
        assertThat(shell.ok("import", "Fee", "fees.jsonl", "--assume", "cents", "--json"))
                .isEqualTo(counts(0, 0, 1, 0, 1));
    }

    @Test
    void aFailedExportKeepsTheEarlierFile() {
        shell.write("schemas/new.schema", "@schema Novel { id: int }").write("novels.csv", "earlier");

        Shell.Result result = shell.run("export", "Novel", "--out", "novels.csv");

        assertThat(result.status()).isEqualTo(3);
        assertThat(result.err()).contains("rubric migrate");
        assertThat(directory.resolve("novels.csv")).hasContent("earlier");
    }

    @Test
    void validateWithNoFileChecksTheStoredRows() {
        assertThat(shell.ok("validate", "Person")).isEqualTo("2 rows: 2 valid, 0 invalid.\n");
        database.execute("update persons set email = 'nobody', tags = '[null]' where id = 2");

        Shell.Result result = shell.run("validate", "Person");

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.out()).contains("email FORMAT, 1 row", "tags[] REQUIRED", "key 2");
    }

    @Test
    void aQueryGivesRowsByAliasAndEntitiesAsRecords() {
        assertThat(shell.ok("query", "select p.name as who, p.boss.name as boss, p.balance from Person p", "--json"))
                .isEqualTo("{\"who\":\"Ada\",\"boss\":\"=Bo\",\"balance\":1.50}\n");
        assertThat(shell.ok("query", "from Person order by id", "--json"))
                .isEqualTo(shell.ok("export", "Person", "--json"));
        assertThat(shell.ok("query", "select id, name from Person order by id"))
                .isEqualTo("id  name\n--  ----\n 1  Ada\n 2  =Bo\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "delete from Person",
                "select function('setval', 'persons_id_seq', 5000) from Person",
                "select nmae from Person"
            })
    void aQueryThatWouldWriteOrIsWrongIsRefused(String jpql) {
        assertThat(shell.run("query", jpql).status()).isEqualTo(2);
        assertThat(names()).isEqualTo("Ada,=Bo");
    }
}
