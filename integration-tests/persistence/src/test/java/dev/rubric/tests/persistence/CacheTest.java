package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordStore;
import dev.rubric.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Writes that bypass the entity, under Hibernate's second-level cache. */
class CacheTest {

    private static final Schemas SCHEMAS = Schemas.parse("@schema Note { id: int, title: string, @softDelete }");

    /** The caches that Hibernate creates store by value, so they serialize. */
    static final Map<String, Object> CACHING = Map.of(
            "hibernate.cache.use_query_cache",
            true,
            "hibernate.cache.use_second_level_cache",
            true,
            "hibernate.javax.cache.missing_cache_strategy",
            "create",
            "hibernate.cache.default_cache_concurrency_strategy",
            "read-write");

    private static Object cachedTitle(Database database) {
        Class<?> type = database.factory.getMetamodel().entity("Note").getJavaType();
        return database.factory.callInTransaction(
                em -> em.find(type, 1L) instanceof RecordEntity note ? note.get("title") : "gone");
    }

    @Test
    void noKindOfWriteLeavesAStaleEntry() {
        try (TestDatabase postgres = Database.migrated(SCHEMAS);
                Database database = new Database(postgres.url(), SCHEMAS, CACHING)) {
            RecordStore notes = database.records.store("Note");
            notes.insert(Map.of("title", "inserted"));
            assertThat(cachedTitle(database)).isEqualTo("inserted");
            assertThat(database.statementsOf(() -> cachedTitle(database))).isEmpty();

            notes.save(Map.of("id", 1, "title", "saved"));
            assertThat(cachedTitle(database)).isEqualTo("saved");
            notes.update(List.of(Map.of("id", 1, "title", "bulk")));
            assertThat(cachedTitle(database)).isEqualTo("bulk");
            notes.updateAll(Map.of("title", "all"));
            assertThat(cachedTitle(database)).isEqualTo("all");
            notes.deleteByKey(1);
            assertThat(cachedTitle(database)).isEqualTo("gone");
            notes.restore(Map.of("id", 1));
            assertThat(cachedTitle(database)).isEqualTo("all");

            // Another node's write, which this cache cannot know of.
            database.sql("update notes set title = 'theirs'");
            assertThat(notes.update(Map.of("id", 1, "title", "all"))).isPresent();
            assertThat(database.sql("select title from notes")).isEqualTo("all");
        }
    }

    @Test
    void anEntityDoesNotKeepAChildThatHasMoved() {
        Schemas schemas = Schemas.parse("""
                @schema Desk { id: int, lamp: hasOne(Lamp) }
                @schema Lamp { id: int, desk: belongsTo(Desk) }""");
        try (TestDatabase postgres = Database.migrated(schemas);
                Database database = new Database(postgres.url(), schemas, CACHING)) {
            postgres.execute("insert into desks values (1), (2); insert into lamps values (1, 1)");
            Class<?> desk = database.factory.getMetamodel().entity("Desk").getJavaType();
            Supplier<Boolean> hasLamp = () ->
                    database.factory.callInTransaction(em -> ((RecordEntity) em.find(desk, 1L)).get("lamp") != null);
            assertThat(hasLamp.get()).isTrue();
            database.records.store("Lamp").update(Map.of("id", 1, "deskId", 2));
            assertThat(hasLamp.get()).isFalse();
        }
    }

    @Test
    void aCachedQueryHoldsListsAndNestedValues() {
        Schemas schemas = Schemas.parse("""
                @shape Point { x: int }
                @schema Trail { id: int, tags: list(string), start: Point, stops: list(Point), extra: json, sketch: bytes }""");
        try (TestDatabase postgres = Database.migrated(schemas);
                Database database = new Database(postgres.url(), schemas, CACHING)) {
            Map<String, Object> point = Map.of("x", 1);
            SchemaRecord trail = database.records
                    .store("Trail")
                    .insert(Map.of(
                            "tags",
                            List.of("a"),
                            "start",
                            point,
                            "stops",
                            List.of(point),
                            "extra",
                            point,
                            "sketch",
                            "AQI="));
            Runnable read = () ->
                    database.factory.runInTransaction(em -> assertThat(em.createQuery("from Trail", RecordEntity.class)
                                    .setHint("org.hibernate.cacheable", true)
                                    .getSingleResult()
                                    .toRecord())
                            .isEqualTo(trail));
            read.run();
            assertThat(database.statementsOf(read)).isEmpty();
        }
    }
}
