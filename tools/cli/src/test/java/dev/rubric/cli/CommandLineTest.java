package dev.rubric.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
    private static final String SCHEMA = "@schema Item { id: int, name: string(required), price: decimal(min: 0) }";

    private Shell shell;

    @BeforeEach
    void start(@TempDir Path directory) {
        shell = new Shell(directory).write("schemas/item.schema", SCHEMA);
    }

    @Test
    void schemasAreFoundUnderResourcesOrWhereTheOptionsSay() {
        shell.write("src/main/resources/schemas/a.schema", "@shape A { x: int }")
                .write("b.schema", "@shape B { item: Item }");

        assertThat(shell.ok("check", "--json")).isEqualTo("{\"schemas\":[\"A\"],\"entities\":[]}\n");
        assertThat(shell.ok("--schemas", "schemas", "check", "--schemas", "b.schema", "--json"))
                .isEqualTo("{\"schemas\":[\"Item\",\"B\"],\"entities\":[\"Item\"]}\n");
    }

    @Test
    void mistakesAreReportedTogetherWithTheirPlaces() {
        Shell.Result result = shell.write("schemas/bad.schema", "@schema Bad {\n  a: strng\n  b: int(requird)\n}")
                .run("check");

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.out()).isEmpty();
        assertThat(result.err())
                .contains("bad.schema:2:6", "`string`", "bad.schema:3:", "`required`")
                .doesNotContain("\tat ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2 | chekc                             | did you mean `check`
            2 | check --jsno                      | did you mean `--json`
            2 | check --schemas nowhere           | --schemas
            2 | validate Itme items.csv           | did you mean `Item`
            2 | import Item                       | FILE
            2 | import Item items.csv --on name   | --on id
            2 | export Item --db=                 | --db is empty
            2 | export Item --db jdbc:h2:mem:x    | not a PostgreSQL JDBC URL
            3 | validate Item absent.csv          | absent.csv: no such file
            3 | validate Item schemas             | is a folder
            """)
    void aFailureHasItsStatusAndItsFix(int status, String line, String fix) {
        Shell.Result result = shell.run(line.split(" "));

        assertThat(result.status()).isEqualTo(status);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains(fix).doesNotContain("\tat ");
    }

    @Test
    void anEmptyVariableIsNotTheEmbeddedDatabase() {
        Shell.Result result = shell.with("RUBRIC_DB_URL", "").run("export", "Item");

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("RUBRIC_DB_URL is empty");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--db=postgres://ada:s3cret@db/x",
                "--db=jdbc:postgresql://ada:s3cret@db/x",
                "--dbb=jdbc:postgresql://db/x?password=s3cret",
                "jdbc:postgresql://db/x?password=a s3cret",
                "postgres://ada:s3cret@db/x"
            })
    void aWrongCallNeverShowsAPassword(String argument) {
        Shell.Result result = shell.run("export", "Item", "--verbose", argument);

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.out() + result.err()).isNotEmpty().doesNotContain("s3cret");
    }

    @Test
    void rulesThatOnlyTheApplicationHasAreNeverPassedOverSilently() {
        shell.write("schemas/bank.schema", "@shape Bank { code: string(format: \"iban\") }")
                .write("banks.csv", "code\nx\n");

        assertThat(shell.run("check").err()).contains("--assume iban");
        assertThat(shell.run("validate", "Bank", "banks.csv").status()).isEqualTo(2);
        assertThat(shell.ok("validate", "Bank", "banks.csv", "--assume", "iban"))
                .contains("1 valid");
        assertThat(shell.ok("json-schema", "Bank")).contains("\"code\"");
    }

    @Test
    void schemasArePrintedAsContractsAndADiagram() {
        assertThat(shell.ok("json-schema", "Item")).contains("2020-12", "\"required\"");
        assertThat(shell.ok("openapi")).contains("\"openapi\"", "\"Item\"");
        assertThat(shell.ok("diagram")).startsWith("erDiagram").contains("Item");
    }

    @Test
    void validateGivesAJsonLineForEachRow() {
        Shell.Result result =
                shell.withInput("NAME,price\nZoë,12345678901234567890.10\n,1\n").run("validate", "Item", "-", "--json");

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.out()).isEqualTo("""
                {"row":0,"valid":true,"data":{"name":"Zoë","price":12345678901234567890.10},"errors":[]}
                {"row":1,"valid":false,"data":{"name":null,"price":1},"errors":[{"field":"name","code":"REQUIRED","message":"Name is required"}]}
                """);
    }

    @Test
    void theSummaryGroupsErrorsWithTheFilesOwnLines() {
        Shell.Result result = shell.write("items.csv", "Stock\nname,price,colour\n,1,\n\"a\nb\",-1,\n\n,2,\nc,3,\n")
                .run("validate", "Item", "items.csv");

        assertThat(result.out()).isEqualTo("""
                name REQUIRED, 2 rows
                  Name is required
                  lines 3, 7
                price MIN_VALUE, 1 row
                  Price must be at least 0
                  line 4
                4 rows: 1 valid, 3 invalid.
                """);
        assertThat(result.err()).contains("warning:", "`colour`");
    }

    @Test
    void anAmbiguousFileNamesTheOptionThatSettlesIt() {
        Shell.Result result = shell.write("items.csv", "name;price\na;1,234\n").run("validate", "Item", "items.csv");

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("line 2", "--decimal-mark").doesNotContain("ReadOptions");
        assertThat(shell.ok("validate", "Item", "items.csv", "--decimal-mark", ",", "--json"))
                .contains("1.234");
    }

    @Test
    void longWorkShowsABarOnATerminalAlone() {
        shell.write("many.csv", "name\n" + "a\n".repeat(20_000));

        assertThat(shell.run("validate", "Item", "many.csv").err()).isEmpty();
        assertThat(shell.onTerminal().run("validate", "Item", "many.csv").err())
                .contains("Validating", "%")
                .endsWith("\r");
    }
}
