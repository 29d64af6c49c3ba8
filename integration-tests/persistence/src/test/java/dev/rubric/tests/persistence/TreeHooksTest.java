package dev.rubric.tests.persistence;

import static dev.rubric.tests.persistence.OrderTrees.order;
import static dev.rubric.tests.persistence.OrderTrees.part;
import static dev.rubric.tests.persistence.OrderTrees.rows;
import static dev.rubric.tests.persistence.Shop.column;
import static dev.rubric.tests.persistence.Shop.map;
import static dev.rubric.tests.persistence.Shop.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Behaviour;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.testing.TestDatabase;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The hooks of a parent and of its children. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TreeHooksTest {
    private static final String CREATE =
            "beforeValidation afterValidation beforeSave beforeCreate afterCreate afterSave afterCommit";

    /** Each is a hook's name and a record's, such as {@code beforeSave a}. */
    private final List<String> calls = new ArrayList<>();

    private final Map<String, UnaryOperator<SchemaRecord>> actions = new HashMap<>();
    private final Schemas schemas =
            Schemas.parse("""
                    @schema Post { id: int, code: string(unique), name: string, replies: hasMany(Reply, owned), @version }
                    @schema Reply { id: int, post: belongsTo(Post, required), name: string(unique: postId), votes: int(min: 0) }""").with("Post", this::attach).with("Reply", this::attach);
    private final TestDatabase postgres = Database.migrated(schemas);
    private final Database database = new Database(postgres.url(), schemas, Map.of());
    private final RecordStore posts = database.records.store("Post");

    private void attach(Behaviour schema) {
        schema.beforeValidation(hook("beforeValidation"))
                .afterValidation(after("afterValidation"))
                .beforeSave(hook("beforeSave"))
                .beforeCreate(hook("beforeCreate"))
                .afterCreate(after("afterCreate"))
                .beforeUpdate(hook("beforeUpdate"))
                .afterUpdate(after("afterUpdate"))
                .afterSave(after("afterSave"))
                .beforeDestroy(hook("beforeDestroy"))
                .afterDestroy(after("afterDestroy"))
                .afterCommit(after("afterCommit"))
                .afterRollback(after("afterRollback"));
    }

    private UnaryOperator<SchemaRecord> hook(String name) {
        return record -> {
            String call = name + " " + record.get("name");
            calls.add(call);
            return actions.getOrDefault(call, same -> same).apply(record);
        };
    }

    private Consumer<SchemaRecord> after(String name) {
        return record -> assertThat(hook(name).apply(record)).isSameAs(record);
    }

    @BeforeEach
    void reset() {
        database.sql("delete from replies; delete from posts");
        calls.clear();
        actions.clear();
    }

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    private String callsOf(String name) {
        return calls.stream()
                .filter(call -> call.endsWith(" " + name))
                .map(call -> call.substring(0, call.indexOf(' ')))
                .collect(Collectors.joining(" "));
    }

    private static Map<String, Object> post(String... replies) {
        return order(
                "P",
                "name",
                "post",
                "replies",
                Stream.of(replies).map(OrderTrees::part).toList());
    }

    private String replies() {
        return rows(database, "SELECT name, votes FROM replies ORDER BY 1");
    }

    @ParameterizedTest
    @EnumSource(names = {"INSERT_AND_UPDATE", "PERSIST_AND_MERGE", "MERGE"})
    void eachRecordRunsTheHooksOfWhatHappensToIt(TreePath path) {
        path.create(database, "Post", post("a", "b", "c"));
        assertThat(Stream.of("post", "a", "b", "c").map(this::callsOf)).containsOnly(CREATE);
        assertThat(calls)
                .containsSubsequence(
                        "beforeCreate post", "beforeCreate a", "beforeCreate c", "afterCreate a", "afterSave post");

        Object id = posts.first().orElseThrow().get("id");
        calls.clear();
        path.change(
                database,
                "Post",
                map("id", id, "replies", List.of(map("name", "a", "votes", 1), part("b"), part("d"))));
        assertThat(Stream.of("post", "a").map(this::callsOf)).containsOnly(CREATE.replace("Create", "Update"));
        assertThat(callsOf("c")).isEqualTo("beforeDestroy afterDestroy afterCommit");
        assertThat(callsOf("d")).isEqualTo(CREATE);

        calls.clear();
        posts.deleteByKey(id);
        assertThat(Stream.of("post", "a", "b", "d").map(this::callsOf))
                .containsOnly("beforeDestroy afterDestroy afterCommit");
        assertThat(calls)
                .containsSubsequence("beforeDestroy post", "beforeDestroy a", "afterDestroy a", "afterDestroy post");
    }

    @Test
    void manyTreesRunOnlyTheHookThatManyRowsDo() {
        posts.insert(List.of(post("a")));
        assertThat(calls).containsExactly("beforeValidation post", "beforeValidation a");
    }

    @Test
    void whatAHookChangesIsValidatedAndWritten() {
        actions.put("beforeCreate a", reply -> reply.set("votes", 3));
        actions.put("beforeSave post", post -> post.set("replies", List.of(part("a"), part("added"))));
        posts.insert(post("a"));
        assertThat(replies()).isEqualTo("a 3, added null");

        actions.clear();
        actions.put("beforeSave b", reply -> reply.set("votes", -1));
        refused("replies[1].votes", "MIN_VALUE", () -> posts.upsert(post("a", "b"), "code"));
        actions.put("beforeSave b", reply -> reply.withError("name", "Not that one"));
        refused("replies[1].name", "CUSTOM", () -> posts.upsert(post("a", "b"), "code"));
        assertThat(replies()).isEqualTo("a 3, added null");
    }

    @Test
    void aHookMayFixAChildBeforeItIsValidated() {
        actions.put("beforeValidation a", reply -> reply.set("votes", 0));
        posts.insert(map("replies", List.of(map("name", "a", "votes", -1))));
        assertThat(replies()).isEqualTo("a 0");
    }

    @Test
    void anUnchangedChildRunsNoAfterHook() {
        SchemaRecord saved = posts.insert(post("a", "b"));
        calls.clear();
        posts.update(saved.set("replies", List.of(saved.many("replies").get(0), part("b"))));
        assertThat(callsOf("a")).isEmpty();
        assertThat(callsOf("b")).doesNotContain("afterUpdate");
    }

    @Test
    void aHookDoesNotTurnAReadRecordIntoOneThatRemovesUnseenChildren() {
        SchemaRecord saved = posts.insert(post("a"));
        database.records.store("Reply").insert(map("postId", saved.get("id"), "name", "theirs"));
        actions.put("beforeSave post", post -> post.set("name", "hooked"));
        posts.update(saved.set("replies", List.of()));
        assertThat(replies()).isEqualTo("theirs null");
    }

    @Test
    void aHookThatEditsTheListOfAPatchStillReplacesTheChildren() {
        Object id = posts.insert(post("a", "b")).get("id");
        actions.put(
                "beforeSave post",
                post -> post.set("replies", List.of(post.many("replies").get(0), part("added"))));
        posts.update(map("id", id, "replies", List.of(part("a"))));
        assertThat(replies()).isEqualTo("a null, added null");
    }

    @Test
    void afterHooksSeeTheStoredTree() {
        List<Object> seen = new ArrayList<>();
        actions.put("afterCreate a", reply -> {
            seen.add(reply.get("postId"));
            return reply;
        });
        actions.put("afterCreate post", post -> {
            seen.addAll(column(post.many("replies"), "id"));
            return post;
        });
        SchemaRecord saved = posts.insert(post("a"));
        assertThat(seen)
                .containsExactly(saved.get("id"), saved.many("replies").get(0).get("id"));
    }

    @Test
    void aChildsHookThatThrowsUndoesTheTree() {
        actions.put("afterSave b", reply -> {
            throw new IllegalStateException("No");
        });
        assertThatThrownBy(() -> posts.insert(post("a", "b"))).hasMessage("No");
        assertThat(posts.count()).isZero();
        assertThat(callsOf("a")).endsWith("afterRollback");
    }
}
