package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.jpa.RecordStore;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManager;
import jakarta.persistence.criteria.CriteriaBuilder;
import jakarta.persistence.criteria.CriteriaQuery;
import jakarta.persistence.criteria.Root;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hibernate.SessionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Enums, arrays, domains, types held as text and special values, on every way to the database and back. */
class ColumnTypesTest {
    private static TestDatabase postgres;
    private static Database database;
    private static Database h2;
    private static RecordStore gadgets;

    /** Hibernate validates the tables. The driver turns to binary at a statement's second run, and the caches serialize. */
    @BeforeAll
    static void start() {
        postgres = TestDatabase.create();
        postgres.execute(Gadgets.TABLES);
        database = new Database(
                postgres.url() + "&prepareThreshold=1",
                Gadgets.SCHEMAS,
                Map.of(
                        "hibernate.cache.use_query_cache", true,
                        "hibernate.cache.use_second_level_cache", true,
                        "hibernate.cache.region_prefix", "types",
                        "hibernate.javax.cache.missing_cache_strategy", "create",
                        "hibernate.cache.default_cache_concurrency_strategy", "read-write"));
        h2 = new Database(
                "jdbc:h2:mem:column_types", Gadgets.SCHEMAS, Map.of("hibernate.hbm2ddl.create_namespaces", true));
        gadgets = database.records.store("Gadget");
    }

    @AfterAll
    static void stop() {
        h2.close();
        database.close();
        postgres.close();
    }

    @BeforeEach
    void empty() {
        database.sql("truncate gadgets, steps, persons, oddities restart identity");
        database.factory.getCache().evictAll();
    }

    private static RecordEntity find(EntityManager em, String schema, Object id) {
        return (RecordEntity) em.find(em.getMetamodel().entity(schema).getJavaType(), id);
    }

    private static Map<String, Object> keyed(Map<String, Object> row, Object id) {
        Map<String, Object> keyed = new HashMap<>(row);
        keyed.put("id", id);
        return keyed;
    }

    private static void assertHolds(Map<String, ?> read, Map<String, Object> row) {
        row.forEach(
                (field, value) -> assertThat((Object) read.get(field)).as(field).isEqualTo(value));
    }

