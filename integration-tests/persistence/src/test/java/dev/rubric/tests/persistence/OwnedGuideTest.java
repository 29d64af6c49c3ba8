package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.testing.Checkout;
import dev.rubric.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Runs the examples of the guide to owned relations, on its own schemas. */
class OwnedGuideTest {
    @Test
    void anOrderIsSavedAndEditedWithItsLines() throws IOException {
        String guide = Files.readString(Checkout.root().resolve("docs/owned-relations.md"));
        Schemas schemas = Schemas.parse(guide.split("```(schema)?", -1)[1]);
        try (TestDatabase server = Database.migrated(schemas);
                Database database = new Database(server.url(), schemas, Map.of())) {
            server.execute("insert into tags (id) values (3), (4)");
            RecordStore orders = database.records.store("Order");

            SchemaRecord saved = orders.save(Map.of(
                    "lines", List.of(Map.of("position", 1, "price", 5), Map.of("position", 2, "price", 8)),
                    "tags", List.of(3, 4)));
            RecordTable lines = saved.many("lines"); // loaded, with their keys

            List<Object> edited = List.of(lines.get(0).set("price", 6), Map.of("position", 3, "price", 1));
            SchemaRecord changed = orders.save(saved.set("lines", edited)); // one update, one insert, one delete

            assertThat(changed.many("lines"))
                    .extracting(line -> line.get("position"), line -> line.get("price"))
                    .containsExactly(tuple(1L, 6L), tuple(3L, 1L));
            assertThat(changed.get("version")).isEqualTo(1L);
            assertThat(changed.many("tags")).hasSize(2);
        }
    }
}
