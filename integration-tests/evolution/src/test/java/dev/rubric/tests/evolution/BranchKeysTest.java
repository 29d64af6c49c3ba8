package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Branches and squashes with enum types, generated columns, views, and keys and indexes over expressions. */
class BranchKeysTest extends InProject {
    private static final String SCHEMAS = """
            @schema Tag { id: int, %s }
            @schema Item { id: int, code: string(max: 9), %s }""";

    private void merge(String base, String left, String right) throws Exception {
        project.deploy(base);
        GitBranches git = new GitBranches(project.folder);
        git.branch("left", left);
        git.branch("right", right);
        git.merge("left", "right");
    }

    @Test
    void branchesThatTouchDifferentThingsMergeAndSquash() throws Exception {
        String view = "\n@schema Open { %s: text, @view(\"open\") }";
        String tag = "name: text(unique, ignoreCase, collation: \"C\"), size: int(sqlGenerated: \"length(name)\")";
        String item = """
                state: enum("a", "b")(sqlType: "state"), tags: list(text, sqlType: "text[]"), @index(tags, using: "gin")
                @unique(state, nulls: equal, where: code in ["x", "y"]), @index(sql: "lower(code) DESC")
                tag: belongsTo(Tag, onUpdate: cascade, deferrable)""";
        merge(
                SCHEMAS.formatted("name: text", "") + view.formatted("title"),
                SCHEMAS.formatted(tag, "") + view.formatted("label"),
                SCHEMAS.formatted("name: text", item));
        String merged = SCHEMAS.formatted(tag, item);

        project.migrate();
        assertThat(project.status(merged).toString()).endsWith("in step.");
        assertThat(project.migrations.squash("all", Schemas.parse(merged), Project.SCRATCH.dataSource()))
                .isPresent();
        project.deploy(SCHEMAS.formatted("name: text", ""));
        assertThat(project.structure()).noneMatch(line -> line.matches(".*(lower|gin|WHERE|size|_fkey).*"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            label: text(was: "name") | name: text, @index(sql: "lower(name)")            |                                     | tags.name
            label: text(was: "name") | name: text, size: int(sqlGenerated: "length(name)") |                                   | tags.name
            name: text, x: enum("a")(sqlType: "state") | name: text                      | y: enum("b")(sqlType: "state")      | type state
            """)
    void aBranchClashesWithOneThatChangesWhatItRestsOn(String leftTag, String rightTag, String rightItem, String shared)
            throws Exception {
        merge(
                SCHEMAS.formatted("name: text", ""),
                SCHEMAS.formatted(leftTag, ""),
                SCHEMAS.formatted(rightTag, rightItem == null ? "" : rightItem));

        assertThat(refusal(project::migrate)).hasMessageContainingAll("both touch", shared);
    }
}
