package dev.rubric.tests.persistence;

import static dev.rubric.tests.persistence.OrderTrees.line;
import static dev.rubric.tests.persistence.OrderTrees.order;
import static dev.rubric.tests.persistence.OrderTrees.part;
import static dev.rubric.tests.persistence.OrderTrees.rows;
import static dev.rubric.tests.persistence.Shop.map;
import static dev.rubric.tests.persistence.Shop.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;

import dev.rubric.InvalidRecordException;
import dev.rubric.Schemas;
import dev.rubric.ValidationError;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.OptimisticLockException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What a write of a parent with its children means, on every path: plainly, with hooks and deferred persist, and on H2. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TreeMatrixTest {
    private static final Set<TreePath> ON_EVERY_UNIT =
            Set.of(TreePath.INSERT_AND_UPDATE, TreePath.UPSERT, TreePath.UPSERT_MANY, TreePath.PERSIST_AND_MERGE);

    private final TestDatabase postgres = Database.migrated(OrderTrees.SCHEMAS);
    private final Map<String, Database> units = Map.of(
            "plain", new Database(postgres.url(), OrderTrees.SCHEMAS, Map.of()),
            "hooked", new Database(postgres.url(), hooked(), Map.of(Records.PERSIST, "deferred")),
            "H2", Database.onH2(OrderTrees.SCHEMAS));

    private Database database;
    private TreePath path;

    private static Schemas hooked() {
        Schemas schemas = OrderTrees.SCHEMAS;
        for (String name : List.of("Order", "Line", "Part", "Note")) {
            schemas = schemas.with(
                    name, schema -> new RecordedHooks().attachTo(schema).hooksInBulk());
        }
        return schemas;
    }

    @AfterAll
    void close() {
        units.values().forEach(Database::close);
        postgres.close();
    }

    Stream<Arguments> paths() {
        return Stream.of("plain", "hooked", "H2")
                .flatMap(unit -> Stream.of(TreePath.values())
                        .filter(each -> unit.equals("plain") || ON_EVERY_UNIT.contains(each))
                        .map(each -> Arguments.of(unit, each)));
    }

    /** Stores the order A. */
    private void begin(String unit, TreePath by) {
        database = units.get(unit);
        path = by;
        OrderTrees.reset(database);
        create(OrderTrees.whole("A"));
        assertOrder(OrderTrees.WHOLE, 0);
    }

    private void create(Map<String, Object> tree) {
        path.create(database, "Order", tree);
    }

    private void change(Object... entries) {
        Map<String, Object> tree = order("A", entries);
        tree.put("id", rows(database, "SELECT id FROM orders WHERE code = 'A'"));
        path.change(database, "Order", tree);
    }

    private String lineId(String code, int position) {
        return rows(
                database,
                "SELECT l.id FROM lines l JOIN orders o ON o.id = order_id WHERE code = '%s' AND position = %d"
                        .formatted(code, position));
    }

    private Map<String, Object> kept(int position, Object... entries) {
        Map<String, Object> line = map(entries);
        line.put("id", lineId("A", position));
        return line;
    }

    private void assertOrder(String state, long version) {
        assertThat(OrderTrees.state(database, "A")).isEqualTo(state);
        assertThat(OrderTrees.version(database, "A")).as("the version").isEqualTo(version);
    }

    @ParameterizedTest
    @MethodSource("paths")
    void aListReplacesTheChildrenAndTheVersionGoesUpOnce(String unit, TreePath by) {
        begin(unit, by);
        List<String> ids = List.of(lineId("A", 1), lineId("A", 2));
        String partAndNote = "SELECT p.id, n.id FROM parts p, notes n WHERE name = 'b'";
        String before = rows(database, partAndNote);

        List<Object> lines = List.of(kept(1, "parts", List.of(part("b"), part("d"))), line(2, 60), line(4, 8));
        change(
                "title",
                "T",
                "lines",
                lines,
                "memos",
                List.of(map("body", "o")),
                "note",
                map("body", "bye"),
                "tags",
                List.of(2, 3));

        assertOrder("lines 1 5, 2 60, 4 8; parts 1 b, 1 d; memos o; note bye; tags 2, 3", 1);
        assertThat(List.of(lineId("A", 1), lineId("A", 2))).isEqualTo(ids);
        assertThat(rows(database, partAndNote)).isEqualTo(before);
        assertThat(rows(database, "SELECT id, name FROM tags ORDER BY 1")).isEqualTo("1 X, 2 Y, 3 Z");

        change("lines", List.of(kept(1, "parts", List.of(part("b"))), kept(2), kept(4)));
        assertOrder("lines 1 5, 2 60, 4 8; parts 1 b; memos o; note bye; tags 2, 3", 2);
        change("tags", List.of(3));
        assertOrder("lines 1 5, 2 60, 4 8; parts 1 b; memos o; note bye; tags 3", 3);

        assertThatThrownBy(() -> change("version", 2, "lines", List.of())).isInstanceOf(OptimisticLockException.class);
        change("version", 3, "lines", List.of(), "memos", List.of(), "note", null, "tags", List.of());
        assertOrder("lines ; parts ; memos ; note ; tags ", 4);
    }

    @ParameterizedTest
    @MethodSource("paths")
    void whatIsAbsentOrUnchangedIsNotWritten(String unit, TreePath by) {
        begin(unit, by);
        List<String> before = unit.equals("H2") ? null : OrderTrees.rowVersions(database);

        change();
        change("lines", OrderTrees.whole("A").get("lines"), "note", map("body", "hello"), "tags", List.of(2, 1));
        change("lines", List.of(kept(3), kept(2, "price", "6"), kept(1)));

        assertOrder(OrderTrees.WHOLE, 0);
        if (before != null) {
            assertThat(OrderTrees.rowVersions(database)).isEqualTo(before);
        }
        change("title", "T");
        assertOrder(OrderTrees.WHOLE, 1);
    }

    @ParameterizedTest
    @MethodSource("paths")
    void aChildIsNeverTakenFromAnotherParent(String unit, TreePath by) {
        begin(unit, by);
        create(OrderTrees.whole("B"));
        String theirs = lineId("B", 3);

        List<String> messages = new ArrayList<>();
        for (Object id : List.of(theirs, 987_654)) {
            List<Object> lines = List.of(kept(1, "price", 50), line(9, 9), line(3, 1, "id", id));
            messages.add(refused("lines[2].id", "NOT_FOUND", () -> change("title", "T", "lines", lines))
                    .errors()
                    .get(0)
                    .message());
            refused("lines[0].id", "NOT_FOUND", () -> create(order("C", "lines", List.of(line(3, 1, "id", id)))));
        }
        assertThat(messages.get(0)).isEqualTo(messages.get(1));

        String siblings = rows(database, "SELECT id FROM parts WHERE line_id = " + lineId("A", 3));
        List<Object> moved = List.of(kept(1, "parts", List.of(map("id", siblings))), kept(3));
        refused("lines[0].parts[0].id", "NOT_FOUND", () -> change("lines", moved));
        String note = rows(database, "SELECT n.id FROM notes n JOIN orders o ON o.id = order_id WHERE code = 'B'");
        refused("note.id", "NOT_FOUND", () -> change("note", map("id", note, "body", "mine")));
        assertOrder(OrderTrees.WHOLE, 0);

        String other = rows(database, "SELECT id FROM orders WHERE code = 'B'");
        change("lines", List.of(kept(2, "orderId", other), line(8, 8, "orderId", other)));
        assertOrder("lines 2 6, 8 8; parts ; memos m, n; note hello; tags 1, 2", 1);
        assertThat(OrderTrees.state(database, "B")).isEqualTo(OrderTrees.WHOLE);
        assertThat(rows(database, "SELECT code FROM orders ORDER BY 1")).isEqualTo("A, B");
    }

    @ParameterizedTest
    @MethodSource("paths")
    void theWholeTreeIsValidatedFirst(String unit, TreePath by) {
        begin(unit, by);
        List<Object> lines =
                List.of(line(1, 1, "parts", List.of(part("a"), part("too long"))), line(2, 2), line(3, -1));
        Object[] bad = {"lines", lines, "note", map("body", "far too long"), "memos", null};

        for (Runnable write : List.<Runnable>of(() -> create(order("B", bad)), () -> change(bad))) {
            database.statements.clear();
            InvalidRecordException refusal = catchThrowableOfType(InvalidRecordException.class, write::run);
            assertThat(refusal.errors())
                    .extracting(ValidationError::field, ValidationError::code)
                    .containsExactlyInAnyOrder(
                            tuple("lines[0].parts[1].name", "MAX_LENGTH"),
                            tuple("lines[2].price", "MIN_VALUE"),
                            tuple("note.body", "MAX_LENGTH"),
                            tuple("memos", "TYPE"));
            assertThat(refusal.refusedByDatabase()).isFalse();
            assertThat(refusal.schemaName()).isEqualTo("Order");
            // A hook may need the stored row, to fix the input.
            if (!unit.equals("hooked")) {
                assertThat(database.statements).noneMatch(sql -> sql.matches("(?s).*\"(orders|lines|notes)\".*"));
            }
        }
        refused("lines[1].price", "REQUIRED", () -> change("lines", List.of(kept(1), map("position", 9))));
        refused("lines[0].price", "REQUIRED", () -> change("lines", List.of(kept(1, "price", null))));
        assertOrder(OrderTrees.WHOLE, 0);
        assertThat(rows(database, "SELECT code FROM orders")).isEqualTo("A");
    }

    @ParameterizedTest
    @MethodSource("paths")
    void aRefusalByTheDatabaseHasItsPathAndUndoesAll(String unit, TreePath by) {
        begin(unit, by);
        List<Object> lines = List.of(line(1, 50), line(2, 6, "tagId", 99), line(7, 7));
        refused("lines[1].tagId", "REFERENCE", () -> create(order("B", "lines", lines)));
        refused("lines[1].tagId", "REFERENCE", () -> change("title", "T", "lines", lines));
        refused("tags[1]", "REFERENCE", () -> change("lines", List.of(), "tags", List.of(3, 99)));
        refused("code", "UNIQUE", () -> database.records.store("Order").insert(OrderTrees.whole("A")));

        List<Object> twins = List.of(line(1, 1, "parts", List.of(part("x"), part("x"))));
        refused("lines[0].parts[1].name", "UNIQUE", () -> create(order("B", "lines", twins)));
        assertOrder(OrderTrees.WHOLE, 0);
        assertThat(rows(database, "SELECT code, title FROM orders")).isEqualTo("A null");
    }

    @ParameterizedTest
    @EnumSource
    void childrenAreReorderedUnderADeferrablePosition(TreePath by) {
        begin("plain", by);
        change("lines", List.of(line(1, 4), kept(3, "position", 2), kept(1, "position", 3), kept(2, "position", 4)));
        String reordered = "lines 1 4, 2 7, 3 5, 4 6; parts 2 c, 3 a, 3 b; memos m, n; note hello; tags 1, 2";
        assertOrder(reordered, 1);

        refused("lines[1].position", "UNIQUE", () -> change("lines", List.of(kept(1), kept(2, "position", 1))));
        assertOrder(reordered, 1);
    }
}
