package dev.rubric.tests.persistence;

import static dev.rubric.tests.persistence.Shop.map;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.internal.bridge.RecordAccess;
import dev.rubric.internal.value.SpecialValue;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.WriteResult;
import dev.rubric.testing.TestDatabase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Keys that the database fills or compares in its own way, rows as stored, and views. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ColumnWritesTest {
    private static final String TABLES = """
            create table tokens (id uuid primary key default gen_random_uuid(), n int generated always as identity,
                twice int generated always as (n * 2) stored);
            create table lines (order_no int, line_no serial, note text default md5('x'), primary key (order_no, line_no))
                partition by hash (order_no);
            create table lines_all partition of lines for values with (modulus 1, remainder 0);
            create table parts (id int primary key, order_no int, line_no int, foreign key (order_no, line_no) references lines);
            create table logins (id serial primary key, name text, raw text collate "C", note text);
            create unique index on logins (lower(name));
            create unique index on logins (lower(raw));
            create table films (id serial primary key, title text, year int, state text, note text);
            create unique index on films (title, year) nulls not distinct where state = 'open';
            create table seats (id int primary key, place int unique deferrable, row_no int unique deferrable initially deferred,
                size int check (size > 0));
            create table nodes (id uuid primary key default gen_random_uuid(), code text not null unique, parent_code text references nodes (code));
            create table relics (id int primary key, mail text, val jsonb not null, until timestamptz, amount numeric, note text);
            create view open_films as select id, title from films;
            """;
    private static final String SCHEMAS = """
            @schema Token { id: uuid(primary, sqlDefault: "gen_random_uuid()"), n: int(auto, sqlType: "int"), twice: int(sqlType: "int", sqlGenerated: "n * 2") }
            @schema Line { @primary(orderNo, lineNo), orderNo: int(sqlType: "int"), lineNo: int(sqlType: "serial"), note: string(sqlDefault: "md5('x')") }
            @schema Part { id: int(primary, sqlType: "int"), orderNo: int(sqlType: "int"), lineNo: int(sqlType: "int"), line: belongsTo(Line, by: [orderNo, lineNo]) }
            @schema Login { id: int(sqlType: "serial"), name: string(unique, ignoreCase), raw: string(unique, ignoreCase), note: string }
            @schema Film {
                id: int(sqlType: "serial"), title: string, year: int(sqlType: "int"), state: string, note: string
                @unique(title, year, nulls: equal, where: state == "open")
            }
            @schema Seat {
                id: int(primary, sqlType: "int"), place: int(sqlType: "int"), rowNo: int(sqlType: "int"), size: int(sqlType: "int")
                @unique(place, deferrable)
                @unique(rowNo, deferrable: deferred)
            }
            @schema Node {
                id: uuid(primary, sqlDefault: "gen_random_uuid()"), code: string(required, unique), parentCode: string
                parent: belongsTo(Node, by: parentCode, to: code)
            }
            @schema Relic { id: int(primary, sqlType: "int"), mail: email, val: json(required), until: datetime, amount: decimal, note: string }
            @schema OpenFilm { id: int(sqlType: "int"), title: string, @view("open_films") }
            """;

    private final List<SchemaRecord> saved = new ArrayList<>();
    private TestDatabase postgres;
    private Database database;

    @BeforeAll
    void open() {
        postgres = TestDatabase.create();
        postgres.execute(TABLES);
        Schemas schemas = Schemas.parse(SCHEMAS)
                .with("Token", token -> token.afterSave(saved::add).hooksInBulk())
                .with("Login", login -> login.afterSave(saved::add).hooksInBulk());
        database = new Database(
                postgres.url(), schemas, Map.of("rubric.persist", "deferred", "hibernate.hbm2ddl.auto", "none"));
    }

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    private RecordStore empty(String schema, String table) {
        database.sql("truncate " + table + " restart identity cascade");
        saved.clear();
        return database.records.store(schema);
    }

    private Object column(String expression, String table) {
        return database.sql(
                "select string_agg(coalesce((%s)::text, '-'), ' ' order by t) from %s t".formatted(expression, table));
    }

    private static List<String> rejected(Consumer<BulkOptions> write) {
        List<String> errors = new ArrayList<>();
        write.accept(BulkOptions.defaults()
                .rejectsTo(reject -> WriteReport.described(reject.errors())
                        .forEach(error -> errors.add(reject.row() + " " + error))));
        return errors;
    }

    @Test
    void aTableWhoseEveryColumnIsFilledTakesEmptyRows() {
        RecordStore tokens = empty("Token", "tokens");
        assertThat(tokens.insert(Map.of()).get("twice")).isEqualTo(2L);
        assertThat(tokens.save(List.of(Map.of(), Map.of("n", 50), Map.of())).inserted())
                .isEqualTo(3);
        SchemaRecord persisted = tokens.schema().record(Map.of());
        database.factory.runInTransaction(em -> em.persist(persisted));

        assertThat(database.records.find(persisted).orElseThrow().get("twice")).isEqualTo(8L);
        assertThat(saved).extracting(token -> token.get("twice")).containsExactly(2L, 4L, 100L, 6L, 8L);
        assertThat(saved).containsExactlyInAnyOrderElementsOf(tokens.all());
        assertThat(tokens.save(tokens.all().stream().map(HashMap::new).toList()).unchanged())
                .isEqualTo(5);
    }

    @Test
    void aPartOfTheKeyIsFilledInRowsOfAnyShape() {
        RecordStore lines = empty("Line", "lines");
        assertThat(lines.insert(Map.of("orderNo", 1)).get("lineNo")).isEqualTo(1L);
        lines.save(List.of(
                map("orderNo", 2, "note", "own"),
                map("orderNo", 2, "note", null),
                map("orderNo", 2),
                map("orderNo", 3, "lineNo", 9),
                map("orderNo", 3, "lineNo", 9, "note", null)));
        assertThat(column("left(note, 3)", "lines")).isEqualTo("9dd own - 9dd -");
        assertThat(lines.insert(Map.of("orderNo", 3)).get("lineNo", Long.class)).isGreaterThan(9);

        lines.insert(
                IntStream.range(0, 11_000)
                        .mapToObj(i -> i < 10_990 ? map("orderNo", 4) : map("orderNo", 4, "note", null)),
                BulkOptions.defaults());
        assertThat(database.sql("select count(note) from lines where order_no = 4"))
                .isEqualTo(10_990L);

        assertThat(rejected(options -> database.records
                        .store("Part")
                        .insert(
                                Stream.of(
                                        map("id", 1, "orderNo", 3, "lineNo", 9),
                                        map("id", 2, "orderNo", 3, "lineNo", 1),
                                        map("id", 3, "orderNo", 77)),
                                options)))
                .containsExactly("1 lineNo REFERENCE");
    }

    @Test
    void theDatabaseDecidesWhatIsTheSameInAnotherCase() {
        RecordStore logins = empty("Login", "logins");
        WriteResult result = logins.upsert(
                List.of(map("name", "Ada", "note", "1"), map("name", "ADA", "note", "2"), map("name", "bob")), "name");
        assertThat(result).isEqualTo(new WriteResult(2, 1, 0, 0, 0));
        assertThat(saved).extracting(login -> login.get("name")).containsExactly("Ada", "Ada", "bob");

        // Under the collation C, only the letters of ASCII have a case.
        assertThat(logins.upsert(List.of(map("raw", "Éa"), map("raw", "éa"), map("raw", "ÉA")), "raw"))
                .isEqualTo(new WriteResult(2, 0, 0, 1, 0));
        assertThat(logins.upsert(map("raw", "ÉA", "note", "found"), "raw").get("raw"))
                .isEqualTo("Éa");

        assertThat(rejected(options -> logins.save(
                        Stream.of(
                                map("id", 1, "name", "aDa"), map("name", "BOB"), map("name", "Cy"), map("name", "CY")),
                        options)))
                .containsExactly("1 name UNIQUE", "3 name UNIQUE");
    }

    @Test
    void anUpsertMatchesOnlyWithinAPartialKeyWhoseNullsAreEqual() {
        RecordStore films = empty("Film", "films");
        List<Map<String, Object>> rows = List.of(
                map("title", "A", "state", "open", "note", "1"),
                map("title", "A", "year", null, "state", "open", "note", "2"),
                map("title", "A", "state", "done"),
                map("title", "A", "state", "done"),
                map("title", "A", "year", 1999, "state", "open"));
        assertThat(films.upsert(rows, "title", "year")).isEqualTo(new WriteResult(4, 1, 0, 0, 0));
        assertThat(films.upsert(rows, "title", "year")).isEqualTo(new WriteResult(2, 2, 0, 1, 0));
        assertThat(films.wasInserted(films.upsert(rows.get(0), "title", "year")))
                .isFalse();
        assertThat(films.wasInserted(films.upsert(rows.get(2), "title", "year")))
                .isTrue();
        assertThat(rejected(options -> films.insert(rows.stream().skip(1), options)))
                .containsExactly("0 title UNIQUE", "3 title UNIQUE");

        Stream<?> closing = Stream.of(
                map("title", "A", "year", null, "state", "done"), map("title", "A", "year", null, "note", "late"));
        assertThat(rejected(options -> films.upsert(closing, options.updateOnly(), "title", "year")))
                .containsExactly("1 title NOT_FOUND");
    }

    private RecordStore seats(int count) {
        RecordStore seats = empty("Seat", "seats");
        database.sql("insert into seats select n, n, n from generate_series(1, " + count + ") n");
        return seats;
    }

    @Test
    void rowsSwapTheValuesOfADeferrableKeyBesideRowsThatAreRefused() {
        RecordStore seats = seats(6);
        Stream<?> rows = Stream.of(
                map("id", 1, "place", 2, "rowNo", 2),
                map("id", 3, "place", 4),
                map("id", 4, "place", 5),
                map("id", 6, "size", -1),
                map("id", 2, "place", 1, "rowNo", 1));
        assertThat(rejected(options -> seats.update(rows, options)))
                .containsExactly("1 place UNIQUE", "2 place UNIQUE", "3 size CHECK");
        assertThat(column("place", "seats")).isEqualTo("2 1 3 4 5 6");
        assertThat(rejected(options -> seats.update(Stream.of(map("id", 3, "rowNo", 4)), options)))
                .containsExactly("0 rowNo UNIQUE");
    }

    @Test
    void rowsSwapAcrossBatches() {
        RecordStore seats = seats(5002);
        Stream<?> reversed = IntStream.rangeClosed(1, 5002).mapToObj(id -> map("id", id, "place", 5003 - id));
        assertThat(seats.save(reversed, BulkOptions.defaults()).updated()).isEqualTo(5002);
    }

    @Test
    void aDeferredKeyWaitsForTheEndOfTheCallersTransaction() {
        RecordStore seats = seats(3);
        database.records.transaction(() -> {
            seats.update(map("id", 1, "rowNo", 2));
            seats.update(List.of(map("id", 2, "rowNo", 1)));
        });
        assertThat(column("row_no", "seats")).isEqualTo("2 1 3");
        assertThatThrownBy(() -> seats.update(map("id", 1, "rowNo", 3)))
                .isInstanceOfSatisfying(
                        InvalidRecordException.class,
                        refusal -> assertThat(refusal.errorCode("rowNo")).isEqualTo("UNIQUE"));
    }

    @Test
    void rowsReferToLaterRowsByAUniqueKey() {
        RecordStore nodes = empty("Node", "nodes");
        Stream<?> rows = Stream.of(
                map("code", "a", "parentCode", "b"),
                map("code", "x", "parentCode", "y"),
                map("code", "y", "parentCode", "z"),
                map("code", "b"));
        assertThat(rejected(options -> nodes.insert(rows, options)))
                .containsExactly("1 parentCode REFERENCE", "2 parentCode REFERENCE");
        database.factory.runInTransaction(em -> {
            em.persist(nodes.schema().record(map("code", "c", "parentCode", "d")));
            em.persist(nodes.schema().record(map("code", "d")));
        });
        assertThat(nodes.count()).isEqualTo(4);
    }

    @Test
    void anEntityHasItsGeneratedValueAfterAFlush() {
        RecordStore tokens = empty("Token", "tokens");
        database.sql("alter table tokens alter n set generated by default");
        Object id = tokens.insert(Map.of()).get("id");
        database.factory.runInTransaction(em -> {
            RecordEntity token =
                    (RecordEntity) em.find(WriteTarget.of(database, "Token").entityClass(), id);
            token.set("n", 21);
            em.flush();
            assertThat(token.get("twice")).isEqualTo(42L);
            assertThat(database.statementsOf(em::flush)).isEmpty();
        });
        database.sql("alter table tokens alter n set generated always");
    }

    private static SchemaRecord asStored(RecordStore store, Object... row) {
        boolean[] given = new boolean[row.length];
        Arrays.fill(given, true);
        return RecordAccess.fromStoredRow(store.schema(), row, given);
    }

    @Test
    void aRowAsStoredAnswersOnlyForWhatItChanges() {
        RecordStore relics = empty("Relic", "relics");
        database.sql("insert into relics values (1, 'nobody', 'null', 'infinity', 'NaN', null)");
        SchemaRecord same = asStored(relics, 1, "nobody", SpecialValue.JSON_NULL, "infinity", "NaN", null);
        assertThat(relics.save(List.of(same)).unchanged()).isOne();
        assertThat(relics.save(same).savedChanges()).isEmpty();
        assertThat(relics.save(List.of(asStored(relics, 1, "nobody", SpecialValue.JSON_NULL, "infinity", "NaN", "new")))
                        .updated())
                .isOne();
        assertThat(rejected(options -> relics.save(
                        Stream.of(asStored(relics, 1, "other", SpecialValue.JSON_NULL, "infinity", "NaN", null)),
                        options)))
                .containsExactly("0 mail FORMAT");

        database.sql("update relics set mail = null");
        relics.update(relics.find(1).orElseThrow().set("note", "read"));
        relics.update(map("id", 1, "val", null, "note", "patched"));
        assertThat(column("t", "relics")).isEqualTo("(1,,null,infinity,NaN,patched)");
    }

    @Test
    void h2FillsColumnsAndMatchesKeysToo() {
        Schemas schemas = Schemas.parse("""
                @schema Pass {
                    id: uuid(primary, sqlDefault: "gen_random_uuid()"), name: string(unique, ignoreCase), rank: int(sqlDefault: "3 + 4")
                    twice: int(sqlGenerated: "\\"rank\\" * 2")
                }
                """);
        try (Database h2 = Database.onH2(schemas)) {
            RecordStore passes = h2.records.store("Pass");
            assertThat(passes.insert(map("name", "Ada")).get("twice")).isEqualTo(14L);
            assertThat(passes.upsert(List.of(map("name", "ADA", "rank", 1), map("name", "Bob")), "name"))
                    .isEqualTo(new WriteResult(1, 1, 0, 0, 0));
            assertThat(passes.all()).extracting(pass -> pass.get("twice")).containsExactlyInAnyOrder(2L, 14L);
        }
    }

    @Test
    void everyWriteToAViewSaysThatItIsOne() {
        empty("Film", "films").insert(map("title", "A"));
        WriteTarget view = WriteTarget.of(database, "OpenFilm");
        for (WritePath path : WritePaths.distinct()) {
            assertThatThrownBy(() -> path.write(view, map("id", 1L, "title", "B")), path.name())
                    .hasMessageContaining("OpenFilm is a @view");
        }
    }
}
