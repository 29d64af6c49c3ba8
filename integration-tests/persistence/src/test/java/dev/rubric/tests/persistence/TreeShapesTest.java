package dev.rubric.tests.persistence;

import static dev.rubric.tests.persistence.OrderTrees.rows;
import static dev.rubric.tests.persistence.Shop.column;
import static dev.rubric.tests.persistence.Shop.map;
import static dev.rubric.tests.persistence.Shop.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.OptimisticLockException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Owned relations over every kind of key, and trees that hold themselves. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TreeShapesTest {
    private final Schemas schemas = Schemas.parse("""
            @schema Folder {
                id:      int
                name:    string(required, unique: parentId)
                parent:  belongsTo(Folder)
                folders: hasMany(Folder, owned, orderBy: name)
            }

            @schema Shelf { shop: int, number: int, slots: hasMany(Slot, owned, orderBy: "place desc"), @primary(shop, number) }
            @schema Slot {
                shop:        int
                shelfNumber: int
                place:       int
                label:       string
                shelf:       belongsTo(Shelf, by: [shop, shelfNumber])
                @primary(shop, shelfNumber, place)
            }

            @schema Country { id: uuid, code: string(unique), cities: hasMany(City, owned, orderBy: name) }
            @schema City {
                id:          ulid
                name:        string(required, ignoreCase, unique: countryCode)
                people:      int
                countryCode: string
                country:     belongsTo(Country, by: countryCode, to: code, onUpdate: cascade)
            }

            @schema Event { id: uuid(primary, sqlDefault: "gen_random_uuid()"), tickets: hasMany(Ticket, owned, orderBy: title), @timestamps }
            @schema Ticket {
                id:      int
                event:   belongsTo(Event, required)
                title:   string(required)
                seats:   int(required, default: 1)
                gate:    string(sqlDefault: "'north'")
                heading: string(sqlGenerated: "upper(title)")
                low:     int
                high:    int
                @check("The range is empty", high, high >= low)
                @version
            }

            @schema Club { id: int, members: hasMany(Member, owned), visits: hasMany(Visit) }
            @schema Member { login: string(primary), club: belongsTo(Club, required), nick: string(unique) }
            @schema Visit { id: int, club: belongsTo(Club), member: belongsTo(Member) }

            @schema Bill { id: int, fees: hasMany(Fee, owned), rebates: hasMany(Rebate, owned) }
            @schema Fee { id: int, bill: belongsTo(Bill, required), rebates: hasMany(Rebate, owned) }
            @schema Rebate {
                id: int, bill: belongsTo(Bill), fee: belongsTo(Fee), name: string(ignoreCase), sign: string
                @unique(billId, name, sign)
            }

            @schema User { id: int, profile: hasOne(Profile, owned) }
            @schema Profile { userId: int(primary), user: belongsTo(User, by: userId), bio: string, age: int(required) }
            """);
    private final TestDatabase postgres = Database.migrated(schemas);
    private final Database database = new Database(postgres.url(), schemas, Map.of());

    @BeforeEach
    void reset() {
        database.sql("delete from visits; delete from members; delete from clubs; delete from folders");
    }

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    private static Map<String, Object> folder(String name, Object... folders) {
        return map("name", name, "folders", List.of(folders));
    }

    @Test
    void aTreeHoldsItself() {
        RecordStore folders = database.records.store("Folder");
        String edges = "SELECT p.name, c.name FROM folders c JOIN folders p ON p.id = c.parent_id ORDER BY 1, 2";
        SchemaRecord root =
                folders.insert(folder("r", folder("a", folder("b", folder("c", folder("d")))), folder("e")));
        assertThat(rows(database, edges)).isEqualTo("a b, b c, c d, r a, r e");

        Object id = root.get("id");
        folders.update(map("id", id, "folders", List.of(folder("a", folder("f")), folder("e", folder("b")))));
        assertThat(rows(database, edges)).isEqualTo("a f, e b, r a, r e");
        refused("folders[0].id", "NOT_FOUND", () -> folders.update(map("id", id, "folders", List.of(map("id", id)))));

        assertThat(folders.deleteByKey(id)).isOne();
        assertThat(folders.count()).isZero();
    }

    @Test
    void deletingRowsThatOwnEachOtherComesToAnEnd() {
        RecordStore folders = database.records.store("Folder");
        SchemaRecord root = folders.insert(folder("r", folder("a")));
        SchemaRecord child = root.many("folders").get(0);
        folders.update(root.set("parentId", child.get("id")));

        assertThat(folders.deleteByKey(root.get("id"))).isOne();
        assertThat(folders.count()).isZero();
    }

    @Test
    void aRowGoesBeforeEveryRowThatOwnsIt() {
        RecordStore folders = database.records.store("Folder");
        folders.insert(folder("r", folder("a", folder("b", folder("c")))));
        assertThat(folders.where("name", List.of("r", "b")).deleteAll()).isEqualTo(2);
        assertThat(folders.count()).isZero();

        RecordStore bills = database.records.store("Bill");
        SchemaRecord bill = bills.insert(map("fees", List.of(map())));
        bills.update(map(
                "id",
                bill.get("id"),
                "rebates",
                List.of(map("feeId", bill.many("fees").get(0).get("id")))));
        assertThat(bills.delete(bill)).isOne();
    }

    @Test
    void aDryRunMakesUpKeysForEveryLevelOfOneTable() {
        RecordStore folders = database.records.store("Folder");
        long last = folders.insert(map("name", "before")).get("id", Long.class);
        Stream<Object> trees = Stream.of(folder("r", folder("a", folder("b")), folder("c")), folder("s"));

        assertThat(folders.insert(trees, BulkOptions.defaults().dryRun()).inserted())
                .isEqualTo(2);
        assertThat(folders.insert(map("name", "after")).get("id")).isEqualTo(last + 1);
        assertThat(folders.count()).isEqualTo(2);
    }

    @Test
    void onlyTheFieldThatIgnoresCaseIsMatchedWithoutIt() {
        RecordStore bills = database.records.store("Bill");
        SchemaRecord bill =
                bills.insert(map("rebates", List.of(map("name", "n", "sign", "a"), map("name", "n", "sign", "A"))));

        SchemaRecord saved = bills.save(map("id", bill.get("id"), "rebates", List.of(map("name", "N", "sign", "a"))));

        assertThat(column(saved.many("rebates"), "id"))
                .containsExactly(bill.many("rebates").get(0).get("id"));
    }

    @Test
    void aManagedParentWithNoVersionSeesItsNewChildren() {
        Object id = database.records
                .store("Club")
                .insert(map("members", List.of(map("login", "ada"))))
                .get("id");
        database.inTransaction(em -> {
            RecordEntity club = em.createQuery("from Club", RecordEntity.class).getSingleResult();
            assertThat((List<?>) club.get("members")).hasSize(1);
            Records.of(em)
                    .store("Club")
                    .save(map("id", id, "members", List.of(map("login", "ada"), map("login", "bob"))));
            assertThat((List<?>) club.get("members")).hasSize(2);
        });
    }

    @Test
    void childrenTakeACompositeKeyIntoTheirOwn() {
        RecordStore shelves = database.records.store("Shelf");
        List<Object> slots = List.of(map("place", 1, "label", "a"), map("place", 2, "label", "b"));
        shelves.save(List.of(map("shop", 1, "number", 2, "slots", slots), map("shop", 2, "number", 1, "slots", slots)));

        SchemaRecord saved = shelves.save(
                map("shop", 1, "number", 2, "slots", List.of(map("place", 2), map("place", 3, "label", "c"))));

        assertThat(column(saved.many("slots"), "label")).containsExactly("c", "b");
        String all = "SELECT shop, shelf_number, place, label FROM slots ORDER BY 1, 2, 3";
        assertThat(rows(database, all)).isEqualTo("1 2 2 b, 1 2 3 c, 2 1 1 a, 2 1 2 b");
        shelves.deleteByKey(List.of(2, 1));
        assertThat(rows(database, all)).isEqualTo("1 2 2 b, 1 2 3 c");
    }

    @ParameterizedTest
    @EnumSource(names = {"INSERT_AND_UPDATE", "RETURNING"})
    void aChildMayShareItsParentsKey(TreePath path) {
        RecordStore users = database.records.store("User");
        users.deleteAll();
        path.create(database, "User", map("profile", map("age", 3)));
        Object id = users.first().orElseThrow().get("id");

        path.change(database, "User", map("id", id, "profile", map("bio", "b")));

        assertThat(rows(database, "SELECT user_id, bio, age FROM profiles")).isEqualTo(id + " b 3");
    }

    @Test
    void childrenReferToAUniqueKeyAndFollowItsChange() {
        RecordStore countries = database.records.store("Country");
        SchemaRecord saved =
                countries.insert(map("code", "NO", "cities", List.of(map("name", "Oslo"), map("name", "Bergen"))));
        Object oslo = saved.many("cities").get(1).get("id");
        String all = "SELECT country_code, LOWER(name), people FROM cities ORDER BY 2";

        countries.update(
                map("id", saved.get("id"), "cities", List.of(map("name", "OSLO", "people", 7), map("name", "Moss"))));
        assertThat(rows(database, all)).isEqualTo("NO moss null, NO oslo 7");

        SchemaRecord renamed = countries.save(map(
                "id",
                saved.get("id"),
                "code",
                "NOR",
                "cities",
                List.of(map("id", oslo, "people", 8), map("name", "Alta"))));
        assertThat(rows(database, all)).isEqualTo("NOR alta null, NOR oslo 8");
        assertThat(column(renamed.many("cities"), "countryCode")).containsExactly("NOR", "NOR");

        // A child could not refer to a parent with no code.
        refused("code", "REQUIRED", () -> countries.insert(map("cities", List.of(map("name", "Nowhere")))));
        assertThat(countries.count()).isOne();
    }

    @Test
    void theDatabaseFillsKeysAndColumnsOnBothLevels() {
        RecordStore events = database.records.store("Event");
        List<Object> tickets = List.of(map("title", "a"), map("title", "b", "gate", "south", "seats", 2));
        List<SchemaRecord> saved =
                events.insertMany(List.of(map("tickets", tickets), map("tickets", tickets.subList(1, 2))));

        assertThat(saved.get(0).many("tickets"))
                .extracting(t -> t.get("heading"), t -> t.get("gate"), t -> t.get("seats"), t -> t.get("eventId"))
                .containsExactly(
                        tuple("A", "north", 1L, saved.get(0).get("id")),
                        tuple("B", "south", 2L, saved.get(0).get("id")));

        SchemaRecord second = saved.get(1);
        Object id = second.many("tickets").get(0).get("id");
        SchemaRecord changed = events.save(
                map("id", second.get("id"), "tickets", List.of(map("id", id, "title", "c", "heading", "B"))));
        assertThat(changed.many("tickets").get(0))
                .containsAllEntriesOf(Map.of("heading", "C", "gate", "south", "seats", 2L, "version", 1L));
        assertThat(changed.get("updatedAt", Instant.class)).isAfter(second.get("updatedAt", Instant.class));
    }

    @Test
    void aChildKeepsItsOwnRulesAndVersion() {
        RecordStore events = database.records.store("Event");
        SchemaRecord saved = events.insert(map("tickets", List.of(map("title", "a", "low", 5))));
        SchemaRecord ticket = saved.many("tickets").get(0);

        List<Object> patch = List.of(map("id", ticket.get("id"), "high", 4));
        refused("tickets[0].high", "CHECK", () -> events.update(map("id", saved.get("id"), "tickets", patch)));

        database.records.store("Ticket").update(ticket.set("title", "theirs"));
        assertThatThrownBy(() -> events.update(saved.set("tickets", List.of(ticket.set("title", "mine")))))
                .isInstanceOf(OptimisticLockException.class);
    }

    @Test
    void aKeyThatIsNotGeneratedDoesNotTakeAnotherParentsChild() {
        RecordStore clubs = database.records.store("Club");
        Object first = clubs.insert(map("members", List.of(map("login", "ada", "nick", "A"))))
                .get("id");
        Object second =
                clubs.insert(map("members", List.of(map("login", "bob")))).get("id");

        refused(
                "members[0].login",
                "UNIQUE",
                () -> clubs.save(map("id", second, "members", List.of(map("login", "ada")))));
        refused(
                "members[0].nick",
                "UNIQUE",
                () -> clubs.save(map("id", second, "members", List.of(map("login", "cy", "nick", "A")))));
        assertThat(rows(database, "SELECT login, club_id FROM members ORDER BY 1"))
                .isEqualTo("ada " + first + ", bob " + second);
    }

    @Test
    void aChildThatIsInUseIsNotRemoved() {
        RecordStore clubs = database.records.store("Club");
        SchemaRecord club = clubs.insert(map("members", List.of(map("login", "ada"), map("login", "bob"))));
        database.records.store("Visit").insert(map("memberId", "bob"));

        for (Runnable removal :
                List.<Runnable>of(() -> clubs.update(club.set("members", List.of())), () -> clubs.delete(club))) {
            InvalidRecordException refusal = catchThrowableOfType(InvalidRecordException.class, removal::run);
            assertThat(refusal.errors()).singleElement().satisfies(error -> {
                assertThat(error.code()).isEqualTo("REFERENCE");
                assertThat(error.field()).startsWith("members");
            });
        }
        assertThat(rows(database, "SELECT login FROM members ORDER BY 1")).isEqualTo("ada, bob");
    }

    @Test
    void aRelationThatIsNotOwnedIsNotInput() {
        database.records.store("Club").insert(map("members", List.of(), "visits", List.of(map())));
        assertThat(database.records.store("Visit").count()).isZero();
    }
}
