package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.rubric.Schemas;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.WriteResult;
import dev.rubric.testing.TestDatabase;
import dev.rubric.tests.persistence.WritePath.Intent;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A role that may only select, insert, update and delete. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OrdinaryRoleTest {
    private final Schemas schemas =
            Schemas.parse(SampleWrite.ITEM + "@schema Node { id: int(auto: false), parent: belongsTo(Node) }");
    private final TestDatabase postgres = Database.migrated(schemas);
    private final String login = postgres.createOrdinaryRole();
    private final Database database = new Database(postgres.url(), Database.pool(login, 2), schemas, Map.of());
    private final RecordStore items = database.records.store("Item");

    @BeforeEach
    void reset() {
        database.sql(SampleWrite.resetSql("items") + "delete from nodes; alter table items alter id restart;"
                + "revoke all on all sequences in schema public from " + postgres.ordinaryRole());
    }

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    @ParameterizedTest
    @MethodSource(SampleWrite.ALL)
    void everyWriteWorks(SampleWrite write) {
        write.run(database);
        assertThat(SampleWrite.rows(database, "items")).isEqualTo(write.result());
    }

    @Test
    void soDoLargeWritesAndDryRuns() {
        List<Map<String, Object>> rows = IntStream.range(0, 6000)
                .mapToObj(i -> Shop.map("code", "c" + i))
                .toList();
        assertThat(items.insert(rows.stream(), BulkOptions.defaults().dryRun()).inserted())
                .isEqualTo(6000);
        assertThat(items.insert(rows.subList(0, 5500)).inserted()).isEqualTo(5500);
        assertThat(items.upsert(rows, "code")).isEqualTo(new WriteResult(500, 0, 0, 5500, 0));
    }

    @Test
    void soDoesADeferredPersist() {
        try (Database deferred =
                new Database(postgres.url(), Database.pool(login, 1), schemas, Map.of("rubric.persist", "deferred"))) {
            WriteReport report = new SampleWrite(WritePaths.DEFERRED_PERSIST, Intent.CREATE).run(deferred);
            assertThat(report.returned())
                    .isEqualTo(items.where("code", "b").first().orElseThrow());
        }
    }

    @Test
    void aDanglingReferenceToTheSameTableNeedsNoTemporaryTable() {
        RecordStore nodes = database.records.store("Node");
        List<Map<String, Object>> rows =
                List.of(Map.of("id", 1, "parentId", 2), Map.of("id", 2), Map.of("id", 3, "parentId", 9));
        assertThat(Shop.refused("parentId", "REFERENCE", () -> nodes.insert(rows))
                        .errors()
                        .get(0)
                        .row())
                .isEqualTo(2);
        Shop.refused("parentId", "REFERENCE", () -> nodes.save(rows));
        assertThat(nodes.save(rows.stream(), BulkOptions.defaults().rejectsTo(reject -> {})))
                .isEqualTo(new WriteResult(2, 0, 0, 0, 1));
    }

    @Test
    void norDoRowsThatReferToRowsOfALaterBatch() {
        RecordStore nodes = database.records.store("Node");
        int ring = 6000;
        assertThat(nodes.insert(IntStream.range(0, ring)
                                .mapToObj(n -> Map.of("id", 100 + n, "parentId", 100 + (n + ring - 1) % ring))
                                .toList())
                        .inserted())
                .isEqualTo(ring);
        assertThat(nodes.find(100).orElseThrow()).containsEntry("parentId", 99L + ring);
    }

    static Stream<SampleWrite> recordInserts() {
        return SampleWrite.creating().filter(write -> write.path().takesRecords());
    }

    @ParameterizedTest
    @MethodSource("recordInserts")
    void aGivenKeyNamesTheGrantThatItNeeds(SampleWrite write) {
        WriteTarget target = WriteTarget.of(database, "Item");
        Throwable denied = catchThrowable(() -> write.run(target, "id", 5_000_000));
        assertThat(denied).hasMessageContainingAll("GRANT", "items_id_seq");
        assertThat(SampleWrite.rows(database, "items")).isEqualTo(SampleWrite.UNTOUCHED);

        Matcher grant = Pattern.compile("GRANT [A-Z, ]+ ON SEQUENCE \\S+").matcher(denied.getMessage());
        assertThat(grant.find()).as(denied.getMessage()).isTrue();
        database.sql(grant.group() + " to " + postgres.ordinaryRole());
        write.run(target, "id", 5_000_000);
        assertThat(items.insert(Map.of("code", "next")).get("id", Long.class)).isGreaterThan(5_000_000);
    }
}
