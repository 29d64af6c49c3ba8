package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What follows a merge, and the clashes that lie in what a change rests on. */
class BranchesTest extends InProject {
    private static final String STATE = "state: enum(\"a\", \"b\")";

    private static String item(String... members) {
        return "@schema Item { id: int, name: text, " + String.join(", ", members) + " }\n";
    }

    private GitBranches fork(String schemas) throws Exception {
        return new GitBranches(project.deploy(schemas).folder);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLaterFileKnowsEveryBranch(boolean ofFirstRelease) throws Exception {
        GitBranches git = fork(item());
        git.branch("a", item(STATE), item(STATE, "note: text"));
        git.branch("b", item("stock: int"));
        git.branch("c", item("price: money"), item("price: money(min: 0)"));
        project.migrate();
        git.merge("a", "b", "c");
        if (ofFirstRelease) {
            git.forgetParents();
        }
        assertThat(project.migrate()).containsExactly("0002-a.xml", "0003-a.xml", "0002-b.xml");
        assertThat(project.migrations.rollback(project.source)).contains("0002-b.xml");

        String later = item(STATE.replace(")", ", \"c\")"), "price: money(min: 0)");
        project.deploy(later).sql("INSERT INTO items (state) VALUES ('c')");
        assertThat(project.structure()).noneMatch(line -> line.contains("note") || line.contains("stock"));
        if (ofFirstRelease) {
            git.forgetParents();
        }
        assertThat(project.status(later).isInStep()).isTrue();
    }

    @Test
    void aBaselineMarksTheBranchThatTheDatabaseHas() throws Exception {
        GitBranches git = fork(item());
        git.branch("a", item(STATE));
        git.branch("b", item("stock: int"));
        project.migrate();
        project.sql("DROP TABLE databasechangelog");
        git.merge("a", "b");
        assertThat(project.migrations.baseline(Schemas.parse(item(STATE, "stock: int")), project.source))
                .containsExactly("0001-step.xml", "0002-b.xml");
        assertThat(project.migrate()).containsExactly("0002-a.xml");
    }

    @Test
    void anIndexClashesWithARenameOfItsColumnUntilItIsMadeAgain() throws Exception {
        String renamed = item().replace("name: text", "title: text(was: \"name\")");
        GitBranches git = fork(item());
        git.branch("a", renamed);
        git.branch("b", item("@index(name)"));
        project.migrate();
        git.merge("a", "b");
        assertThat(refusal(project::migrate))
                .hasMessageContainingAll("0002-a.xml and 0002-b.xml", "column items.name", "discard 0002-b.xml");

        project.migrations.rollback(project.source);
        Files.delete(project.folder.resolve("0002-b.xml"));
        Files.delete(project.folder.resolve("0002-b.snapshot"));
        Path master = project.folder.resolve("db.changelog-master.xml");
        Files.writeString(master, Files.readString(master).replaceFirst(".*0002-b.*", ""));
        project.deploy(renamed.replace(" }", "@index(title) }"));
    }

    @Test
    void anEnumClashesWithANewColumnOfIt() throws Exception {
        String state = "@enum State { a, b }\n";
        GitBranches git = fork(state + item("state: State"));
        git.branch("a", state.replace("b", "b, c") + item("state: State"));
        git.branch("b", state + item("state: State", "former: State"));
        git.merge("a", "b");
        assertThat(refusal(project::migrate)).hasMessageContainingAll("0002-a.xml and 0002-b.xml", "items.former");
    }

    @Test
    void whatNoDatabaseHoldsDoesNotClash() throws Exception {
        project.deploy(item()).write("by-hand", "ALTER TABLE items ADD note text");
        GitBranches git = new GitBranches(project.folder);
        UnaryOperator<String> renamed = text -> text.replace("Item { ", "Product { @table(\"items\"), ");
        String tag = "@schema Tag { id: int, item: belongsTo(Item) }";
        git.branch("a", renamed.apply(item("note: text(required)")));
        git.branch("b", item("note: text | {title: \"Remark\"}") + tag);
        git.merge("a", "b");
        project.migrate();
        String merged = renamed.apply(item("note: text(required)")) + tag.replace("Item", "Product");
        assertThat(project.status(merged).isInStep()).isTrue();
    }

    @Test
    void twoFilesOfOneNameAreRefused() throws Exception {
        Path file = project.deploy(item()).make(item(STATE)).orElseThrow().file();
        Files.copy(file, file.resolveSibling("0002-theirs.xml"));
        Files.copy(file.resolveSibling("0002-step.snapshot"), file.resolveSibling("0002-theirs.snapshot"));
        Path master = project.folder.resolve("db.changelog-master.xml");
        Files.writeString(master, Files.readString(master).replaceFirst("(.*0002-)step(.*\n)", "$0$1theirs$2"));
        assertThat(refusal(project::migrate))
                .hasMessageContainingAll("0002-step.xml and 0002-theirs.xml", "rubric make");
    }
}