    private static List<String> refusal(Runnable work) {
        return catchThrowableOfType(InvalidRecordException.class, work::run).errors().stream()
                .map(error -> (error.row() < 0 ? "" : error.row() + " ") + error.field() + " " + error.code())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void randomValuesComeBackFromEveryWrite(boolean onPostgres) {
        Database unit = onPostgres ? database : h2;
        RecordStore store = unit.records.store("Gadget");
        Random random = new Random(15);
        for (int round = 0; round < 5; round++) {
            Map<String, Object> inserted = Gadgets.draw(random);
            SchemaRecord stored = store.insert(inserted);
            Object id = stored.get("id");
            assertHolds(stored, inserted);

            Map<String, Object> saved = keyed(Gadgets.draw(random), id);
            assertHolds(store.save(saved), saved);
            assertThat(store.save(List.of(saved, saved)).unchanged()).isEqualTo(2);

            Map<String, Object> all = Gadgets.draw(random);
            store.where("id", id).updateAll(all);
            assertHolds(store.find(id).orElseThrow(), all);

            Map<String, Object> flushed = Gadgets.draw(random);
            unit.factory.runInTransaction(em -> flushed.forEach(find(em, "Gadget", id)::set));
            assertHolds(store.find(id).orElseThrow(), flushed);
            assertHolds(
                    unit.factory.callInTransaction(em -> find(em, "Gadget", id).toRecord()), flushed);
        }
    }

    /** Enough rows that the last come by way of the writer's temporary file. */
    @Test
    void randomValuesComeBackFromBulkWrites() {
        Random random = new Random(16);
        List<Map<String, Object>> copied = IntStream.rangeClosed(1, 2000)
                .mapToObj(id -> keyed(Gadgets.draw(random), (long) id))
                .toList();
        gadgets.insert(copied.stream(), BulkOptions.defaults());
        List<Map<String, Object>> updated = IntStream.rangeClosed(1, 50)
                .mapToObj(id -> keyed(Gadgets.draw(random), (long) id))
                .toList();
        gadgets.save(updated);

        List<SchemaRecord> read = gadgets.all();
        for (int i = 0; i < copied.size(); i++) {
            assertHolds(read.get(i), (i < updated.size() ? updated : copied).get(i));
        }
    }

    @Test
    void everyKindIsFilteredSortedAndPaged() {
        Random random = new Random(17);
        List<Map<String, Object>> rows =
                Stream.generate(() -> Gadgets.draw(random)).limit(8).toList();
        gadgets.insert(rows);
        for (Gadgets.Kind kind : Gadgets.KINDS) {
            String field = kind.field();
            Object value = rows.stream()
                    .filter(row -> row.get(field) != null)
                    .findFirst()
                    .orElseThrow()
                    .get(field);
            long equal =
                    rows.stream().filter(row -> value.equals(row.get(field))).count();
            assertThat(gadgets.where(field, value).count()).as(field).isEqualTo(equal);
            assertThat(gadgets.where(Filter.in(field, List.of(value, value))).count())
                    .as(field)
                    .isEqualTo(equal);

            RecordQuery sorted = gadgets.select("id", field).orderBy(field);
            List<SchemaRecord> whole = sorted.all();
            assertThat(sorted.after(whole.get(2)).all()).as(field).isEqualTo(whole.subList(3, 8));
        }
    }

    @Test
    void textIsSearchedAsItReadsAndArraysByItem() {
        Map<String, Object> row = Map.of(
                "state",
                "on hold",
                "origin",
                "10.0.0.1",
                "spot",
                "(1,2)",
                "tags",
                List.of("ab", "c,d"),
                "counts",
                List.of(7));
        gadgets.insert(row);
        assertThat(Stream.of(
                        Filter.startsWith("state", "on"),
                        Filter.endsWith("origin", ".1"),
                        Filter.eq("spot", "( 1.0, 2 )"),
                        Filter.gt("state", "open"),
                        Filter.ne("origin", "::1"),
                        Filter.contains("tags", "c,d"),
                        Filter.contains("counts", "7")))
                .allMatch(filter -> gadgets.where(filter).exists());
        assertThat(Stream.of(
                        Filter.contains("tags", "a"),
                        Filter.eq("state", "lost"),
                        Filter.eq("built", 5),
                        Filter.eq("label", "abcd"),
                        Filter.eq("counts", List.of("x"))))
                .noneMatch(filter -> gadgets.where(filter).exists());
        assertThatThrownBy(() -> gadgets.where(Filter.startsWith("tags", "a")).count())
                .hasMessageContaining("Filter.contains");

        RecordStore inMemory = h2.records.store("Gadget");
        RecordQuery one = inMemory.where("id", inMemory.insert(row).get("id"));
        assertThat(one.where(Filter.contains("tags", "c,d"))
                        .where("counts", List.of(7))
                        .exists())
                .isTrue();
        assertThat(one.where(Filter.contains("tags", "a")).exists()).isFalse();
    }

    @Test
    void aMalformedFilterNamesItsFieldAndLeavesTheTransactionUsable() {
        database.records.transaction(() -> {
            assertThat(refusal(() -> gadgets.where("lasts", "1 day")
                            .where("origin", List.of("::1", "nope"))
                            .all()))
                    .containsExactly("origin FORMAT");
            gadgets.insert(Map.of("origin", "::1"));
        });
        assertThat(refusal(() -> gadgets.where("words", "'").count())).containsExactly("words FORMAT");
        assertThat(gadgets.count()).isOne();
    }

    @Test
    void jpqlAndCriteriaTakeParametersAndAreCached() {
        gadgets.insert(Map.of("state", "done", "origin", "::1", "tags", List.of("a", "b"), "built", 1999));
        for (int run = 0; run < 2; run++) {
            Object[] row = database.factory.callInTransaction(em -> em.createQuery(
                            "select g.state, g.tags, g.built + 1 from Gadget g"
                                    + " where g.state in :states and g.state <> 'open' and g.origin = :origin and g.tags = :tags",
                            Object[].class)
                    .setParameter("states", List.of("done", "open"))
                    .setParameter("origin", "::1")
                    .setParameter("tags", List.of("a", "b"))
                    .setHint("org.hibernate.cacheable", true)
                    .getSingleResult());
            assertThat(row).containsExactly("done", List.of("a", "b"), 2000L);
            database.sql("update gadgets set built = 1950");
        }
        database.factory.runInTransaction(em -> {
            CriteriaBuilder builder = em.getCriteriaBuilder();
            CriteriaQuery<Long> query = builder.createQuery(Long.class);
            Root<?> root = query.from(em.getMetamodel().entity("Gadget"));
            query.select(builder.count(root))
                    .where(builder.equal(root.get("state"), "done"), builder.equal(root.get("origin"), "::1"));
            assertThat(em.createQuery(query).getSingleResult()).isOne();
        });
    }

    @Test
    void anEnumMayLieBeyondTheSearchPathAsItsTableDoes() {
        RecordStore chores = database.records.store("Chore");
        chores.insert(Map.of("id", 1, "nick", "a", "state", "open"));
        chores.insert(Map.of("id", 2, "nick", "b", "state", "open"));
        chores.update(List.of(Map.of("id", 1, "state", "done"), Map.of("id", 2, "past", List.of("on hold"))));
        assertThat(chores.where("state", List.of("done")).count()).isOne();
        assertThat(chores.where("state", "open")
                        .where(Filter.contains("past", "on hold"))
                        .count())
                .isOne();
    }

    @Test
    void anEnumIsPartOfAKey() {
        RecordStore steps = database.records.store("Step");
        steps.insert(Map.of("task", 1, "state", "open"));
        steps.save(List.of(Map.of("task", 1, "state", "open", "note", "a"), Map.of("task", 1, "state", "done")));
        steps.save(Map.of("task", 1, "state", "done", "note", "b"));
        assertThat(steps.findMany(List.of(List.of(1, "done"), List.of(1, "open"))).stream()
                        .map(step -> step.get("note")))
                .containsExactly("a", "b");
        assertThat(steps.find(List.of(1, "lost"))).isEmpty();
        assertThat(refusal(() -> steps.insert(Map.of("task", 1, "state", "open"))))
                .singleElement()
                .asString()
                .endsWith("UNIQUE");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Gadget | origin  | nope | FORMAT
            Gadget | words   | '    | FORMAT
            Gadget | markup  | <a   | FORMAT
            Gadget | bits    | 1010 | FORMAT
            Gadget | label   | abcd | FORMAT
            Gadget | label   | bad  | FORMAT
            Gadget | hosts   | nope | FORMAT
            Gadget | built   | 1800 | CHECK
            Person | service | -1   | CHECK
            """)
    void aRefusedValueIsAnErrorOnItsField(String schema, String field, String text, String code) {
        RecordStore store = database.records.store(schema);
        Map<String, Object> good = schema.equals("Person") ? Map.of("nick", "n", "years", 1) : Map.of("lasts", "1 day");
        Map<String, Object> bad = new HashMap<>(good);
        bad.put(field, field.equals("hosts") ? List.of(text) : text);
        Object id = store.insert(good).get("id");
        String error = field + " " + code;

        assertThat(refusal(() -> store.insert(bad))).containsExactly(error);
        assertThat(refusal(() -> store.save(keyed(bad, id)))).containsExactly(error);
        assertThat(refusal(() -> store.updateAll(bad))).containsExactly(error);
        assertThat(refusal(() -> database.factory.runInTransaction(em -> {
                    bad.forEach(find(em, schema, id)::set);
                    em.flush();
                })))
                .containsExactly(error);
        assertThat(refusal(() -> store.insert(List.of(good, good, bad)))).containsExactly("2 " + error);
        assertThat(refusal(() -> store.save(List.of(good, keyed(bad, id))))).containsExactly("1 " + error);
        assertThat(store.count()).isOne();
    }

    @Test
    void aDomainThatRefusesNullIsRequired() {
        RecordStore people = database.records.store("Person");
        assertThat(refusal(() -> people.insert(Map.of("years", 1)))).containsExactly("nick REQUIRED");
        assertThat(refusal(() -> people.insert(List.of(Map.of("nick", "n"), Map.of("years", 1)))))
                .containsExactly("1 nick REQUIRED");
    }

    @Test
    void specialValuesAreReadAndSurviveEveryWriteOfTheirRow() {
        database.sql("""
                insert into oddities (until, local, day, ends, amount, rate, doc, grid) values
                ('infinity', '-infinity', 'infinity', '24:00', 'NaN', 'NaN', 'null', '{{1,2},{3,4}}'),
                ('0044-03-15 10:00Z BC', '12000-01-01', '0044-03-15 BC', '12:00', '-Infinity', '-0', '""', '[0:1]={1,NULL}')""");
        String asStored =
                "select string_agg((until, local, day, ends, amount, rate, doc, grid)::text, '|' order by id) from oddities";
        Object before = database.sql(asStored);
        RecordStore oddities = database.records.store("Oddity");
        for (int run = 0; run < 3; run++) {
            List<SchemaRecord> noted = new ArrayList<>();
            for (SchemaRecord row : oddities.all()) {
                oddities.update(row.set("note", "single" + run));
                noted.add(row.set("note", "bulk" + run));
                Object id = row.get("id");
                database.factory.runInTransaction(em -> find(em, "Oddity", id).set("note", "flushed"));
                RecordEntity detached = database.factory.callInTransaction(em -> find(em, "Oddity", id));
                detached.set("note", "merged");
                database.factory.runInTransaction(em -> em.merge(detached));
                database.factory
                        .unwrap(SessionFactory.class)
                        .inStatelessTransaction(session -> session.update(detached));
            }
            assertThat(oddities.save(noted).updated()).isEqualTo(2);
            assertThat(database.sql(asStored)).isEqualTo(before);
        }

        SchemaRecord first = oddities.find(1).orElseThrow();
        assertThat(first.get("until")).isEqualTo(Instant.MAX);
        assertThat(first.get("doc")).isNull();
        assertThat(first.toJson()).contains("\"infinity\"", "\"24:00:00\"", "\"NaN\"", "\"{{1,2},{3,4}}\"");
        assertThat(oddities.find(2).orElseThrow().toJson()).contains("\"[0:1]={1,NULL}\"");
        assertThatThrownBy(() -> first.get("amount")).hasMessageContainingAll("oddities", "amount", "1");
        assertThat(oddities.where("until", Instant.MAX).count()).isOne();
        for (String field : List.of("until", "local", "day", "ends", "amount", "rate", "grid")) {
            List<SchemaRecord> sorted = oddities.orderBy(field).all();
            assertThat(oddities.orderBy(field).after(sorted.get(0)).count())
                    .as(field)
                    .isOne();
            assertThat(oddities.orderBy(field).after(sorted.get(1)).count())
                    .as(field)
                    .isZero();
        }
        BigDecimal standIn = database.factory.callInTransaction(
                em -> em.createQuery("select amount from Oddity where id = 1", BigDecimal.class)
                        .getSingleResult());
        assertThat(standIn).hasToString("NaN");
        assertThatThrownBy(() -> assertThat(standIn.add(BigDecimal.ONE)).isNull())
                .isInstanceOf(ArithmeticException.class);
    }

    /** Hibernate makes the tables here, as it does for an application's tests. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void richerKeysAreCreatedAndNameTheirFields(boolean onPostgres) {
        Schemas schemas = Schemas.parse("""
                @schema Shelf {
                    id: int, hall: int, code: string, login: string(unique, ignoreCase), title: string, slot: int, rank: int
                    state: enum("open", "done")(sqlType: "shelf_state")
                    token: uuid(required, sqlDefault: "gen_random_uuid()")
                    twice: int(sqlGenerated: "2 * 21")
                    @unique(hall, code)
                    @unique(title, slot, nulls: equal, where: state == "open")
                    @unique(rank, deferrable: deferred)
                }
                @schema Book { id: int, hall: int, code: string, shelf: belongsTo(Shelf, by: [hall, code], to: [hall, code]) }""");
        try (TestDatabase server = TestDatabase.create();
                Database unit = onPostgres
                        ? new Database(server.url(), schemas, Map.of("hibernate.hbm2ddl.auto", "create-only"))
                        : Database.onH2(schemas)) {
            RecordStore shelves = unit.records.store("Shelf");
            SchemaRecord shelf = shelves.insert(
                    Map.of("hall", 1, "code", "a", "login", "Ann", "title", "t", "state", "open", "rank", 1));
            assertThat(shelf.get("token")).isNotNull();
            assertThat(shelf.get("twice")).isEqualTo(42L);
            shelves.insert(Map.of("title", "t", "state", "done"));
            assertThat(refusal(() -> shelves.insert(Map.of("login", "ANN")))).containsExactly("login UNIQUE");
            assertThat(refusal(() -> shelves.insert(Map.of("title", "t", "state", "open"))))
                    .singleElement()
                    .asString()
                    .matches("(title|slot) UNIQUE");
            assertThat(refusal(() -> shelves.insert(Map.of("rank", 1)))).containsExactly("rank UNIQUE");

            RecordStore books = unit.records.store("Book");
            books.insert(Map.of("hall", 1, "code", "a"));
            assertThat(refusal(() -> books.insert(Map.of("hall", 1, "code", "b"))))
                    .containsExactly("code REFERENCE");
            assertThat(refusal(() -> shelves.update(shelf.set("code", "c")))).containsExactly("code REFERENCE");
        }
    }
}
