package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.liquibase.Risk;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Values keep their meaning when an enum is renumbered, and when names change places. */
class KeptMeaningTest extends InProject {

    private static final String LEVELS = """
            @enum Level { %s }
            @shape Box { level: Level, more: list(Level) }
            @schema Item { id: int, level: Level(unique, default: "high"), box: Box, levels: list(Level) }""";
    private static final String VALUES =
            "SELECT concat_ws(' ', level, box ->> 'level', box -> 'more' ->> 0, levels) FROM items ORDER BY id";

    private List<Object> values() {
        return project.database.rows(VALUES).stream().map(row -> row.get(0)).toList();
    }

    private void fill(String members) {
        project.deploy(LEVELS.formatted(members)).sql("""
                INSERT INTO items VALUES (1, 1, '{"level": 1}', '[]'), (2, 2, '{"level": 2, "more": [2]}', '[2, 1]')""");
    }

    @Test
    void aRenumberedEnumIsRewrittenAtEveryDepthAndBack() {
        fill("low: 1, high: 2");
        String renumbered = LEVELS.formatted("low: 1, medium: 2, high: 3");
        assertThat(Project.worst(project.plan(renumbered))).isEqualTo(Risk.SAFE);
        project.deploy(renumbered);
        assertThat(values()).containsExactly("1 1 []", "3 3 3 [3, 1]");

        project.sql("INSERT INTO items VALUES (3, NULL, NULL, '[2]')");
        assertThat(refusal(() -> project.migrations.rollback(project.source)))
                .hasMessageContaining("items.levels[]: 1 row");
        project.sql("DELETE FROM items WHERE id = 3").migrations.rollback(project.source);
        assertThat(values()).containsExactly("1 1 []", "2 2 2 [2, 1]");
    }

    @Test
    void membersSwapTheirValuesOrTakeThemAsText() {
        fill("low: 1, high: 2");
        project.deploy(LEVELS.formatted("high: 1, low: 2"));
        assertThat(values()).containsExactly("2 2 []", "1 1 1 [1, 2]");
        project.deploy(LEVELS.formatted("\"low\", \"high\""));
        assertThat(values()).containsExactly("low low []", "high high high [\"high\", \"low\"]");
    }

    @Test
    void aRemovedMemberDoesNotPassItsRowsToTheOneThatTakesItsValue() {
        fill("low: 1, medium: 2, high: 3");
        project.makeAnyway(LEVELS.formatted("low: 1, high: 2"));
        assertThat(refusal(project::migrate)).hasMessageContainingAll("items.level: 1 row", "items.box.level: 1 row");
    }

    @Test
    void columnsNestedFieldsAndTablesChangePlaces() {
        project.deploy("""
                @shape Box { p: int, q: int }
                @schema Left { id: int, a: int(unique, min: 0), b: int(unique), c: text, box: Box, @table("one") }
                @schema Right { id: int, left: belongsTo(Left), @table("two") }""")
                .sql("INSERT INTO one VALUES (1, 10, 20, 'c', '{\"p\": 1, \"q\": 2}'); INSERT INTO two VALUES (5, 1)");
        List<String> structure = project.structure();
        String swapped = """
                @shape Box { p: int(was: "q"), q: int(was: "p") }
                @schema Left { id: int, b: int(unique, min: 0, was: "a"), c: int(unique, was: "b"), a: text(was: "c"), box: Box, @table("two", was: "one") }
                @schema Right { id: int, left: belongsTo(Left), @table("one", was: "two") }""";
        assertThat(Project.worst(project.plan(swapped))).isEqualTo(Risk.SAFE);
        project.deploy(swapped);
        assertThat(project.rows("SELECT one.id, a, b, c, box -> 'p' FROM two JOIN one ON left_id = two.id"))
                .containsExactly("(5,c,10,20,2)");
        assertThat(project.make(swapped)).isEmpty();

        project.migrations.rollback(project.source);
        assertThat(project.structure()).isEqualTo(structure);
        assertThat(project.rows("SELECT a, b, c, box -> 'p' FROM one")).containsExactly("(10,20,c,1)");
    }
}
