package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import jakarta.persistence.RollbackException;
import jakarta.persistence.TransactionRequiredException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TransactionsTest extends Shop {
    static class ThroughPgBouncerTest extends TransactionsTest {
        @Override
        Backend backend() {
            return Backend.PGBOUNCER;
        }
    }

    static class InADefaultSchemaTest extends TransactionsTest {
        @Override
        Backend backend() {
            return Backend.DEFAULT_SCHEMA;
        }
    }

    static class AsAnOrdinaryRoleTest extends TransactionsTest {
        @Override
        Backend backend() {
            return Backend.ORDINARY_ROLE;
        }
    }

    static class UnderXaTest extends TransactionsTest {
        @Override
        Backend backend() {
            return Backend.XA;
        }
    }

    private static <T> List<T> together(List<Callable<T>> tasks) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(tasks.size());
        try {
            List<T> results = new ArrayList<>();
            for (Future<T> result : threads.invokeAll(tasks)) {
                results.add(result.get());
            }
            return results;
        } finally {
            threads.shutdownNow();
        }
    }

    private static void meet(CyclicBarrier barrier) {
        try {
            barrier.await(1, TimeUnit.MINUTES);
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    @Test
    void nestedWorkJoinsAndAllRollsBackWithOrdinaryEntities() {
        try (EntityManager em = database.factory.createEntityManager()) {
            Records own = Records.of(em);
            assertThatThrownBy(() -> own.transaction(() -> {
                        em.persist(new Account(1, "ada"));
                        own.transaction(
                                () -> own.store("Employee").insert(List.of(map("name", "Ada", "accountId", 1))));
                        customer("ada");
                        throw new IllegalStateException("stop");
                    }))
                    .hasMessage("stop");
            assertThat(em.find(Account.class, 1L)).isNull();
        }
        assertThat(records.store("Employee").count() + customers.count()).isZero();
    }

    @Test
    void aSwallowedFailureCannotCommitHalfTheWork() {
        assertThatThrownBy(() -> records.transaction(() -> {
                    customer("ada");
                    refused("email", "UNIQUE", () -> customer("ada"));
                }))
                .isInstanceOf(RollbackException.class);
        assertThatThrownBy(() -> records.transaction(() -> {
                    refused(
                            "name",
                            "MIN_LENGTH",
                            () -> records.transaction(() -> List.of(customer("ada"), customer("b"))));
                }))
                .isInstanceOf(RollbackException.class);
        assertThat(customers.count()).isZero();
    }

    @Test
    void aRefusalInJavaMayBeCaughtInside() {
        records.transaction(() -> {
            refused("name", "MIN_LENGTH", () -> customer("b"));
            refused("name", "MIN_LENGTH", () -> customers.insert(List.of(customerData("bob"), customerData("b"))));
            refused("name", "REQUIRED", () -> customers.upsert(map("email", "new@example.com"), "email"));
            customer("ada");
        });
        assertThat(column(customers.all(), "name")).containsExactly("ada");
    }

    @Test
    void aDatabaseRefusalIsCaughtOutside() {
        SchemaRecord input = customer("ada").schema().record(customerData("ada"));
        SchemaRecord shown = input;
        try {
            records.transaction(() -> customers.insert(input));
        } catch (InvalidRecordException refusal) {
            shown = input.withErrors(refusal.errors());
        }
        assertThat(shown.errorCode("email")).isEqualTo("UNIQUE");
    }

    @Test
    void aValueTooLongForItsIndexIsARefusalOnEveryPath() {
        String sku = new Random(1).ints(9000).mapToObj(Integer::toHexString).collect(Collectors.joining());
        refused("sku", "MAX_LENGTH", () -> products.insert(Map.of("sku", sku)));
        refused("sku", "MAX_LENGTH", () -> products.upsert(Map.of("sku", sku), "sku"));
        refused("sku", "MAX_LENGTH", () -> products.insert(List.of(Map.of("sku", sku))));
    }

    @Test
    void aDeadlockIsRetriedWhenAsked() throws Exception {
        List<SchemaRecord> rows =
                List.of(products.insert(map("sku", "a", "stock", 0)), products.insert(map("sku", "b", "stock", 0)));
        CyclicBarrier bothHoldOne = new CyclicBarrier(2);
        AtomicInteger runs = new AtomicInteger();
        IntFunction<Callable<SchemaRecord>> crossing = first -> () -> records.transactionWithRetry(3, () -> {
            boolean firstTry = runs.incrementAndGet() <= 2;
            addOne(rows.get(first).get("id"));
            if (firstTry) {
                meet(bothHoldOne);
            }
            return addOne(rows.get(1 - first).get("id"));
        });
        together(List.of(crossing.apply(0), crossing.apply(1)));
        assertThat(runs.get()).isGreaterThan(2);
        assertThat(column(products.all(), "stock")).containsExactly(2L, 2L);
    }

    private SchemaRecord addOne(Object id) {
        SchemaRecord product =
                products.lock(LockModeType.PESSIMISTIC_WRITE).find(id).orElseThrow();
        return products.save(product.set("stock", product.get("stock", Long.class) + 1));
    }

    @Test
    void aSerializationFailureIsRetriedAndNothingElseIs() {
        SchemaRecord pen = products.insert(map("sku", "pen", "stock", 0));
        AtomicInteger runs = new AtomicInteger();
        try (EntityManager em = database.factory.createEntityManager()) {
            Records.of(em).transactionWithRetry(2, () -> {
                em.createNativeQuery("set transaction isolation level repeatable read")
                        .executeUpdate();
                long stock = products.reload(pen).orElseThrow().get("stock", Long.class);
                if (runs.incrementAndGet() == 1) {
                    database.sql("update products set stock = 10");
                }
                return products.update(pen.set("stock", stock + 1));
            });
        }
        assertThat(products.reload(pen).orElseThrow()).containsEntry("stock", 11L);
        refused(
                "sku",
                "UNIQUE",
                () -> records.transactionWithRetry(
                        5, () -> products.insert(map("sku", "pen", "stock", runs.incrementAndGet()))));
        assertThat(runs).hasValue(3);
    }

    @Test
    void lockedRowsAreSkippedByOthers() {
        products.insert(List.of(map("sku", "a"), map("sku", "b")));
        records.transaction(() -> {
            assertThat(products.skipLocked().first().orElseThrow()).containsEntry("sku", "a");
            SchemaRecord next = CompletableFuture.supplyAsync(() -> records.transaction(
                            () -> products.skipLocked().first().orElseThrow()))
                    .join();
            assertThat(next).containsEntry("sku", "b");
        });
        assertThatThrownBy(() -> products.skipLocked().all()).isInstanceOf(TransactionRequiredException.class);
    }

    @Test
    void ofSixteenWhoUpsertOneNameExactlyOneInserts() throws Exception {
        int rounds = backend() == Backend.POSTGRES ? 200 : 10;
        CyclicBarrier barrier = new CyclicBarrier(16);
        RecordStore store = products;
        Callable<Long> caller = () -> IntStream.range(0, rounds)
                .filter(round -> {
                    meet(barrier);
                    return store.wasInserted(store.upsert(map("sku", "s" + round), "sku"));
                })
                .count();
        assertThat(together(Collections.nCopies(16, caller)).stream()
                        .mapToLong(Long::longValue)
                        .sum())
                .isEqualTo(rounds);
        assertThat(products.count()).isEqualTo(rounds);
    }
}
