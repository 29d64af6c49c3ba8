package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;

import com.zaxxer.hikari.HikariDataSource;
import dev.rubric.InvalidRecordException;
import dev.rubric.Schemas;
import dev.rubric.ValidationError;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import dev.rubric.tests.persistence.WritePath.Verb;
import jakarta.persistence.EntityManager;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The rarer refusals of the database, on a pool of one connection. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DatabaseRefusalsTest {
    private final Schemas schemas = Schemas.parse("""
            @schema Item {
                id: int, code: string(required, unique), n: int
                link: url(unique)
                hall: string | {title: "Lecture hall"}
                weekday: string
                period: int(unique: [hall, weekday])
                @idStart(100)
            }
            @schema Label { id: int, item: belongsTo(Item) }""");
    private final TestDatabase postgres = Database.migrated(schemas);
    private Database database;
    private RecordStore items;

    @BeforeAll
    void open() {
        postgres.execute("""
                alter table items add constraint one_each exclude using gist (int8range(n, n, '[]') with &&) where (n is not null);
                do $$ begin execute (
                    select 'alter table labels drop constraint ' || quote_ident(conname) from pg_constraint
                    where conrelid = 'labels'::regclass and contype = 'f'); end $$""");
        HikariDataSource single = Database.pool(postgres.url(), 1);
        single.setConnectionTimeout(2000);
        database = new Database(postgres.url(), single, schemas, Map.of());
        items = database.records.store("Item");
    }

    @BeforeEach
    void reset() {
        database.sql(SampleWrite.resetSql("items")
                + "insert into items (id, code, n, hall, weekday, period) values (2, 'z', 9, 'East', 'Monday', 1)");
    }

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    @ParameterizedTest
    @MethodSource(SampleWrite.NOT_DELETING)
    void anExclusionIsAnErrorOfItsField(SampleWrite write) {
        assertThat(write.attempt(database, "Item", "n", 9).errors())
                .singleElement()
                .asString()
                .startsWith("n ");
        assertThat(SampleWrite.rows(database, "items")).isEqualTo("a1 z9");
    }

    @Test
    void everyExcludedRowIsNamed() {
        List<Map<String, Object>> rows =
                List.of(Map.of("code", "b", "n", 9), Map.of("code", "c", "n", 2), Map.of("code", "d", "n", 2));
        assertThat(catchThrowableOfType(InvalidRecordException.class, () -> items.insert(rows))
                        .errors())
                .extracting(ValidationError::row, ValidationError::field)
                .containsExactly(tuple(0, "n"), tuple(2, "n"));
    }

    @Test
    void aConstraintMadeWhileRunningIsTracedOnTheSameConnection() {
        items.insert(Map.of("code", "b", "hall", "West"));
        database.sql("create unique index late on items (lower(hall))");
        try {
            Shop.refused("hall", "UNIQUE", () -> items.insert(Map.of("code", "c", "hall", "WEST")));
        } finally {
            database.sql("drop index late");
        }
    }

    /** PostgreSQL has one error for a value past a third of an index page, and another for one past a whole page. */
    @ParameterizedTest
    @MethodSource(SampleWrite.NOT_DELETING)
    void aValueTooLongForItsIndexIsTooLong(SampleWrite write) {
        for (int length : List.of(3600, 12_000)) {
            byte[] noise = new byte[length * 3 / 4];
            new Random(length).nextBytes(noise);
            String link = "https://example.com/" + Base64.getUrlEncoder().encodeToString(noise);
            assertThat(write.attempt(database, "Item", "link", link).errors()).containsExactly("link MAX_LENGTH");
        }
    }

    @Test
    void aLongValueThatCompressesFitsItsIndex() {
        String link = "https://example.com/" + "a".repeat(3600);
        assertThat(items.insert(Map.of("code", "b", "link", link))).containsEntry("link", link);
    }

    static Stream<SampleWrite> throwingWrites() {
        return SampleWrite.notDeleting().filter(write -> !write.path().name().endsWith("rejects"));
    }

    @ParameterizedTest
    @MethodSource("throwingWrites")
    void aClashOnSeveralFieldsNamesTheOthers(SampleWrite write) {
        WriteReport report = write.attempt(database, "Item", "hall", "East", "weekday", "Monday", "period", 1);
        assertThat(report.errors()).containsExactly("period UNIQUE");
        assertThat(report.refusal().errors().get(0).message())
                .containsIgnoringCase("period")
                .containsIgnoringCase("lecture hall")
                .containsIgnoringCase("weekday")
                .doesNotContain("East", "Monday");
    }

    @Test
    void aDanglingKeyNamesTheRowThatHoldsIt() {
        database.sql("insert into labels (id, item_id) values (41, 1), (4242, 777)");
        RecordStore labels = database.records.store("Label");
        assertThatThrownBy(() -> labels.find(4242).orElseThrow().one("item")).hasMessageContainingAll("Label", "4242");
        assertThatThrownBy(() -> labels.includes("item").all().forEach(label -> label.one("item")))
                .hasMessageContainingAll("Label", "4242");
    }

    static Stream<WritePath> upserts() {
        return WritePaths.distinct().stream().filter(path -> path.verb() == Verb.UPSERT || path.verb() == Verb.SAVE);
    }

    @ParameterizedTest
    @MethodSource("upserts")
    void aRivalsInsertAfterTheSnapshotIsASerializationFailure(WritePath path) {
        AtomicInteger runs = new AtomicInteger();
        try (EntityManager em = database.factory.createEntityManager()) {
            Records records = Records.of(em);
            WriteReport report = records.transactionWithRetry(2, () -> {
                em.createNativeQuery("set transaction isolation level repeatable read")
                        .executeUpdate();
                assertThat(records.store("Item").exists()).isTrue();
                if (runs.incrementAndGet() == 1) {
                    database.sql("insert into items (id, code, n) values (3, 'b', 5)");
                }
                return path.write(WriteTarget.of(em, "Item"), Map.of("id", 3, "code", "b", "n", 2));
            });
            assertThat(report.errors()).isEmpty();
        }
        assertThat(runs).hasValue(2);
        assertThat(SampleWrite.rows(database, "items")).isEqualTo("a1 b2 z9");
    }
}
