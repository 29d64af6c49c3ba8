package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.TypedRecord;
import dev.rubric.ViewValue;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.ViewField;
import dev.rubric.jpa.ViewRelation;
import dev.rubric.jpa.ViewStore;
import dev.rubric.liquibase.Migrations;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.hibernate.LazyInitializationException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Ordered relations, narrowed includes, and paths that follow relations. */
class LoadingTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @schema Customer {
                id: int, email: string, code: string(unique)
                orders: hasMany(Order, orderBy: "placedAt desc")
                notes: hasMany(Note, orderBy: [index, "class desc"])
            }
            @schema Note { id: int, index: int, class: int, customer: belongsTo(Customer, by: code, to: code) }
            @schema Order {
                id: int, placedAt: int, status: string, customer: belongsTo(Customer)
                lines: hasMany(Line, owned, orderBy: position)
                products: hasMany(Product, through: Line, orderBy: "-name")
                accounts: hasMany(Account, through: Watch, orderBy: "name desc")
                @softDelete
                @defaultScope(status != "draft")
            }
            @schema Line {
                order: belongsTo(Order, required), number: int, position: int, product: belongsTo(Product)
                price: decimal | { format: "currency" }
                @primary(orderId, number)
            }
            @schema Product { id: int, name: string }
            @schema Watch { id: int, order: belongsTo(Order), account: belongsTo(Account) }
            @schema Account {
                id: int, name: string(column: "login")
                @table("accounts"), @external("dev.rubric.tests.persistence.Account")
            }
            @shape Summary { id: int, customer: string }""");

    private static final String ROWS = """
            insert into customers (id, email, code) values (1, 'ada@x.org', 'a'), (2, 'bo@x.org', 'b'), (3, 'cy@x.org', 'c');
            insert into notes (id, index, class, code) values (1, null, 1, 'a'), (2, 2, 1, 'a'), (3, 2, 5, 'a'), (4, 1, 1, 'a');
            insert into orders (id, placed_at, status, customer_id, deleted_at) values
                (1, 10, 'paid', 1, null), (2, 30, 'open', 1, null), (3, 20, 'paid', 1, null), (4, 30, 'paid', 1, null),
                (5, 99, 'paid', 1, now()), (6, 98, 'draft', 1, null), (7, 5, 'paid', 2, null), (8, null, 'paid', 2, null),
                (9, 1, 'paid', null, null);
            insert into products (id, name) values (1, 'b'), (2, 'c'), (3, 'a');
            insert into lines (order_id, number, position, product_id, price) values
                (4, 1, 3, 1, 5), (4, 2, 1, 2, 7.5), (4, 3, 2, 2, 1), (4, 4, 2, 3, 2), (7, 1, 1, 3, 9);
            insert into accounts (id, login) values (1, 'x'), (2, 'z'), (3, 'y');
            insert into watches (id, order_id, account_id) values (1, 4, 1), (2, 4, 2), (3, 4, 3)""";

    private static TestDatabase server;
    private static Database plain;
    private static Database strict;

    private final RecordStore customers = plain.records.store("Customer");
    private final RecordStore orders = plain.records.store("Order");

    @BeforeAll
    static void start() {
        server = Database.migrated(SCHEMAS);
        server.execute(ROWS);
        plain = new Database(server.url(), SCHEMAS, Map.of());
        strict = new Database(server.url(), SCHEMAS, Map.of("hibernate.jpa.compliance.query", true));
    }

    @AfterAll
    static void stop() {
        plain.close();
        strict.close();
        server.close();
    }

    static Stream<Records> units() {
        return Stream.of(plain.records, strict.records);
    }

    /** One field of each parent's children, as text. */
    private static String children(RecordQuery parents, String relation, String field) {
        return parents.all().stream()
                .map(parent -> parent.many(relation).stream()
                        .map(child -> child.get(field))
                        .toList())
                .toList()
                .toString();
    }

    private static String ofEntity(Object entity, String relation, String field) {
        return List.of(((List<?>) ((RecordEntity) entity).get(relation))
                        .stream()
                                .map(child -> child instanceof Account account
                                        ? plain.factory.getPersistenceUnitUtil().getIdentifier(account)
                                        : ((RecordEntity) child).get(field))
                                .distinct()
                                .toList())
                .toString();
    }

    @Test
    void withNoDeclaredOrderRowsComeInKeyOrderHoweverTheyAreStored() {
        Schemas schemas = Schemas.parse("""
                @schema Shelf { id: int, books: hasMany(Book), tags: hasMany(Tag, through: Book) }
                @schema Book { id: int, shelf: belongsTo(Shelf), tag: belongsTo(Tag) }
                @schema Tag { id: int }""");
        try (TestDatabase tables = Database.migrated(schemas);
                Database unit = new Database(tables.url(), schemas, Map.of())) {
            tables.execute("""
                    insert into shelfs (id) values (1), (2);
                    insert into tags (id) values (8), (-7);
                    insert into books (id, shelf_id, tag_id) values (30, 1, 8), (5, 2, 8), (-2, 1, -7), (4, 1, 8)""");
            SchemaRecord shelf =
                    unit.records.store("Shelf").includes("books").all().get(0);

            assertThat(shelf.many("books")).extracting(book -> book.get("id")).containsExactly(-2L, 4L, 30L);
            assertThat(shelf.many("tags")).extracting(tag -> tag.get("id")).containsExactly(-7L, 8L);
        }
    }

    @Test
    void theDeclaredOrderHoldsForLazyLoadsIncludesAndEntities() {
        record Case(String schema, long id, String relation, String field, String expected) {}
        for (Case each : List.of(
                new Case("Customer", 1, "orders", "id", "[[2, 4, 3, 1]]"),
                new Case("Customer", 2, "orders", "id", "[[8, 7]]"),
                new Case("Customer", 1, "notes", "id", "[[4, 3, 2, 1]]"),
                new Case("Order", 4, "lines", "number", "[[2, 3, 4, 1]]"),
                new Case("Order", 4, "products", "name", "[[c, b, a]]"),
                new Case("Order", 4, "accounts", "id", "[[2, 3, 1]]"))) {
            RecordQuery one = plain.records.store(each.schema).where("id", each.id);
            assertThat(children(one, each.relation, each.field)).isEqualTo(each.expected);
            assertThat(children(one.includes(each.relation), each.relation, each.field))
                    .isEqualTo(each.expected);
            for (String fetch : List.of("", " left join fetch e." + each.relation)) {
                plain.inTransaction(em -> {
                    Object entity = em.createQuery(
                                    "select e from `" + each.schema + "` e" + fetch + " where e.id = " + each.id,
                                    Object.class)
                            .getSingleResult();
                    // An entity knows no default scope, so it has the draft too.
                    assertThat(ofEntity(entity, each.relation, each.field).replace("[[6, ", "[["))
                            .as("%s%s", each, fetch)
                            .isEqualTo(each.expected);
                });
            }
        }
    }

    @ParameterizedTest
    @MethodSource("units")
    void aFilterAnOrderAndAPageHoldForEachParent(Records records) {
        Map<String, UnaryOperator<RecordQuery>> cases = Map.of(
                "[[2, 4], [8, 7], []]", all -> all.limit(2),
                "[[4, 3], [7], []]", all -> all.offset(1).limit(2),
                "[[1], [], []]", all -> all.offset(3),
                "[[], [], []]", all -> all.limit(0),
                "[[1, 3], [7, 8], []]",
                        all -> all.where("status", "paid").orderBy("placedAt").limit(2),
                "[[5], [8], []]", all -> all.withDeleted().limit(1),
                "[[6], [8], []]", all -> all.unscoped().limit(1),
                "[[4], [7], []]", all -> all.where(Filter.gt("lines.price", 7)).limit(5),
                "[[3, 1], [7], []]", all -> all.where(Filter.jpql("it.placedAt < ?", 25L)),
                "[[4], [8], []]",
                        all -> all.select("status")
                                .orderBy("customer.email", "-id")
                                .limit(1));
        cases.forEach((expected, query) -> assertThat(
                        children(records.store("Customer").includes("orders", query), "orders", "id"))
                .isEqualTo(expected));

        RecordQuery some = records.store("Order").where("id", List.of(4, 7));
        assertThat(children(some.includes("products", all -> all.limit(2)), "products", "name"))
                .as("a product on two lines takes one place")
                .isEqualTo("[[c, b], [a]]");
        assertThat(children(some.includes("accounts", all -> all.limit(1)), "accounts", "name"))
                .isEqualTo("[[z], []]");
    }

    @Test
    void eachLevelIsOneStatementThatLimitsInTheDatabase() {
        RecordQuery query = customers.includes(
                "orders",
                orders -> orders.where("status", "paid")
                        .orderBy("-placedAt")
                        .limit(3)
                        .includes("lines"));
        RecordQuery deeper =
                query.includes("orders.lines", lines -> lines.orderBy("-price").limit(1));
        List<SchemaRecord> read = new ArrayList<>();
        List<String> statements = plain.statementsOf(() -> read.addAll(deeper.all()));
        assertThat(statements).hasSize(3);
        assertThat(statements.subList(1, 3)).allMatch(sql -> sql.contains("partition by"));
        assertThat(plain.statementsOf(() -> {
                    assertThat(read.get(0).many("orders")).hasSize(3);
                    assertThat(read.get(0).toJson()).contains("\"number\":2").doesNotContain("\"number\":1");
                }))
                .isEmpty();
        assertThat(query.first().orElseThrow().get("orders[0].lines", RecordTable.class))
                .as("the query that was built on is unchanged")
                .hasSize(4);
        try (Stream<SchemaRecord> rows = deeper.stream()) {
            assertThat(rows.map(SchemaRecord::toJson))
                    .containsExactlyElementsOf(
                            read.stream().map(SchemaRecord::toJson).toList());
        }
    }

    @Test
    void h2SortsAndPagesAlike() {
        Schemas schemas = Schemas.parse("""
                @schema Box { id: int, parts: hasMany(Part, orderBy: "size desc") }
                @schema Part { id: int, size: int, box: belongsTo(Box) }""");
        try (Database h2 = Database.onH2(schemas)) {
            RecordStore boxes = h2.records.store("Box");
            boxes.insert(Map.of());
            h2.records
                    .store("Part")
                    .insert(List.of(Map.of("boxId", 1, "size", 1), Map.of("boxId", 1), Map.of("boxId", 1, "size", 2)));
            assertThat(children(boxes.includes("parts", all -> all.limit(2)), "parts", "id"))
                    .isEqualTo("[[2, 3]]");
            h2.inTransaction(em -> assertThat(
                            ofEntity(em.createQuery("from Box", Object.class).getSingleResult(), "parts", "id"))
                    .isEqualTo("[[2, 3, 1]]"));
        }
    }

    @Test
    void aParentThatTheFilterLeavesOutIsNull() {
        assertThat(orders.where("id", List.of(1, 7))
                        .includes("customer", all -> all.where("code", "b"))
                        .all())
                .extracting(order -> order.get("customer.email"))
                .containsExactly(null, "bo@x.org");
    }

    @Test
    void savingANarrowedListRemovesOnlyWhatItHeld() {
        try (EntityManager em = plain.factory.createEntityManager()) {
            em.getTransaction().begin();
            RecordStore store = Records.of(em).store("Order");
            SchemaRecord order =
                    store.includes("lines", all -> all.limit(1)).find(4).orElseThrow();
            store.save(order.set("lines", List.of()));
            assertThat(children(store.where("id", 4), "lines", "number")).isEqualTo("[[3, 4, 1]]");
            em.getTransaction().rollback();
        }
    }

    @Test
    void aQueryThatIncludesCannotServeIsRefused() {
        assertThatThrownBy(() -> customers.includes("orders", all -> customers))
                .hasMessageContaining("`orders` needs a query on Order");
        assertThatThrownBy(() -> customers.includes("orders", all -> all.lock(LockModeType.PESSIMISTIC_WRITE)))
                .hasMessageContaining("cannot be locked");
        assertThatThrownBy(() -> customers.includes("ordres", all -> all)).hasMessageContaining("orders");
    }

    private static final class Buyer extends TypedRecord<Buyer> {
        Buyer(SchemaRecord record) {
            super(record);
        }

        @Override
        public Buyer withRecord(SchemaRecord record) {
            return new Buyer(record);
        }
    }

    @Test
    void aTypedQueryNarrowsToo() {
        ViewRelation<Buyer, Integer> toOrders = new ViewRelation<>("orders");
        ViewRelation<Integer, Long> toLines = new ViewRelation<>("lines");
        ViewField<Integer, Long> placedAt = new ViewField<>(ViewValue.of("placedAt", Long.class));
        Buyer ada = new ViewStore<>(customers, Buyer::new, ViewValue.of("id", Long.class))
                .includes(
                        toOrders,
                        all -> all.where(placedAt.gt(20L))
                                .unscoped()
                                .withDeleted()
                                .orderBy(placedAt.asc())
                                .offset(1)
                                .limit(3)
                                .includes(new ViewRelation<Integer, Buyer>("customer"))
                                .includes(toLines, lines -> lines.limit(2)))
                .find(1L)
                .orElseThrow();
        assertThat(ada.record().many("orders"))
                .extracting(order -> order.get("id"))
                .containsExactly(4L, 6L, 5L);
        assertThat(ada.record().get("orders[0].lines", RecordTable.class)).hasSize(2);
    }

    @Test
    void pathsFollowRelations() {
        SchemaRecord order = orders.find(4).orElseThrow();
        assertThat(order.get("customer.email")).isEqualTo("ada@x.org");
        assertThat(order.get("lines[0].product.name")).isEqualTo("c");
        assertThat(order.format("lines[0].price")).isEqualTo("$7.50");
        assertThat(order.title("customer.email")).isEqualTo("Email");
        assertThat(order.get("lines[9].price")).isNull();
        assertThat(order.keySet()).doesNotContain("customer", "lines");
        assertThat(order.toJson()).doesNotContain("ada@");
        assertThatThrownBy(() -> order.get("lines.price")).hasMessageContaining("by its index");

        SchemaRecord anonymous = orders.find(9).orElseThrow();
        assertThat(anonymous.get("customer.email")).isNull();
        assertThat(anonymous.format("customer.email")).isEmpty();
    }

    @Test
    void aPathThatCannotBeFollowedSaysWhy() {
        SchemaRecord ada;
        try (EntityManager em = plain.factory.createEntityManager()) {
            ada = Records.of(em).store("Customer").includes("orders").find(1).orElseThrow();
        }
        assertThat(ada.get("orders[0].status")).isEqualTo("open");
        assertThatThrownBy(() -> ada.get("orders[0].lines[0].price"))
                .isInstanceOf(LazyInitializationException.class)
                .hasMessageContaining("includes(\"orders.lines\")");
        assertThatThrownBy(() -> orders.schema().record(Map.of("customerId", 1)).get("customer.email"))
                .hasMessageContaining("was not read from a database");
        assertThat(orders.schema().record(Map.of()).get("customer.email")).isNull();
    }

    @Test
    void aRecordThatIsTakenAsInputFollowsNothing() {
        SchemaRecord order = orders.find(4).orElseThrow();
        assertThat(plain.statementsOf(() -> {
                    assertThat(SCHEMAS.get("Summary").record(order).keys()).containsExactly("id");
                    assertThat(orders.schema().record(order).isSupplied("lines"))
                            .isFalse();
                }))
                .isEmpty();
    }

    @Test
    void aPageOfTargetsKeepsTheValuesOfEveryType() {
        Schemas schemas = Schemas.builder()
                .type("serialNo", "string", Gadgets.Serial.class, Gadgets.Serial::new, Gadgets.Serial::code)
                .text("gadgets.schema", Gadgets.SCHEMAS.print())
                .text("boxes.schema", """
                        @schema Crate { id: int, gadgets: hasMany(Gadget, through: Slot), odd: hasMany(Oddity, through: Slot) }
                        @schema Slot { id: int, crate: belongsTo(Crate), gadget: belongsTo(Gadget), odd: belongsTo(Oddity) }""")
                .build();
        try (TestDatabase other = TestDatabase.create()) {
            other.execute(Gadgets.TABLES + ";" + Migrations.sql(schemas, "Crate") + Migrations.sql(schemas, "Slot"));
            try (Database unit = new Database(other.url(), schemas, Map.of("hibernate.hbm2ddl.auto", "none"))) {
                Random random = new Random(1);
                unit.records
                        .store("Gadget")
                        .insert(Stream.generate(() -> Gadgets.draw(random))
                                .limit(5)
                                .toList());
                other.execute("""
                        insert into oddities (until, local, day, ends, amount, rate, doc, grid)
                            values ('infinity', '-infinity', 'infinity', '24:00', 'NaN', 'NaN', 'null', '{{1},{2}}'),
                                (now(), now(), '1500-01-01', '10:00:00.123456', 1.50, 0.1, '{"a": 1}', '{1}');
                        insert into crates values (1);
                        insert into slots (crate_id, gadget_id) select 1, id from gadgets;
                        insert into slots (crate_id, odd_id) select 1, id from oddities""");
                RecordStore crates = unit.records.store("Crate");
                assertThat(crates.includes("gadgets", all -> all.limit(9))
                                .includes("odd", all -> all.limit(9))
                                .find(1)
                                .orElseThrow()
                                .toJson())
                        .contains("infinity")
                        .isEqualTo(crates.includes("gadgets", "odd")
                                .find(1)
                                .orElseThrow()
                                .toJson());
            }
        }
    }
}
