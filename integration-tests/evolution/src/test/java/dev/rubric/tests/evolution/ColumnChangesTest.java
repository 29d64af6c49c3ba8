package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.liquibase.MigrationException;
import dev.rubric.liquibase.Risk;
import dev.rubric.liquibase.Step;
import java.io.IOException;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each change to one field: its class, the value that it keeps, and the value that stops it. */
class ColumnChangesTest extends InProject {

    private static String item(String field) {
        return "@schema Item { id: int, x: " + field + " }";
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            string(max: 5)                  | string(max: 9)                  | SAFE  | hello      | hello      |
            string(max: 5)                  | text                            | SAFE  | hello      | hello      |
            string(max: 5)                  | string(max: 3)                  | LOSSY | hel        | hel        | hello
            text                            | string(max: 3)                  | LOSSY | hel        | hel        | `hel  `
            text                            | text(min: 2)                    | LOSSY | ab         | ab         | a
            text(min: 3)                    | text(min: 2)                    | SAFE  | abc        | abc        |
            text                            | int                             | LOSSY | -12        | -12        | 012
            text                            | decimal(precision: 5, scale: 2) | LOSSY | 1.50       | 1.50       | 1.505
            text                            | date                            | LOSSY | 2024-02-29 | 2024-02-29 | 2023-02-29
            text                            | bool                            | LOSSY | true       | true       | maybe
            text                            | uuid(required)                  | LOSSY | 00000000-0000-0000-0000-000000000001 | 00000000-0000-0000-0000-000000000001 | x
            int                             | text                            | LOSSY | 7          | 7          |
            int                             | decimal                         | SAFE  | 7          | 7          |
            int                             | float                           | LOSSY | 7          | 7          | 9007199254740993
            int                             | int(sqlType: "int2")            | LOSSY | 32767      | 32767      | 32768
            int(sqlType: "int4")            | int                             | SAFE  | 7          | 7          |
            int(min: 0)                     | int(min: -5)                    | SAFE  | 0          | 0          |
            int(max: 10)                    | int(exclusiveMax: 10)           | LOSSY | 9          | 9          | 10
            int                             | int(unique)                     | LOSSY | 1          | 1          | 1
            int(unique)                     | int                             | SAFE  | 1          | 1          |
            int(default: 1)                 | int(default: 2)                 | SAFE  | 5          | 5          |
            int(default: 1)                 | text(default: "one")            | LOSSY | 5          | 5          |
            int(required)                   | int                             | SAFE  | 5          | 5          |
            float                           | int                             | LOSSY | 3          | 3          | 3.9
            float                           | decimal                         | LOSSY | 0.1234567890123456 | 0.1234567890123456 |
            money                           | decimal(precision: 8, scale: 2) | LOSSY | 1.25       | 1.25       | 1.255
            decimal(precision: 8, scale: 2) | money                           | SAFE  | 1.25       | 1.2500     |
            datetime                        | date                            | LOSSY | 2024-03-01 00:00Z | 2024-03-01 | 2024-03-01 12:00Z
            enum("a", "b")                  | enum("a", "b", "c")             | SAFE  | b          | b          |
            enum("a", "b")                  | enum("a", "c")                  | LOSSY | a          | a          | b
            list(int)                       | list(int, max: 1)               | LOSSY | [1]        | [1]        | [1, 2]
            list(int)                       | list(text)                      | LOSSY | [1]        | ["1"]      |
            list(text)                      | list(int)                       | LOSSY | ["1"]      | [1]        | ["1", "x"]
            json                            | list(int)                       | LOSSY | [1]        | [1]        | {"a": 1}
            """)
    void keepsWhatFitsAndStopsAtWhatDoesNot(
            String from, String to, Risk risk, String fits, String kept, String misfit) {
        project.deploy(item(from)).sql("INSERT INTO items VALUES (1, '" + fits + "')");
        List<String> structure = project.structure();
        assertThat(Project.worst(project.plan(item(to)))).isEqualTo(risk);
        project.makeAnyway(item(to));

        if (misfit != null) {
            project.sql("INSERT INTO items VALUES (2, '" + misfit + "')");
            assertThat(project.plan(item(to)).steps()).flatMap(Step::sampleKeys).contains("2");
            assertThat(refusal(project::migrate)).hasMessageContainingAll("items.x", "row", "changed nothing");
            assertThat(project.structure()).isEqualTo(structure);
            project.sql("DELETE FROM items WHERE id = 2");
        }

        project.migrate();
        assertThat(project.plan(item(to)).steps()).isEmpty();
        assertThat(project.database.value("SELECT x::text FROM items")).isEqualTo(kept);

        project.migrations.rollback(project.source);
        assertThat(project.structure()).isEqualTo(structure);
        assertThat(project.database.value("SELECT x = '" + fits + "' FROM items"))
                .isEqualTo(true);
    }

    @Test
    void aRuleThatTheDatabaseDoesNotHoldMakesNoStep() {
        project.deploy(item("text"));
        assertThat(project.make(item("email(pattern: /a.*/, coerce: \"trim\")")))
                .isEmpty();
    }

    @Test
    void aChangeWithNoConversionIsBlockedWithItsFix() {
        project.deploy(item("bytes"));
        assertThat(refusal(() -> project.makeAnyway(item("date")))).hasMessageContainingAll("blocked", "backfill");
        assertThat(project.plan(item("date")).sql()).startsWith("-- blocked: change items.x");
    }

    @Test
    void aRequiredFieldComesByWayOfABackfill() throws IOException {
        project.deploy("@schema Item { id: int }").sql("INSERT INTO items VALUES (1), (2)");
        Step direct = project.plan(item("int(required)")).steps().get(0);
        assertThat(direct.rowsInTheWay()).isEqualTo(2);
        assertThat(direct.notes()).anyMatch(note -> note.contains("backfill"));

        project.make(item("int"));
        project.write("fill", "UPDATE items SET x = id * 10");
        project.deploy(item("int(required)"));
        assertThat(project.rows("SELECT * FROM items ORDER BY id")).containsExactly("(1,10)", "(2,20)");
    }

    @Test
    void aTypeChangeChecksAgainUnderItsLock() throws Exception {
        project.deploy(item("money")).makeAnyway(item("int"));
        try (Connection writer = project.source.getConnection();
                Statement statement = writer.createStatement()) {
            writer.setAutoCommit(false);
            statement.execute("INSERT INTO items VALUES (1, 1.5)");
            CompletableFuture<MigrationException> migration =
                    CompletableFuture.supplyAsync(() -> refusal(project::migrate));
            Waiting.until(() -> !project.rows("SELECT FROM pg_locks WHERE NOT granted AND relation = 'items'::regclass")
                    .isEmpty());
            writer.commit();
            assertThat(migration.get()).hasMessageContaining("items.x: 1 row");
        }
        assertThat(project.rows("SELECT x FROM items")).containsExactly("(1.5000)");
    }
}
