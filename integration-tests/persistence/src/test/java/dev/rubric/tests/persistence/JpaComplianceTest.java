package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** With {@code hibernate.jpa.compliance=true}, under which Hibernate refuses its own additions to JPA. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class JpaComplianceTest {
    private final Schemas schemas = Schemas.parse(SampleWrite.ITEM + """
            @schema Shelf { id: int, name: string, boxes: hasMany(Box), items: hasMany(Item, through: Box), @softDelete }
            @schema Box { shelf: belongsTo(Shelf, required), item: belongsTo(Item, required), @primary(shelfId, itemId) }""");
    private final TestDatabase postgres = Database.migrated(schemas);
    private final Database database = new Database(postgres.url(), schemas, Map.of("hibernate.jpa.compliance", true));

    @BeforeEach
    void reset() {
        database.sql("delete from boxes;" + SampleWrite.resetSql("items"));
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
    void soDoRelationsAndQueries() {
        RecordStore shelves = database.records.store("Shelf");
        RecordStore boxes = database.records.store("Box");
        Object id = shelves.insert(Map.of("name", "top")).get("id");
        boxes.insert(Map.of("shelfId", id, "itemId", 1));

        SchemaRecord shelf = shelves.includes("boxes.item", "items").first().orElseThrow();
        assertThat(shelf.many("boxes").get(0).one("item"))
                .isEqualTo(shelf.many("items").get(0));
        assertThat(boxes.first().orElseThrow().one("shelf")).containsEntry("name", "top");
        assertThat(shelves.findMany(List.of(id, -1))).hasSize(1);
        assertThat(boxes.findMany(List.of(List.of(id, 1)))).hasSize(1);
        assertThat(shelves.where("name", List.of("top", "low"))
                        .where("items.code", "a")
                        .orderBy("name desc")
                        .limit(5)
                        .all())
                .hasSize(1);
        assertThat(shelves.deleteAll()).isOne();
        assertThat(shelves.onlyDeleted().count()).isOne();
    }
}
