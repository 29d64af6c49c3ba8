package dev.rubric.tests.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.hibernate.SessionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An existing database is adopted whole, whatever its columns are, and passes Hibernate's validation. */
class AdoptedColumnsTest {
    private static final String EVERYDAY = """
            CREATE TYPE phase AS ENUM ('draft', 'sent');
            CREATE TABLE letters (id serial PRIMARY KEY, phase phase NOT NULL, copies text[] NOT NULL);
            CREATE TABLE stamps (letter_id int, phase phase, PRIMARY KEY (letter_id, phase));
            CREATE DOMAIN stars AS int DEFAULT 4 CHECK (VALUE <= 5);
            CREATE TABLE vouchers (id serial PRIMARY KEY, label text, secret uuid DEFAULT gen_random_uuid(),
                serial_no uuid NOT NULL DEFAULT gen_random_uuid(), ends timestamptz DEFAULT now() + interval '2 days', stars stars);
            CREATE TABLE verses (song int, verse serial, words text, PRIMARY KEY (song, verse));
            CREATE TABLE options (id int PRIMARY KEY, chosen jsonb NOT NULL DEFAULT '{}', spare jsonb, bare jsonb NOT NULL, label text);
            INSERT INTO options VALUES (1, '""', '""', '""'), (2, 'null', NULL, 'null');
            CREATE TABLE fragments (id int PRIMARY KEY, body json);
            CREATE TABLE readers (id int PRIMARY KEY, subscribed bool DEFAULT true, since timestamptz DEFAULT now());
            INSERT INTO readers VALUES (1, NULL, NULL);
            CREATE TABLE extremes (id int PRIMARY KEY, until timestamptz, amount numeric, closes time, label text);
            INSERT INTO extremes VALUES (1, 'infinity', 'NaN', '24:00');
            """;

    private static AdoptedDatabase adopted;
    private static SessionFactory factory;

    @BeforeAll
    static void adopt(@TempDir Path directory) throws IOException {
        try (InputStream sql = AdoptedColumnsTest.class.getResourceAsStream("/every-column.sql")) {
            adopted = new AdoptedDatabase(directory, EVERYDAY + new String(sql.readAllBytes(), StandardCharsets.UTF_8));
        }
        factory = adopted.boot();
    }

    @AfterAll
    static void close() {
        try (AdoptedDatabase database = adopted) {
            factory.close();
        }
    }

    @Test
    void everyColumnIsDeclaredAndThePlanIsEmpty() {
        assertThat(adopted.text.lines().filter(line -> line.matches(" *// Left alone: (column|table|view) .*")))
                .containsExactly("// Left alone: table voids: it has no column to declare");
        assertThat(adopted.ok("plan", "--json")).isEqualTo("{\"steps\":[]}\n");
    }

    @Test
    void whatIsNotDeclaredIsInAComment() {
        assertThat(String.join(
                        "\n",
                        adopted.text
                                .lines()
                                .filter(line -> line.contains("// Left alone"))
                                .toList()))
                .contains("stars CHECK ((VALUE <= 5))", "EXCLUDE USING gist", "upper(name)", "INCLUDE (zone)")
                .contains(
                        "ON DELETE SET DEFAULT", "PRIMARY KEY (place) DEFERRABLE", "PARTITION BY", "INHERITS (animals)")
                .contains(
                        "UNLOGGED", "GENERATED ALWAYS", "trigger stamp", "function stamp()", "sequence shared_numbers");
    }

    @Test
    void aUniqueIndexServesAsTheKey() {
        adopted.insert("Badge", "{\"code\":1}");

        assertThat(adopted.rows("badges")).containsExactly("(1,)");
    }

