package dev.rubric.tests.persistence;

import static dev.rubric.tests.persistence.OrderTrees.order;
import static dev.rubric.tests.persistence.OrderTrees.part;
import static dev.rubric.tests.persistence.OrderTrees.rows;
import static dev.rubric.tests.persistence.Shop.column;
import static dev.rubric.tests.persistence.Shop.map;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.WriteResult;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManager;
import jakarta.persistence.OptimisticLockException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Writers that meet on one tree. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TreeRivalsTest {
    private static final int ROUNDS = 12;

    private final Schemas schemas = Schemas.parse("""
            @schema Cart { id: int, code: string(unique), items: hasMany(Item, owned), @version }
            @schema Item { id: int, cart: belongsTo(Cart, required), name: string }
            @schema Basket { id: int, code: string(unique), items: hasMany(Ware, owned) }
            @schema Ware { name: string(primary), cart: belongsTo(Basket, required) }
            @schema Diary { id: int, code: string(unique), items: hasMany(Entry, owned), @softDelete }
            @schema Entry { id: int, diary: belongsTo(Diary, required), name: string, @softDelete }""");
    private final TestDatabase postgres = Database.migrated(schemas);
    private final Database database = new Database(postgres.url(), schemas, Map.of());
    private final ExecutorService threads = Executors.newCachedThreadPool();

    @AfterAll
    void close() {
        threads.shutdownNow();
        database.close();
        postgres.close();
    }

    /** What each writer answers, when all start at once. */
    private <T> List<T> race(int writers, IntFunction<T> writer) throws Exception {
        CyclicBarrier start = new CyclicBarrier(writers);
        List<Callable<T>> work = IntStream.range(0, writers)
                .<Callable<T>>mapToObj(n -> () -> {
                    start.await();
                    return writer.apply(n);
                })
                .toList();
        List<T> answers = new ArrayList<>();
        for (Future<T> answer : threads.invokeAll(work, 60, TimeUnit.SECONDS)) {
            answers.add(answer.get());
        }
        return answers;
    }

    private static Map<String, Object> tree(String code, String... items) {
        return order(code, "items", Stream.of(items).map(OrderTrees::part).toList());
    }

    private static SchemaRecord stored(RecordStore store, String code) {
        return store.where("code", code).includes("items").first().orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"Cart, 1", "Diary, 2"})
    void twoWritersLoseNoChildOrOneGetsTheVersionConflict(String schema, int winners) throws Exception {
        RecordStore store = database.records.store(schema);
        for (int round = 0; round < ROUNDS; round++) {
            String code = "added" + round;
            store.insert(tree(code, "old"));
            SchemaRecord read = stored(store, code);
            boolean inLists = round % 2 == 0;

            List<String> added = new ArrayList<>(race(2, n -> {
                SchemaRecord mine = read.set("items", List.of(read.many("items").get(0), part("new" + n)));
                try {
                    if (inLists) {
                        store.save(List.of(mine));
                    } else {
                        store.save(mine);
                    }
                    return "new" + n;
                } catch (OptimisticLockException conflict) {
                    return "conflict";
                }
            }));

            added.removeIf("conflict"::equals);
            assertThat(added).hasSize(winners);
            added.add("old");
            assertThat(column(stored(store, code).many("items"), "name")).containsExactlyInAnyOrderElementsOf(added);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"Cart", "Diary"})
    void upsertsOfOneNewTreeLeaveOneWritersChildren(String schema) throws Exception {
        RecordStore store = database.records.store(schema);
        for (int round = 0; round < ROUNDS; round++) {
            String code = "upserted" + round;

            List<Boolean> inserted = race(4, n -> {
                Map<String, Object> mine = tree(code, "by" + n, "by" + n);
                return n % 2 == 0
                        ? store.wasInserted(store.upsert(mine, "code"))
                        : store.upsert(List.of(mine), "code").inserted() == 1;
            });

            assertThat(inserted).containsOnlyOnce(true);
            SchemaRecord stored = stored(store, code);
            List<Object> names = column(stored.many("items"), "name");
            assertThat(names).hasSize(2).containsOnly(names.get(0));
            assertThat(stored.get("version")).isEqualTo(schema.equals("Cart") ? 3L : null);
        }
    }

    @Test
    void aChildThatIsBeingMovedAwayIsNotRemoved() throws Exception {
        RecordStore carts = database.records.store("Cart");
        SchemaRecord from = carts.insert(tree("from", "moved"));
        Object to = carts.insert(tree("to")).get("id");

        whileMoving(from.many("items").get(0), to, () -> carts.upsert(tree("from"), "code"));

        assertThat(column(stored(carts, "to").many("items"), "name")).containsExactly("moved");
    }

    @Test
    void aListThatSwapsOneReadChildForAnotherDoesNotRemoveAChildThatIsBeingMovedAway() throws Exception {
        RecordStore baskets = database.records.store("Basket");
        SchemaRecord from = baskets.insert(tree("swapping", "moved"));
        SchemaRecord to = baskets.insert(tree("receiving"));
        SchemaRecord other =
                baskets.insert(tree("other", "copied")).many("items").get(0);
        database.records.store("Ware").delete(other);

        whileMoving(from.many("items").get(0), to.get("id"), () -> baskets.save(from.set("items", List.of(other))));

        assertThat(column(stored(baskets, "receiving").many("items"), "name")).containsExactly("moved");
    }

    /** Starts the rival once the child has its new parent, and commits once the rival waits for that or has ended. */
    private void whileMoving(SchemaRecord child, Object parent, Runnable rival) throws Exception {
        String waits = "select 1 from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
        database.records
                .transaction(() -> {
                    database.records.store(child.schema().name()).update(child.set("cartId", parent));
                    Future<?> started = threads.submit(rival);
                    while (!started.isDone() && database.sql(waits) == null) {
                        Thread.onSpinWait();
                    }
                    return started;
                })
                .get(60, TimeUnit.SECONDS);
    }

    @Test
    void underRepeatableReadARivalIsAReasonToRetry() throws Exception {
        RecordStore carts = database.records.store("Cart");
        for (int round = 0; round < ROUNDS; round++) {
            String code = "repeated" + round;
            race(3, n -> upsertWithRetry(code, n));
            List<Object> names = column(stored(carts, code).many("items"), "name");
            assertThat(names).hasSize(2).containsOnly(names.get(0));
        }
    }

    private Object upsertWithRetry(String code, int writer) {
        try (EntityManager em = database.factory.createEntityManager()) {
            Records records = Records.of(em);
            Map<String, Object> mine = tree(code, "by" + writer, "by" + writer);
            return records.transactionWithRetry(20, () -> {
                em.createNativeQuery("set transaction isolation level repeatable read")
                        .executeUpdate();
                RecordStore carts = records.store("Cart");
                return writer == 0 ? carts.upsert(List.of(mine), "code") : carts.upsert(mine, "code");
            });
        }
    }

    @Test
    void listsInOppositeOrdersDoNotDeadlock() throws Exception {
        RecordStore carts = database.records.store("Cart");
        for (int round = 0; round < ROUNDS; round++) {
            // Every other round finds the carts stored.
            String prefix = "list" + round / 2 + "-";
            List<WriteResult> results = race(
                    2,
                    n -> carts.upsert(
                            IntStream.range(0, 30)
                                    .mapToObj(i -> tree(prefix + (n == 0 ? i : 29 - i), "by" + n))
                                    .toList(),
                            "code"));

            assertThat(results.get(0).inserted() + results.get(1).inserted()).isEqualTo(round % 2 == 0 ? 30 : 0);
            assertThat(rows(
                            database,
                            "SELECT COUNT(*), COUNT(DISTINCT name) FROM items JOIN carts c ON c.id = cart_id WHERE code LIKE '"
                                    + prefix + "%'"))
                    .isEqualTo("30 1");
        }
    }

    @ParameterizedTest
    @CsvSource({"Cart, Item", "Diary, Entry"})
    void aDeleteThatMeetsAWriteLeavesNoChildBehind(String schema, String child) throws Exception {
        RecordStore store = database.records.store(schema);
        for (int round = 0; round < ROUNDS; round++) {
            Object id = store.insert(tree("deleted" + round, "doomed")).get("id");
            boolean byQuery = round % 2 == 0;

            List<Long> counts = race(2, n -> {
                if (n == 0) {
                    return byQuery ? store.where("id", id).deleteAll() : store.deleteByKey(id);
                }
                return store.update(map("id", id, "items", List.of(part("doomed"), part("doomed")))).stream()
                        .count();
            });

            assertThat(counts.get(0)).isOne();
            assertThat(database.records.store(child).where("name", "doomed").count())
                    .isZero();
        }
    }
}
