package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.liquibase.Risk;
import dev.rubric.liquibase.Step;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Changes to the values within a JSON column. */
class NestedChangesTest extends InProject {

    private static String home(String fields) {
        return "@shape Address { " + fields + " }\n@schema Item { id: int, x: Address }";
    }

    private void assertStored(String json) {
        assertThat(project.database.value("SELECT x::text FROM items WHERE id = 1"))
                .isEqualTo(project.database.value("SELECT '" + json + "'::jsonb::text"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a: text            | b: text(was: "a")                  | SAFE        | {"a": "v"}         | {"b": "v"}         |
            a: int, b: int     | b: int(was: "a"), c: int(was: "b") | SAFE        | {"a": 1, "b": 2}   | {"b": 1, "c": 2}   |
            a: int             | a: int, b: int                     | SAFE        | {"a": 1}           | {"a": 1}           |
            a: int             | a: int, b: int(default: 5)         | SAFE        | {"a": 1}           | {"a": 1, "b": 5}   |
            a: int, b: int     | a: int                             | DESTRUCTIVE | {"a": 1, "b": 2}   | {"a": 1}           |
            a: int             | a: decimal                         | SAFE        | {"a": 1}           | {"a": 1}           |
            a: text            | b: int(was: "a")                   | LOSSY       | {"a": "12"}        | {"b": 12}          | {"a": "12abc"}
            a: decimal         | a: int                             | LOSSY       | {"a": null}        | {"a": null}        | {"a": 1.5}
            a: date            | a: datetime                        | LOSSY       | {"a": "2024-03-01"} | {"a": "2024-03-01T00:00:00Z"} |
            a: text            | a: text(required)                  | LOSSY       | {"a": ""}          | {"a": ""}          | {}
            a: text            | a: string(max: 2)                  | LOSSY       | {"a": "ab"}        | {"a": "ab"}        | {"a": "abc"}
            a: enum("p", "q")  | a: enum("p")                       | LOSSY       | {"a": "p"}         | {"a": "p"}         | {"a": "q"}
            a: list(text)      | a: list(int, max: 2)               | LOSSY       | {"a": ["2", "1"]}  | {"a": [2, 1]}      | {"a": ["1", "2", "3"]}
            a: int, to: list(Address) | b: text(was: "a"), to: list(Address) | LOSSY | {"a": 1, "to": [{"to": [{"a": 3}]}]} | {"b": "1", "to": [{"to": [{"b": "3"}]}]} |
            a: text, up: Address | a: int, up: Address              | LOSSY       | {"up": {"a": "1"}} | {"up": {"a": 1}}   | {"up": {"up": {"a": "x"}}}
            """)
    void keepsWhatFitsAndStopsAtWhatDoesNot(
            String from, String to, Risk risk, String fits, String kept, String misfit) {
        project.deploy(home(from)).sql("INSERT INTO items VALUES (1, '" + fits + "'), (3, NULL)");
        assertThat(Project.worst(project.plan(home(to)))).isEqualTo(risk);
        project.makeAnyway(home(to));

        if (misfit != null) {
            project.sql("INSERT INTO items VALUES (2, '" + misfit + "')");
            assertThat(project.plan(home(to)).steps()).flatMap(Step::sampleKeys).containsExactly("2");
            assertThat(refusal(project::migrate)).hasMessageContainingAll("items.x", "1 row");
            project.sql("DELETE FROM items WHERE id = 2");
        }

        project.deploy(home(to));
        assertStored(kept);
        project.migrations.rollback(project.source);
        assertStored(risk == Risk.DESTRUCTIVE ? kept : fits);
    }

    @Test
    void aUnionChangesVariantByVariant() {
        String schemas = """
                @shape Card { kind: string(required, const: "card"), %s }
                @shape Cash { kind: string(required, const: "cash"), code: text }
                @shape Cheque { kind: string(required, const: "cheque") }
                @union Payment(on: kind) { Card, Cash%s }
                @schema Item { id: int, x: list(Payment) }""";
        project.deploy(schemas.formatted("code: text", ", Cheque")).sql("""
                INSERT INTO items VALUES (1, '[{"kind": "card", "code": "c"}, {"kind": "cash", "code": "d"}]'),
                    (2, '[{"kind": "cheque"}]')""");
        String changed = schemas.formatted("number: text(was: \"code\")", "");
        project.makeAnyway(changed);
        assertThat(refusal(project::migrate)).hasMessageContaining("1 row would be of no variant");

        project.sql("DELETE FROM items WHERE id = 2").deploy(changed);
        assertStored("[{\"kind\": \"card\", \"number\": \"c\"}, {\"kind\": \"cash\", \"code\": \"d\"}]");
    }

    @Test
    void freeJsonBecomesAShapeOnlyIfNothingWouldBeLost() {
        project.deploy("@schema Item { id: int, x: json }")
                .sql("INSERT INTO items VALUES (1, '{\"a\": 1}'), (2, '{\"b\": 1}'), (3, '7'), (4, '{\"a\": \"x\"}')");
        assertThat(project.plan(home("a: int")).steps())
                .flatMap(Step::sampleKeys)
                .containsExactlyInAnyOrder("2", "3", "4");
    }

    @Test
    void aRollbackKeepsANewFieldsValuesUnlessToldOtherwise() {
        project.deploy(home("a: int")).deploy(home("a: int, b: int")).sql("INSERT INTO items VALUES (1, '{\"b\": 2}')");
        assertThat(refusal(() -> project.migrations.rollback(project.source)))
                .hasMessageContaining("--allow-destructive");
        project.migrations.rollback(project.source, Risk.DESTRUCTIVE);
        assertStored("{}");
    }

    @Test
    void aRemovedFieldThatLooksRenamedSaysSo() {
        project.deploy(home("zip: text"));
        assertThat(refusal(() -> project.make(home("postcode: text"))))
                .hasMessageContaining("`was: \"zip\"` on postcode");
    }
}
