package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.liquibase.Risk;
import dev.rubric.liquibase.Step;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Checks and indexes on paths into nested values, as those values change. */
class NestedRulesTest extends InProject {

    private static String item(String fields, String rules) {
        return "@shape Address { " + fields + " }\n@schema Item { id: int, x: Address\n" + rules + " }";
    }

    private static String rules(String number, String instant) {
        return """
                @check("low", %1$s is not null and %1$s > 0)
                @check("old", %2$s > "2000-01-01")
                @index(%2$s)
                @unique(id, where: %1$s == 7)""".formatted(number, instant);
    }

    @Test
    void rulesFollowARenameAndASwap() {
        String first = item("a: int, b: datetime", rules("x.a", "x.b"));
        project.deploy(first).sql("INSERT INTO items VALUES (1, '{\"a\": 1, \"b\": \"2024-01-01T00:00:00Z\"}')");
        assertThat(project.plan(first).steps()).isEmpty();
        List<String> before = project.structure();

        String swapped = item("b: int(was: \"a\"), a: datetime(was: \"b\")", rules("x.b", "x.a"));
        assertThat(project.plan(swapped).steps())
                .filteredOn(step -> step.description().contains("check"))
                .extracting(Step::risk)
                .containsExactly(Risk.SAFE, Risk.SAFE);
        project.deploy(swapped);

        assertThat(project.plan(swapped).steps()).isEmpty();
        assertThatThrownBy(() -> project.sql("INSERT INTO items VALUES (2, '{\"b\": 0}')"))
                .hasMessageContaining("check");
        project.migrations.rollback(project.source);
        assertThat(project.structure()).isEqualTo(before);

        project.deploy(swapped);
        String moved = swapped.replace("x: Address", "y: Address(was: \"x\")").replace("x.", "y.");
        assertThat(Project.worst(project.plan(moved))).isEqualTo(Risk.SAFE);
        assertThat(project.deploy(moved).plan(moved).steps()).isEmpty();
    }

    @Test
    void aNewCheckIsTriedOnTheValuesAsTheyWillBe() {
        project.deploy(item("a: text", "@check(\"m\", x.a != \"\")"))
                .sql("INSERT INTO items VALUES (1, '{\"a\": \"5\"}'), (2, '{\"a\": \"0\"}'), (3, '{\"a\": \"x\"}')");
        String typed = item("b: int(was: \"a\")", "@check(\"m\", x.b > 0)");

        assertThat(project.plan(typed).steps()).flatMap(Step::sampleKeys).containsExactlyInAnyOrder("2", "3");
        project.sql("DELETE FROM items WHERE id > 1").deploy(typed);

        assertThat(project.database.value("SELECT x::text FROM items")).isEqualTo("{\"b\": 5}");
    }
}
