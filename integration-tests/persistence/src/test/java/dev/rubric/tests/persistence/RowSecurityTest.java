package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.WriteResult;
import dev.rubric.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Counts and records under row-security policies, which skip rows without a word. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RowSecurityTest {
    private final Schemas schemas = Schemas.parse(SampleWrite.ITEM);
    private final TestDatabase postgres = Database.migrated(schemas);
    private final Database database =
            new Database(postgres.url(), Database.pool(postgres.createOrdinaryRole(), 2), schemas, Map.of());

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    private void allowOnly(String... policies) {
        database.sql(SampleWrite.resetSql("items") + "alter table items enable row level security;"
                + IntStream.range(0, 3)
                        .mapToObj(i -> "drop policy if exists p" + i + " on items;"
                                + (i < policies.length ? "create policy p" + i + " on items " + policies[i] + ";" : ""))
                        .collect(Collectors.joining()));
    }

    @ParameterizedTest
    @MethodSource(SampleWrite.ALL)
    void whatAPolicyAllowsIsWritten(SampleWrite write) {
        allowOnly("using (true)");
        assertThat(write.run(database).affected()).isIn(null, 1L);
        assertThat(SampleWrite.rows(database, "items")).isEqualTo(write.result());
    }

    @Test
    void aLargeInsertWorksThoughCopyIsRefused() {
        allowOnly("using (true)");
        List<Map<String, Object>> rows = IntStream.range(0, 6000)
                .mapToObj(i -> Shop.map("code", "c" + i))
                .toList();
        assertThat(database.records.store("Item").insert(rows).inserted()).isEqualTo(6000);
        assertThat(database.sql("select count(*) from items")).isEqualTo(6001L);
    }

    @ParameterizedTest
    @MethodSource(SampleWrite.DELETING)
    void aDeleteWithNoPolicyIsNotCounted(SampleWrite write) {
        allowOnly("for select using (true)", "for update using (true)");
        write.assertClaimsNothing(database, "Item");
        assertThat(SampleWrite.rows(database, "items")).isEqualTo(SampleWrite.UNTOUCHED);
    }

    @ParameterizedTest
    @MethodSource(SampleWrite.CHANGING)
    void anUpdateWithNoPolicyIsNotCounted(SampleWrite write) {
        allowOnly("for select using (true)", "for insert with check (true)", "for delete using (true)");
        write.assertClaimsNothing(database, "Item");
        assertThat(SampleWrite.rows(database, "items")).isEqualTo(SampleWrite.UNTOUCHED);
    }

    @ParameterizedTest
    @MethodSource(SampleWrite.DELETING)
    void aDeleteNeedsNoPolicyForUpdates(SampleWrite write) {
        allowOnly("for select using (true)", "for delete using (true)");
        assertThat(write.run(database).affected()).isIn(null, 1L);
        assertThat(SampleWrite.rows(database, "items")).isEqualTo("");
    }

    @Test
    void ofManyRowsOnlyThoseDeletedAreCounted() {
        allowOnly("for select using (true)", "for update using (true)", "for delete using (n > 1)");
        database.sql("insert into items values (2, 'b', 2), (3, 'c', 3)");
        RecordStore items = database.records.store("Item");
        assertThat(items.delete(items.all())).isEqualTo(new WriteResult(0, 0, 2, 1, 0));
        assertThat(SampleWrite.rows(database, "items")).isEqualTo(SampleWrite.UNTOUCHED);
    }
}
