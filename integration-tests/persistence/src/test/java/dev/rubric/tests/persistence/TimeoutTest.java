package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.rubric.Schemas;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hibernate.TransactionException;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** A transaction's timeout cancels a write that waits for a lock. The writes wait together, to save time. */
class TimeoutTest {
    private static final int TIMEOUT_SECONDS = 3;
    private static final int PATIENCE_SECONDS = 20;

    @TestFactory
    Stream<DynamicTest> everyWriteThatWaitsIsCancelled() throws Exception {
        Map<String, Consumer<EntityManager>> writes = new LinkedHashMap<>();
        SampleWrite.all().forEach(write -> writes.put(write.toString(), write::run));
        List<Map<String, Object>> many = IntStream.range(0, 6000)
                .mapToObj(i -> Shop.map("code", i == 5999 ? "b" : "c" + i))
                .toList();
        writes.put("a large insert", em -> Records.of(em).store("Item").insert(many));
        writes.put("a large upsert", em -> Records.of(em).store("Item").upsert(many, "code"));

        Schemas schemas = Schemas.parse(SampleWrite.ITEM);
        ExecutorService threads = Executors.newCachedThreadPool();
        try (TestDatabase postgres = Database.migrated(schemas);
                Database database =
                        new Database(postgres.url(), Database.pool(postgres.url(), writes.size()), schemas, Map.of());
                Connection rival = postgres.dataSource().getConnection();
                Statement statement = rival.createStatement()) {
            database.sql(SampleWrite.resetSql("items"));
            rival.setAutoCommit(false);
            statement.execute("update items set n = 9; insert into items (code) values ('b')");

            List<Future<Throwable>> ends = threads.invokeAll(
                    writes.values().stream()
                            .map(write -> timed(database, write))
                            .toList(),
                    PATIENCE_SECONDS,
                    TimeUnit.SECONDS);
            rival.rollback();

            Object rows = SampleWrite.rows(database, "items");

            List<String> names = List.copyOf(writes.keySet());
            return IntStream.range(0, names.size())
                    .mapToObj(i -> DynamicTest.dynamicTest(names.get(i), () -> {
                        assertThat(ends.get(i))
                                .as("a write that does not go on waiting")
                                .isNotCancelled();
                        assertThat(ends.get(i).get())
                                .isInstanceOf(PersistenceException.class)
                                .matches(TimeoutTest::isTimeout, "a timeout");
                        assertThat(rows).isEqualTo(SampleWrite.UNTOUCHED);
                    }));
        } finally {
            threads.shutdownNow();
        }
    }

    /** On a busy machine the time may be up before the statement is sent. */
    private static boolean isTimeout(Throwable thrown) {
        if (thrown.getCause() != null) {
            return isTimeout(thrown.getCause());
        }
        return thrown instanceof SQLException cancelled
                ? "57014".equals(cancelled.getSQLState())
                : thrown instanceof TransactionException && thrown.getMessage().contains("timeout");
    }

    private static Callable<Throwable> timed(Database database, Consumer<EntityManager> write) {
        return () -> {
            try (EntityManager em = database.factory.createEntityManager()) {
                em.getTransaction().setTimeout(TIMEOUT_SECONDS);
                em.getTransaction().begin();
                Throwable thrown = catchThrowable(() -> write.accept(em));
                em.getTransaction().rollback();
                return thrown;
            }
        };
    }
}
