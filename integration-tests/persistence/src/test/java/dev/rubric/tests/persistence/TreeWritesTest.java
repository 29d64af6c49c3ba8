package dev.rubric.tests.persistence;

import static dev.rubric.tests.persistence.OrderTrees.line;
import static dev.rubric.tests.persistence.OrderTrees.order;
import static dev.rubric.tests.persistence.OrderTrees.part;
import static dev.rubric.tests.persistence.OrderTrees.rows;
import static dev.rubric.tests.persistence.Shop.column;
import static dev.rubric.tests.persistence.Shop.map;
import static dev.rubric.tests.persistence.Shop.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.ValidationError;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.WriteResult;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManager;
import jakarta.persistence.OptimisticLockException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Trees that were read, trees that come back, many trees at once, and the session around them. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TreeWritesTest {
    private final TestDatabase postgres = Database.migrated(OrderTrees.SCHEMAS);
    private final Database database = new Database(postgres.url(), OrderTrees.SCHEMAS, CacheTest.CACHING);
    private final RecordStore orders = database.records.store("Order");

    @BeforeEach
    void reset() {
        OrderTrees.reset(database);
    }

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    private String state(String code) {
        return OrderTrees.state(database, code);
    }

    private SchemaRecord read(String code) {
        return orders.where("code", code)
                .includes("lines.parts", "note", "tags")
                .first()
                .orElseThrow();
    }

    private static List<Object> with(List<?> children, Object more) {
        return Stream.<Object>concat(children.stream(), Stream.of(more)).toList();
    }

    @Test
    void theSavedRecordHasItsChildrenLoadedWithTheirKeys() {
        Map<String, Object> tree = OrderTrees.whole("A");
        tree.put("lines", List.of(line(2, 6), line(1, 5, "parts", List.of(part("b"), part("a")))));
        SchemaRecord saved = orders.save(tree);

        assertThat(database.statementsOf(() -> {
                    assertThat(column(saved.many("lines"), "position")).containsExactly(1L, 2L);
                    assertThat(column(saved.many("lines"), "orderId")).containsOnly(saved.get("id"));
                    assertThat(column(saved.many("lines").get(0).many("parts"), "name"))
                            .containsExactly("a", "b");
                    assertThat(saved.many("lines").get(1).many("parts")).isEmpty();
                    assertThat(saved.one("note").get("body")).isEqualTo("hello");
                    assertThat(column(saved.many("tags"), "name")).containsExactly("X", "Y");
                }))
                .isEmpty();
        assertThat(saved.many("lines")).containsExactlyElementsOf(read("A").many("lines"));
        assertThat(orders.wasInserted(saved)).isTrue();

        SchemaRecord again = orders.save(
                saved.set("lines", List.of(saved.many("lines").get(1).set("price", 9))));
        assertThat(again.get("version")).isEqualTo(1L);
        assertThat(orders.wasInserted(again)).isFalse();
        assertThat(column(again.many("lines"), "price")).containsExactly(9L);
        assertThat(state("A")).startsWith("lines 2 9; parts ; memos m, n");
    }

    @Test
    void aRecordThatWasReadRemovesOnlyWhatItHadLoaded() {
        orders.insert(OrderTrees.whole("A"));
        SchemaRecord mine = read("A");
        Object id = mine.get("id");
        SchemaRecord first = mine.many("lines").get(0);
        database.records.store("Line").insert(line(4, 8, "orderId", id));
        database.records.store("Part").insert(map("lineId", first.get("id"), "name", "z"));
        database.records.store("OrderTag").insert(map("orderId", id, "tagId", 3));

        SchemaRecord saved = orders.save(
                mine.set("lines", List.of(first.set("parts", List.of()))).set("tags", List.of()));

        assertThat(state("A")).isEqualTo("lines 1 5, 4 8; parts 1 z; memos m, n; note hello; tags 3");
        assertThat(column(saved.many("lines"), "position")).containsExactly(1L, 4L);
    }

    @Test
    void aChildThatWasReadWritesOnlyItsOwnChanges() {
        orders.insert(OrderTrees.whole("A"));
        SchemaRecord mine = read("A");
        database.sql("update lines set price = price * 10");
        List<SchemaRecord> lines = mine.many("lines");

        orders.update(mine.set("lines", List.of(lines.get(0), lines.get(1).set("position", 9), lines.get(2))));

        assertThat(state("A")).startsWith("lines 1 50, 3 70, 9 60; parts 1 a, 1 b, 3 c;");
    }

    @Test
    void childrenThatWereOnlyLoadedAreNotInput() {
        orders.insert(OrderTrees.whole("A"));
        SchemaRecord mine = read("A");
        assertThat(database.statementsOf(() -> orders.update(mine))).isEmpty();

        database.sql("delete from lines where position = 2");
        orders.update(mine.set("title", "T"));
        assertThat(state("A")).startsWith("lines 1 5, 3 7;");
    }

    @Test
    void aStaleRecordChangesNoChild() {
        orders.insert(OrderTrees.whole("A"));
        SchemaRecord stale = read("A");
        orders.save(stale.set("lines", with(stale.many("lines"), line(4, 8))));

        assertThatThrownBy(() -> orders.save(stale.set("lines", List.of())))
                .isInstanceOf(OptimisticLockException.class);
        assertThat(state("A")).startsWith("lines 1 5, 2 6, 3 7, 4 8;");
    }

    @Test
    void aTreeGoesThroughJsonAndBack() {
        orders.insert(OrderTrees.whole("A"));
        String json = read("A").toJson();
        List<String> before = OrderTrees.rowVersions(database);

        orders.save(orders.schema().recordFromJson(json));
        assertThat(OrderTrees.rowVersions(database)).isEqualTo(before);

        orders.save(orders.schema().recordFromJson(json.replace("\"price\":6", "\"price\":60")));
        assertThat(state("A")).isEqualTo(OrderTrees.WHOLE.replace("2 6", "2 60"));
    }

    @Test
    void anUpdateOfAMissingParentWritesNoChild() {
        Map<String, Object> tree = order("A", "id", 987_654, "lines", List.of(line(1, 5)));
        assertThat(orders.update(tree)).isEmpty();
        assertThat(orders.update(List.of(tree))).isEqualTo(new WriteResult(0, 0, 0, 1, 0));
        assertThat(rows(database, "SELECT COUNT(*) FROM lines")).isEqualTo("0");
    }

    @Test
    void aChildThatComesTwiceIsRefused() {
        SchemaRecord saved = orders.insert(OrderTrees.whole("A"));
        Object id = saved.many("lines").get(0).get("id");
        List<Object> twice = List.of(map("id", id, "price", 1), map("id", id, "price", 2));

        InvalidRecordException refusal =
                catchThrowableOfType(InvalidRecordException.class, () -> orders.update(saved.set("lines", twice)));

        assertThat(refusal.errors()).extracting(ValidationError::field).containsExactly("lines[1].id");
        assertThat(state("A")).isEqualTo(OrderTrees.WHOLE);
    }

    @Test
    void aRefusalInJavaLeavesTheTransactionUsableAndTheTreeAsItWas() {
        SchemaRecord saved = orders.insert(OrderTrees.whole("A"));
        List<Object> lines = List.of(line(1, 50, "parts", List.of(map("id", UUID.randomUUID()))));
        database.records.transaction(() -> {
            InvalidRecordException refusal = refused(
                    "lines[0].parts[0].id",
                    "NOT_FOUND",
                    () -> orders.update(saved.set("title", "T").set("lines", lines)));
            assertThat(refusal.refusedByDatabase()).isFalse();
            orders.insert(order("B"));
        });
        assertThat(state("A")).isEqualTo(OrderTrees.WHOLE);
        assertThat(rows(database, "SELECT code, title, version FROM orders ORDER BY 1"))
                .isEqualTo("A null 0, B null 0");
    }

    private static List<Map<String, Object>> many(String prefix, int count) {
        List<Map<String, Object>> lines =
                IntStream.range(0, 10).mapToObj(n -> line(n, n)).toList();
        return IntStream.range(0, count)
                .mapToObj(n -> order(prefix + n, "lines", lines))
                .toList();
    }

    /** The work's statements, less its savepoints, COPY and its looks at the catalog and at sequences. */
    private List<String> onTables(Runnable work) {
        List<String> all = database.statementsOf(work);
        assertThat(all).hasSizeLessThan(80);
        return all.stream()
                .filter(sql -> sql.matches("(?s).*\"(orders|lines|parts|memos|notes|order_tags)\".*"))
                .toList();
    }

    /** The statements of inserting, changing and deleting so many orders. */
    private List<Integer> statementCounts(String prefix, int count) {
        List<SchemaRecord> saved = new ArrayList<>();
        List<String> inserts = onTables(() -> saved.addAll(orders.insertMany(many(prefix, count))));
        List<SchemaRecord> changed = saved.stream()
                .map(order -> {
                    List<Object> lines = new ArrayList<>(order.many("lines").subList(2, 10));
                    lines.add(order.many("lines").get(0).set("price", 100));
                    return order.set("lines", with(lines, line(10, 1000)));
                })
                .toList();
        List<String> updates = onTables(() -> orders.save(changed));
        assertThat(rows(database, "SELECT COUNT(*), SUM(price) FROM lines")).isEqualTo(10 * count + " " + 1144 * count);
        assertThat(rows(database, "SELECT DISTINCT version FROM orders")).isEqualTo("1");
        List<String> deletes = onTables(orders::deleteAll);
        assertThat(rows(database, "SELECT COUNT(*) FROM lines")).isEqualTo("0");
        return List.of(inserts.size(), updates.size(), deletes.size());
    }

    @Test
    void statementsGrowWithTheDepthAndNotWithTheRows() {
        // The first write of a table reads the catalog.
        statementCounts("A", 2);
        List<Integer> few = statementCounts("B", 100);
        List<Integer> many = statementCounts("C", 1000);

        for (int i = 0; i < few.size(); i++) {
            // 10,000 lines are two batches.
            assertThat(many.get(i)).as("%s, then %s", few, many).isLessThanOrEqualTo(few.get(i) + 2);
            assertThat(many.get(i)).as("%s", many).isLessThanOrEqualTo(14);
        }
    }

    @Test
    void oneTreeTakesAFewStatementsHoweverManyChildrenItHas() {
        orders.insert(OrderTrees.whole("A"));
        List<Map<String, Object>> lines = IntStream.range(0, 300)
                .mapToObj(n -> line(n, n, "parts", List.of(part("a"), part("b"))))
                .toList();
        assertThat(onTables(() -> orders.insert(order("B", "lines", lines)))).hasSizeLessThanOrEqualTo(6);
        assertThat(onTables(() -> orders.upsert(order("B", "lines", lines), "code")))
                .hasSizeLessThanOrEqualTo(6)
                .noneMatch(sql -> sql.matches("(?is).*(insert into|update|delete from) \\S*\"(lines|parts)\".*"));
    }

    @Test
    void manyRecordsComeBackInTheOrderOfTheInput() {
        List<SchemaRecord> inserted =
                orders.insertMany(List.of(OrderTrees.whole("C"), order("A"), OrderTrees.whole("B")));
        assertThat(column(inserted, "code")).containsExactly("C", "A", "B");
        assertThat(inserted.stream().map(order -> order.many("lines").size())).containsExactly(3, 0, 3);
        assertThat(inserted).containsExactly(read("C"), read("A"), read("B"));

        List<SchemaRecord> upserted = orders.upsertMany(
                List.of(order("D", "tags", List.of(3)), order("B"), order("A", "lines", List.of(line(1, 1)))), "code");
        assertThat(upserted).containsExactly(read("D"), read("B"), read("A"));
        assertThat(column(upserted, "version")).containsExactly(0L, 0L, 1L);
        assertThat(upserted.stream().map(orders::wasInserted)).containsExactly(true, false, false);
        assertThat(upserted.get(1).savedChanges()).isEmpty();
        assertThat(upserted.get(2).savedChanges()).containsOnlyKeys("version");

        List<SchemaRecord> saved = orders.saveMany(List.of(inserted.get(2).set("note", null), order("E")));
        assertThat(saved).containsExactly(read("B"), read("E"));
        assertThat(saved.get(0).one("note")).isNull();
        assertThat(orders.insertMany(List.of())).isEmpty();

        RecordStore tags = database.records.store("Tag");
        assertThat(tags.saveMany(List.of(map("id", 9), map("id", 2), map("id", 1, "name", "W"))))
                .isEqualTo(
                        List.of(map("id", 9L, "name", null), map("id", 2L, "name", "Y"), map("id", 1L, "name", "W")));
    }

    @Test
    void aParentThatComesTwiceActsAsIfSavedInOrder() {
        WriteResult result = orders.upsert(
                List.of(OrderTrees.whole("A"), order("A", "lines", List.of(line(2, 60)), "tags", List.of(3))), "code");

        assertThat(result).isEqualTo(new WriteResult(1, 1, 0, 0, 0));
        assertThat(state("A")).isEqualTo("lines 2 60; parts ; memos m, n; note hello; tags 3");
    }

    /** A new tree, a changed one, an unchanged one, and three that are refused at different stages. */
    private Stream<Map<String, Object>> mixed() {
        return Stream.of(
                order("N", "lines", List.of(line(1, 1))),
                order("O", "lines", List.of(line(1, 1), line(2, -1))),
                order("A", "lines", List.of(line(1, 50))),
                order("P", "lines", List.of(line(1, 1), line(2, 2, "tagId", 99))),
                order("B", "tags", List.of(1, 2)),
                order("C", "title", "T", "memos", List.of(), "lines", List.of(line(1, 1, "id", 987_654))));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRejectedTreeIsLeftOutWhole(boolean dryRun) {
        orders.insert(List.of(OrderTrees.whole("A"), OrderTrees.whole("B"), OrderTrees.whole("C")));
        List<String> before = OrderTrees.rowVersions(database);
        String sequences = "SELECT o.last_value, l.last_value FROM orders_id_seq o, lines_id_seq l";
        String drawn = rows(database, sequences);
        List<String> rejects = new ArrayList<>();
        BulkOptions options = BulkOptions.defaults()
                .rejectsTo(reject -> reject.errors()
                        .forEach(error -> rejects.add(reject.row() + " "
                                + reject.record().get("code") + " " + error.field() + " " + error.code())));

        WriteResult result = orders.upsert(mixed(), dryRun ? options.dryRun() : options, "code");

        assertThat(result).isEqualTo(new WriteResult(1, 1, 0, 1, 3));
        assertThat(rejects)
                .containsExactly(
                        "1 O lines[1].price MIN_VALUE", "3 P lines[1].tagId REFERENCE", "5 C lines[0].id NOT_FOUND");
        assertThat(state("C")).isEqualTo(OrderTrees.WHOLE);
        if (dryRun) {
            assertThat(OrderTrees.rowVersions(database)).isEqualTo(before);
            assertThat(rows(database, sequences)).isEqualTo(drawn);
        } else {
            assertThat(rows(database, "SELECT code, title, version FROM orders ORDER BY 1"))
                    .isEqualTo("A null 1, B null 0, C null 0, N null 0");
            assertThat(state("A")).startsWith("lines 1 50; parts 1 a, 1 b;");
            assertThat(state("N")).startsWith("lines 1 1;");
        }
    }

    @Test
    void aRefusedListNamesTheRowAndThePathAndWritesNothing() {
        List<Map<String, Object>> trees = new ArrayList<>(many("A", 5));
        trees.set(3, order("B", "lines", List.of(line(1, 1), line(2, 2, "tagId", 99))));

        assertThat(refused("lines[1].tagId", "REFERENCE", () -> orders.insert(trees))
                        .errors())
                .extracting(ValidationError::row)
                .containsExactly(3);
        assertThat(orders.count()).isZero();
    }

    @Test
    void aLongStreamTakesATreeThatComesLate() {
        Stream<Map<String, Object>> late =
                IntStream.range(0, 5100).mapToObj(n -> n == 5050 ? OrderTrees.whole("A") : order("B" + n));

        assertThat(orders.insert(late, BulkOptions.defaults()).inserted()).isEqualTo(5100);
        assertThat(state("A")).isEqualTo(OrderTrees.WHOLE);
    }

    @Test
    void aRoleThatMayNotUseTheSequencesWritesTrees() {
        try (Database ordinary = new Database(postgres.createOrdinaryRole(), OrderTrees.SCHEMAS, Map.of())) {
            RecordStore store = ordinary.records.store("Order");
            store.insert(OrderTrees.whole("A"));
            store.upsertMany(
                    List.of(OrderTrees.whole("B"), OrderTrees.whole("C"), order("A", "memos", List.of())), "code");
            assertThat(List.of(state("B"), state("C"))).containsOnly(OrderTrees.WHOLE);
            assertThat(store.deleteAll()).isEqualTo(3);
        }
    }

    @Test
    void aChildCannotMoveBetweenTwoParentsOfOneWrite() {
        List<SchemaRecord> saved = orders.insertMany(List.of(OrderTrees.whole("A"), order("B")));
        List<SchemaRecord> moved = List.of(
                saved.get(0).set("lines", List.of()),
                saved.get(1).set("lines", saved.get(0).many("lines").subList(0, 1)));

        refused("lines[0].id", "NOT_FOUND", () -> orders.save(moved));
        assertThat(state("A")).isEqualTo(OrderTrees.WHOLE);
    }

    @Test
    void aStaleTreeIsRejectedAndTheOthersAreWritten() {
        List<SchemaRecord> saved = orders.insertMany(List.of(OrderTrees.whole("A"), OrderTrees.whole("B")));
        orders.update(saved.get(0).set("title", "theirs"));
        List<String> rejects = new ArrayList<>();

        orders.update(
                saved.stream().map(order -> order.set("lines", List.of())),
                BulkOptions.defaults()
                        .rejectsTo(reject ->
                                rejects.add(reject.row() + " " + reject.record().errorCode("version"))));

        assertThat(rejects).containsExactly("0 STALE");
        assertThat(state("A")).isEqualTo(OrderTrees.WHOLE);
        assertThat(state("B")).startsWith("lines ; parts ;");
    }

    @Test
    void whatWasRolledBackIsWrittenWhenItIsSavedAgain() {
        orders.insert(OrderTrees.whole("A"));
        List<SchemaRecord> undone = new ArrayList<>();
        assertThatThrownBy(() -> database.records.transaction(() -> {
                    undone.add(orders.upsert(
                            order("A", "lines", List.of(line(1, 50), line(2, 6), line(3, 7))), "code"));
                    orders.insert(order("A"));
                }))
                .isInstanceOf(InvalidRecordException.class);
        assertThat(state("A")).isEqualTo(OrderTrees.WHOLE);

        orders.upsert(order("A", "lines", undone.get(0).many("lines")), "code");
        assertThat(state("A")).startsWith("lines 1 50, 2 6, 3 7;");
    }

    private RecordEntity entity(EntityManager em, String schema, Object id) {
        return (RecordEntity)
                em.find(database.factory.getMetamodel().entity(schema).getJavaType(), id);
    }

    private static List<Object> prices(RecordEntity order) {
        return ((List<?>) order.get("lines"))
                .stream().map(line -> ((RecordEntity) line).get("price")).toList();
    }

    @Test
    void managedEntitiesFollowAWrite() {
        SchemaRecord saved = orders.insert(OrderTrees.whole("A"));
        database.inTransaction(em -> {
            RecordEntity order = entity(em, "Order", saved.get("id"));
            assertThat(prices(order)).containsExactly(5L, 6L, 7L);
            RecordEntity changed = entity(em, "Line", saved.many("lines").get(0).get("id"));
            RecordEntity removed = entity(em, "Line", saved.many("lines").get(1).get("id"));
            changed.set("tagId", 1);

            Records.of(em).store("Order").upsert(order("A", "lines", List.of(line(1, 50), line(4, 8))), "code");

            assertThat(changed.get("price")).isEqualTo(50L);
            assertThat(em.contains(removed)).isFalse();
            assertThat(order.get("version")).isEqualTo(1L);
            assertThat(prices(order)).containsExactly(50L, 8L);
            order.set("title", "T");
        });
        assertThat(rows(database, "SELECT price, tag_id FROM lines ORDER BY 1")).isEqualTo("8 null, 50 1");
        assertThat(OrderTrees.version(database, "A")).isEqualTo(2);
    }

    @Test
    void theSecondLevelCacheFollowsAWrite() {
        SchemaRecord saved = orders.insert(OrderTrees.whole("A"));
        Function<Integer, String> cached = index -> database.factory.callInTransaction(em -> {
            RecordEntity order = entity(em, "Order", saved.get("id"));
            RecordEntity line =
                    entity(em, "Line", saved.many("lines").get(index).get("id"));
            return (order == null ? "gone" : order.get("version") + " " + prices(order)) + " "
                    + (line == null ? "gone" : line.get("price"));
        });
        assertThat(cached.apply(0)).isEqualTo("0 [5, 6, 7] 5");

        orders.upsert(order("A", "lines", List.of(line(1, 50), line(4, 8))), "code");
        assertThat(cached.apply(0)).isEqualTo("1 [50, 8] 50");
        assertThat(cached.apply(1)).isEqualTo("1 [50, 8] gone");

        orders.deleteAll();
        assertThat(cached.apply(0)).isEqualTo("gone gone");
    }
}
