package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.RecordStore;
import dev.rubric.testing.TestDatabase;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A tenant's write of several batches. */
class TenantBatchesTest {
    private static final int ROWS = 12_000;

    @Test
    void rowsReferToLaterOnesOfTheirOwnTenantOnly() {
        Schemas schemas = Schemas.parse("@schema Part { id: int, org: int, next: belongsTo(Part), @tenant(org) }");
        try (TestDatabase server = Database.migrated(schemas);
                Database database = new Database(server.url(), schemas, Map.of())) {
            server.execute("insert into parts (org, id) values (1, 1), (2, 1), (2, 99999)");
            RecordStore parts = database.records.forTenant(1).store("Part");
            List<Integer> rejected = new ArrayList<>();

            // The second row refers to another tenant's, and the third to the second.
            List<String> statements = database.statementsOf(() -> parts.save(
                    IntStream.rangeClosed(1, ROWS)
                            .mapToObj(id -> Map.of("id", id, "nextId", id == 2 ? 99999 : id == 3 ? 2 : ROWS)),
                    BulkOptions.defaults().rejectsTo(reject -> rejected.add(reject.row()))));

            assertThat(statements).anyMatch(sql -> sql.startsWith("CREATE TEMPORARY TABLE"));
            assertThat(rejected).containsExactly(1, 2);
            assertThat(server.rows("select org, count(*), count(next_id) from parts group by org order by org"))
                    .containsExactly(List.of(1L, ROWS - 2L, ROWS - 2L), List.of(2L, 2L, 0L));
        }
    }
}