    @Test
    void enumsAndArraysAreInserted() {
        adopted.insert("Letter", "{\"phase\":\"sent\",\"copies\":[\"a b\",null]}");
        adopted.insert("Stamp", "{\"letterId\":1,\"phase\":\"draft\"}");

        assertThat(adopted.ok("export", "Letter", "--json"))
                .isEqualTo("{\"id\":1,\"phase\":\"sent\",\"copies\":[\"a b\",null]}\n");
        assertThat(adopted.rows("stamps")).containsExactly("(1,draft)");
    }

    @Test
    void theDatabaseFillsWhatIsNotSupplied() {
        adopted.insert("Voucher", "{\"label\":\"x\"}");
        adopted.insert("Verse", "{\"song\":7}");
        adopted.insert("Filling", "{\"note\":\"new\"}");

        assertThat(adopted.rows("(SELECT secret <> serial_no, ends > now() + interval '1 day', stars FROM vouchers)"))
                .containsExactly("(t,t,4)");
        assertThat(adopted.rows("verses")).containsExactly("(7,1,)");
        assertThat(
                        adopted.rows(
                                "(SELECT loud, size, stamp, mood, tags, pause, never, nothing, braces FROM fillings WHERE note = 'new')"))
                .containsExactly("(NEW,3,stamped,sad,\"{a,b}\",01:00:00,infinity,null,${a}?)");
    }

    @ParameterizedTest
    @CsvSource({
        "Option, options",
        "Reader, readers",
        "Extreme, extremes",
        "Scalar, scalars",
        "Array, arrays",
        "Domain, domains",
        "Filling, fillings"
    })
    void anExportImportsAsItWasStored(String schema, String table) {
        List<Object> before = adopted.rows(table);
        for (String file : List.of("rows.csv", "rows.jsonl")) {
            adopted.ok("export", schema, "--out", table + file);

            assertThat(adopted.ok("import", schema, table + file, "--as-stored", "--json"))
                    .startsWith("{\"inserted\":0,\"updated\":0,\"unchanged\":" + before.size());
            assertThat(adopted.rows(table)).isEqualTo(before);
        }
    }

    @Test
    void anExportSaysWhenItsFileMustBeImportedAsStored() {
        assertThat(adopted.run("export", "Reader", "--out", "readers.csv").err())
                .contains("--as-stored");
    }

    @Test
    void anotherFieldOfARowWithSpecialValuesIsWritten() {
        factory.inTransaction(session -> {
            RecordStore options = Records.of(session).store("Option");
            options.update(options.find(2).orElseThrow().set("label", "x"));
            RecordStore extremes = Records.of(session).store("Extreme");
            extremes.update(extremes.find(1).orElseThrow().set("label", "x"));
        });

        assertThat(adopted.rows("options")).contains("(2,null,,null,x)");
        assertThat(adopted.rows("extremes")).containsExactly("(1,infinity,NaN,24:00:00,x)");
    }

    @Test
    void jsonThatJavaCannotHoldStopsAnExport() {
        String insert = "INSERT INTO fragments VALUES (7, '\"\\ud800\"')";
        factory.inTransaction(
                session -> session.createNativeMutationQuery(insert).executeUpdate());
        try {
            Program.Result refused = adopted.run("export", "Fragment", "--json");
            assertThat(refused.status()).isNotZero();
            assertThat(refused.err()).contains("column body of table fragments where id = 7");
        } finally {
            factory.inTransaction(session ->
                    session.createNativeMutationQuery("DELETE FROM fragments").executeUpdate());
        }
    }

    @Test
    void viewsAndTablesWithNoKeyAreOnlyRead() {
        assertThat(adopted.ok("export", "Total", "--json")).isEqualTo("{\"total\":1,\"sum\":null}\n");
        assertThat(adopted.ok("export", "Journal", "--json").lines()).hasSize(2);

        adopted.write("journal.jsonl", "{\"line\":\"b\"}");
        Program.Result refused = adopted.run("import", "Journal", "journal.jsonl");
        assertThat(refused.status()).isNotZero();
        assertThat(refused.err()).contains("view");
        assertThat(adopted.rows("journal")).hasSize(2);
    }
}
