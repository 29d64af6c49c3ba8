package dev.rubric.bulk;

import static dev.rubric.bulk.SavingTest.member;
import static dev.rubric.bulk.Unit.places;
import static dev.rubric.bulk.Unit.refusal;
import static dev.rubric.bulk.Unit.row;
import static dev.rubric.bulk.Unit.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.InvalidRecordException;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.WriteResult;
import java.sql.Connection;
import java.sql.Statement;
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
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(Shop.class)
class ConcurrencyTest {
    private static <T> List<T> together(int threads, IntFunction<T> work) throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        CyclicBarrier start = new CyclicBarrier(threads);
        try {
            List<Callable<T>> calls = IntStream.range(0, threads)
                    .<Callable<T>>mapToObj(thread -> () -> {
                        start.await();
                        return work.apply(thread);
                    })
                    .toList();
            List<T> results = new ArrayList<>();
            for (Future<T> result : pool.invokeAll(calls)) {
                results.add(result.get());
            }
            return results;
        } finally {
            pool.shutdown();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {400, 6000})
    void writersOfTheSameKeysInAnyOrderAllSucceed(int size, Unit unit) throws Exception {
        List<WriteResult> results = together(4, thread -> {
            List<Map<String, @Nullable Object>> rows =
                    rows(size, n -> row("email", n + "@example.com", "name", "By " + thread));
            Collections.shuffle(rows, new Random(thread));
            return unit.store("Member").upsert(rows, "email");
        });

        assertThat(results.stream().mapToLong(WriteResult::inserted).sum()).isEqualTo(size);
        assertThat(results.stream().mapToLong(WriteResult::updated).sum()).isEqualTo(3L * size);
        assertThat(unit.select("SELECT DISTINCT version FROM members")).containsExactly("3");
    }

    @Test
    void ofManyWhoUpsertOneNewKeyJustOneInserts(Unit unit) throws Exception {
        RecordStore members = unit.store("Member");
        unit.store("Team").insert(row("id", 1, "name", "one"));
        for (int round = 0; round < 25; round++) {
            Map<String, @Nullable Object> row = member(round);
            row.putAll(row("teamId", 1, "badge", round));

            assertThat(together(8, thread -> members.wasInserted(members.upsert(row, "email"))))
                    .containsOnlyOnce(true);
        }
    }

    @Test
    void rowsThatARivalMakesOffendAreNamedToo(Unit unit) throws Exception {
        try (Connection rival = unit.database.dataSource().getConnection();
                Statement statement = rival.createStatement()) {
            rival.setAutoCommit(false);
            statement.execute("INSERT INTO teams (name) VALUES ('t2'), ('t7')");
            CompletableFuture<InvalidRecordException> write = CompletableFuture.supplyAsync(() ->
                    refusal(() -> unit.store("Team").insert(rows(9, n -> row("name", "t" + n)))));
            awaitBlocked(unit);
            rival.commit();

            assertThat(places(write.get().errors())).containsExactly("2 name UNIQUE", "7 name UNIQUE");
        }
    }

    @Test
    void aWriteThatLosesADeadlockStartsOver(Unit unit) throws Exception {
        unit.store("Team").insert(rows(2, n -> row("id", n, "name", "t" + n)));
        try (Connection rival = unit.database.dataSource().getConnection();
                Statement statement = rival.createStatement()) {
            rival.setAutoCommit(false);
            statement.execute("SET LOCAL deadlock_timeout = '1min'; UPDATE teams SET name = 'rival 1' WHERE id = 1");
            CompletableFuture<WriteResult> write = CompletableFuture.supplyAsync(() ->
                    unit.store("Team").save(rows(2, n -> row("id", n, "name", "ours " + n))));
            awaitBlocked(unit);
            statement.execute("UPDATE teams SET name = 'rival 0' WHERE id = 0");
            rival.commit();

            assertThat(write.get().updated()).isEqualTo(2);
            assertThat(unit.select("SELECT name FROM teams ORDER BY id")).containsExactly("ours 0", "ours 1");
        }
    }

    @Test
    void aLostConnectionLeavesNothing(Unit unit) {
        BulkOptions cutOff = BulkOptions.defaults()
                .onProgress(rows -> unit.database.execute(
                        "SELECT pg_terminate_backend(pid, 10000) FROM pg_locks WHERE relation = 'members'::regclass AND mode = 'RowExclusiveLock'"
                                + " AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"));

        assertThatThrownBy(() -> unit.store("Member").insert(rows(Unit.MANY, SavingTest::member).stream(), cutOff))
                .isNotInstanceOf(InvalidRecordException.class);
        assertThat(unit.store("Member").count()).isZero();
    }

    @Test
    void aKilledProcessLeavesNothingAndThoseThatWaitedForItAllSucceed(Unit unit) throws Exception {
        try (Client doomed = new Client(unit, 1)) {
            assertThat(Integer.parseInt(doomed.await("written"))).isBetween(1, Unit.MANY - 1);
            try (Client other = new Client(unit, 2)) {
                other.release();
                awaitBlocked(unit);
                CompletableFuture<WriteResult> ours = CompletableFuture.supplyAsync(() ->
                        unit.store("Team").upsert(rows(Unit.MANY, n -> row("name", "t" + n)), "name"));
                doomed.kill();

                assertThat(List.of(other.await("done"), ours.get().toString()))
                        .containsExactlyInAnyOrder(
                                new WriteResult(Unit.MANY, 0, 0, 0, 0).toString(),
                                new WriteResult(0, 0, 0, Unit.MANY, 0).toString());
            }
        }
    }

    @Test
    void keysThatAreGeneratedDuringALoadKeepClearOfItsGivenOnes(Unit unit) {
        RecordStore teams = unit.store("Team");
        List<Object> generated = new ArrayList<>();
        BulkOptions interleaved = BulkOptions.defaults()
                .onProgress(rows -> generated.add(
                        unit.database.value("INSERT INTO teams (name) VALUES ('by SQL " + rows + "') RETURNING id")));

        teams.insert(rows(Unit.MANY, n -> row("id", 50_000 - n, "name", "t" + n)).stream(), interleaved);

        assertThat(generated).startsWith(50_001L, 50_002L);
        assertThat(teams.count()).isEqualTo(Unit.MANY + (long) generated.size());
    }

    private static void awaitBlocked(Unit unit) throws InterruptedException {
        String blocked =
                "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
        for (int tries = 0; unit.select(blocked).isEmpty(); tries++) {
            assertThat(tries).as("looks for the blocked write").isLessThan(3000);
            Thread.sleep(50);
        }
    }
}
