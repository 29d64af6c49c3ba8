package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.MissingTenantException;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.LockModeType;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.TenantId;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Two tenants with the same keys, read through stores, JPQL and the EntityManager, under the second-level cache. */
class TenantReadsTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @schema Country { id: int, name: string, customers: hasMany(Customer) }
            @schema Customer {
                id: int, org: int, name: string, country: belongsTo(Country)
                orders: hasMany(Order), card: hasOne(Card), tags: hasMany(Tag, through: Label)
                @tenant(org)
                @softDelete
            }
            @schema Order { id: int, org: int, note: string, customer: belongsTo(Customer), @tenant(org) }
            @schema Card { id: int, org: int, code: string, customer: belongsTo(Customer, required), @tenant(org) }
            @schema Tag { id: int, org: int, name: string, @tenant(org) }
            @schema Label { id: int, org: int, customer: belongsTo(Customer), tag: belongsTo(Tag), @tenant(org) }
            @schema Pin { id: int, org: int, parent: belongsTo(Pin, onDelete: setNull), @tenant(org) }
            """);

    private static final String ROWS = """
            delete from "labels"; delete from "tags"; delete from "cards"; delete from "orders"; delete from "pins";
            delete from "customers"; delete from "countries";
            insert into "countries" ("id", "name") values (1, 'NL');
            insert into "customers" ("org", "id", "name", "country_id") values (7, 1, 'a7', 1), (8, 1, 'a8', 1), (8, 2, 'b8', 1);
            insert into "orders" ("org", "id", "note", "customer_id") values (7, 1, 'o7', 1), (7, 2, 'none', null), (8, 1, 'o8', 1);
            insert into "cards" ("org", "id", "code", "customer_id") values (7, 2, 'c7', 1), (8, 1, 'c8', 1);
            insert into "tags" ("org", "id", "name") values (7, 1, 't7'), (7, 2, 'u7'), (8, 1, 't8'), (8, 2, 'u8');
            insert into "labels" ("org", "id", "customer_id", "tag_id") values (7, 1, 1, 1), (8, 1, 1, 2);
            insert into "pins" ("org", "id", "parent_id") values (7, 1, null), (7, 2, 1)
            """;

    @Entity(name = "Memo")
    static class Memo {
        @Id
        long id;

        @TenantId
        Integer org;
    }

    static final class Resolver implements CurrentTenantIdentifierResolver<Integer> {
        @Nullable
        Integer tenant;

        @Override
        public @Nullable Integer resolveCurrentTenantIdentifier() {
            return tenant;
        }

        @Override
        public boolean validateExistingCurrentSessions() {
            return false;
        }

        @Override
        public boolean isRoot(Integer asked) {
            return Integer.valueOf(0).equals(asked);
        }
    }

    @Nested
    class OnPostgres extends Reads {
        private final TestDatabase postgres = Database.migrated(SCHEMAS);

        @Override
        Database connect(Map<String, Object> settings) {
            return new Database(postgres.url(), SCHEMAS, settings);
        }

        @AfterAll
        void drop() {
            postgres.close();
        }
    }

    @Nested
    class OnH2BesideTenantId extends Reads {
        @Override
        Database connect(Map<String, Object> settings) {
            return new Database("jdbc:h2:mem:" + UUID.randomUUID(), null, SCHEMAS, settings, Memo.class);
        }

        @Test
        void anOrdinaryEntitySharesTheTenant() {
            database.sql("insert into Memo (id, org) values (1, 7), (2, 8)");
            database.inTransaction(em -> {
                String ids = "select m.id from Memo m order by 1";
                assertThat(cells(Records.of(em).forTenant(8), ids)).containsExactly("2");
                assertThat(cells(Records.of(em).acrossTenants(), ids)).containsExactly("1", "2");
                assertThat(cells(Records.of(em), ids)).containsExactly("1");
            });
        }
    }

    private static List<String> cells(Records records, String jpql) {
        return records.query(jpql).stream()
                .map(row -> row.values().stream().map(String::valueOf).collect(Collectors.joining(" ")))
                .toList();
    }

    private static List<Object> column(List<? extends Map<String, ?>> rows, String field) {
        return rows.stream().<Object>map(row -> row.get(field)).toList();
    }

    private static List<Object> listed(RecordEntity owner, String relation, String field) {
        return ((List<?>) owner.get(relation))
                .stream().map(each -> ((RecordEntity) each).get(field)).toList();
    }

    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    abstract static class Reads {
        final Resolver resolver = new Resolver();
        Database database;

        abstract Database connect(Map<String, Object> settings);

        @BeforeAll
        void open() {
            database = connect(Map.of(
                    "hibernate.tenant_identifier_resolver",
                    resolver,
                    "hibernate.cache.use_query_cache",
                    true,
                    "hibernate.cache.use_second_level_cache",
                    true,
                    "hibernate.javax.cache.missing_cache_strategy",
                    "create",
                    "hibernate.cache.region_prefix",
                    getClass().getSimpleName(),
                    "hibernate.cache.default_cache_concurrency_strategy",
                    "read-write"));
        }

        @BeforeEach
        void fill() {
            database.sql(ROWS);
            database.factory.unwrap(SessionFactory.class).getCache().evictAllRegions();
            resolver.tenant = 7;
        }

        @AfterAll
        void close() {
            database.close();
        }

        Class<?> entity(String name) {
            return database.factory.getMetamodel().entity(name).getJavaType();
        }

        Object nameFor(int tenant, String entity) {
            resolver.tenant = tenant;
            try (EntityManager em = database.factory.createEntityManager()) {
                return ((RecordEntity) em.find(entity(entity), 1L)).get("name");
            }
        }

        @Test
        void aStoreSeesOneTenant() {
            RecordStore customers = database.records.store("Customer");
            assertThat(column(customers.withDeleted().all(), "name")).containsExactly("a7");
            assertThat(customers.find(2)).isEmpty();
            assertThat(customers.where("orders.note", "o8").exists()).isFalse();
            assertThat(customers
                            .where(Filter.jpql("exists (select 1 from Order o where o.note = 'o8')"))
                            .count())
                    .isZero();
            SchemaRecord theirs =
                    database.records.forTenant(8).store("Customer").find(1).orElseThrow();
            assertThat(column(theirs.many("tags"), "name")).containsExactly("u8");
            assertThat(column(theirs.one("country").many("customers"), "name")).containsExactly("a8", "b8");
            assertThat(customers.reload(theirs)).isEmpty();
            assertThat(customers.findMany(List.of(theirs))).isEmpty();
            assertThat(column(customers.select("id").find(1).orElseThrow().many("orders"), "note"))
                    .containsExactly("o7");
        }

        @Test
        void noTenantGivesNoRowsAndARootTenantOnlyItsOwn() {
            resolver.tenant = 0;
            assertThat(database.records.store("Customer").count()).isZero();
            resolver.tenant = null;
            assertThatThrownBy(database.records.store("Customer")::count).isInstanceOf(MissingTenantException.class);
            assertThat(database.records.acrossTenants().store("Customer").count())
                    .isEqualTo(3);
            assertThatThrownBy(() ->
                            database.records.acrossTenants().transaction(() -> database.records.query("from Tag")))
                    .isInstanceOf(MissingTenantException.class);
        }

        @Test
        void anotherTenantJoinsTheTransaction() {
            database.inTransaction(em -> {
                RecordEntity own = (RecordEntity) em.find(entity("Customer"), 1L);
                own.set("name", "changed");
                Records theirs = Records.of(em).forTenant(8);
                assertThat(theirs.store("Customer").where("id", 1).updateAll(Map.of("name", "new8")))
                        .isEqualTo(1);
                assertThat(column(theirs.query("from Customer order by id"), "name"))
                        .containsExactly("new8", "b8");
                try (Stream<SchemaRecord> orders = theirs.store("Order").stream()) {
                    assertThat(orders.map(order -> order.one("customer").get("name")))
                            .containsExactly("new8");
                }
                assertThat(theirs.store("Customer")
                                .lock(LockModeType.PESSIMISTIC_WRITE)
                                .find(2))
                        .isPresent();
                assertThat(own.get("name")).isEqualTo("changed");
            });
            assertThat(cells(database.records.acrossTenants(), "select name from Customer order by org, id"))
                    .containsExactly("changed", "new8", "b8");
        }

        @Test
        void acrossTenantsARowPairsWithItsOwnTenants() {
            Records all = database.records.acrossTenants();
            assertThat(all.store("Customer").includes("tags").all().stream()
                            .map(each -> column(each.many("tags"), "name")))
                    .containsExactly(List.of("t7"), List.of("u8"), List.of());
            assertThat(column(all.store("Customer").where("orders.note", "o8").all(), "name"))
                    .containsExactly("a8");
            assertThat(column(
                            all.store("Order")
                                    .orderBy("customer.name desc nulls last")
                                    .all(),
                            "note"))
                    .containsExactly("o8", "o7", "none");
            assertThat(column(all.query("from Customer order by name"), "name")).containsExactly("a7", "a8", "b8");
            String joined = "select o.note, o.customer.name from Order o order by 1";
            assertThat(cells(all, joined)).containsExactly("o7 a7", "o8 a8");
            assertThat(cells(database.records, joined)).containsExactly("o7 a7");
            assertThatThrownBy(() -> all.store("Customer").find(1)).hasMessageContaining("forTenant");
        }

        @Test
        void jpqlSeesOneTenant() {
            Records records = database.records;
            assertThat(cells(records, "select c.name from Country n join n.customers c"))
                    .containsExactly("a7");
            assertThat(cells(records, "select size(n.customers) from Country n"))
                    .containsExactly("1");
            assertThat(cells(records, "select t.name, c.card.code from Customer c join c.tags t"))
                    .containsExactly("t7 c7");
            assertThat(cells(records, "select t.name from Country n left join Tag t on t.id = n.id"))
                    .containsExactly("t7");
            assertThat(cells(records, "select count(*) from Country, `Customer$all`"))
                    .containsExactly("1");
            assertThat(cells(records, "select count(*) from Country n cross join Tag t"))
                    .containsExactly("2");
            assertThat(cells(records, "select (select count(*) from Country m cross join Tag t) from Country"))
                    .containsExactly("2");
            assertThat(cells(records, "select (select count(*) from n.customers c cross join Tag t) from Country n"))
                    .containsExactly("2");
            assertThat(cells(records, "select name from Tag union select note from Order"))
                    .containsExactlyInAnyOrder("none", "o7", "t7", "u7");
            assertThat(cells(records, "with x as (select c as c from Customer c) select x.c.name from x x"))
                    .containsExactly("a7");
            assertThat(cells(records, "select c.name from Country n left join n.customers c left join c.orders o"))
                    .containsExactly("a7");
            assertThat(
                            cells(
                                    records,
                                    "select count(*) from Customer c, Order o where o member of c.orders and c.tags is not empty"))
                    .containsExactly("1");
            assertThat(cells(
                            records,
                            "select count(*) from Country n where n.id in (select c.id - 1 from n.customers c)"))
                    .containsExactly("0");
            assertThat(cells(records, "select p.id from Pin p where p.parent is null"))
                    .containsExactly("1");
            assertThat(cells(records, "select o.note from Order o where o.customer.id = 1"))
                    .containsExactly("o7");
            assertThat(cells(records, "select count(distinct o.customer) from Order o join o.customer"))
                    .containsExactly("1");
            assertThat(records.query("select c, count(o) from Customer c join c.orders o group by c"))
                    .hasSize(1);
            assertThatThrownBy(() -> records.query("select t.name from Country n right join Tag t on t.id = 0"))
                    .hasMessageContaining("left join");
        }

        @Test
        void criteriaAndAggregatesSeeOneTenant() {
            database.inTransaction(em -> {
                var query = em.getCriteriaBuilder().createQuery(String.class);
                query.select(query.from(entity("Order")).join("customer").get("name"));
                assertThat(em.createQuery(query).getResultList()).containsExactly("a7");
                assertThat(Records.of(em).forTenant(8).store("Customer").max("name"))
                        .contains("b8");
                assertThat(Records.of(em)
                                .acrossTenants()
                                .store("Order")
                                .groupBy("customer.name")
                                .count())
                        .containsEntry("a7", 1L)
                        .containsEntry("a8", 1L);
                assertThatThrownBy(() -> Records.of(em).store("Tag").increment(Map.of("org", 1)))
                        .isInstanceOf(IllegalArgumentException.class);
            });
        }

        @Test
        void aMutationKeepsToTheTenant() {
            database.inTransaction(em -> {
                assertThat(em.createQuery("update Tag set name = 'x'").executeUpdate())
                        .isEqualTo(2);
                assertThat(em.createQuery("delete from Order").executeUpdate()).isEqualTo(2);
                assertThat(em.createQuery("delete from Pin where id = 1").executeUpdate())
                        .isEqualTo(1);
            });
            assertThat(cells(database.records, "select org, parentId from Pin")).containsExactly("7 null");
            assertThat(database.records.forTenant(8).store("Order").count()).isEqualTo(1);
            assertThatThrownBy(() -> database.records.store("Tag").updateAll(Map.of("org", 8)))
                    .isInstanceOf(InvalidRecordException.class)
                    .hasMessageContaining("org");
            for (String jpql : List.of(
                    "update Tag set org = 9",
                    "update Card set customer = null",
                    "insert into Tag (org, id) values (9, 9)")) {
                assertThatThrownBy(() -> database.inTransaction(
                                em -> em.createQuery(jpql).executeUpdate()))
                        .hasMessageContaining("tenant");
            }
        }

        @Test
        void anEntityIsFoundByItsKeyAlone() {
            database.inTransaction(em -> {
                assertThat(em.find(entity("Customer"), 2L)).isNull();
                RecordEntity order = (RecordEntity) em.getReference(entity("Order"), 1);
                RecordEntity customer = (RecordEntity) order.get("customer");
                assertThat(listed(customer, "tags", "name")).containsExactly("t7");
                assertThat(listed(customer, "orders", "note")).containsExactly("o7");
                assertThat(((RecordEntity) customer.get("card")).get("code")).isEqualTo("c7");
                assertThat(listed((RecordEntity) customer.get("country"), "customers", "name"))
                        .containsExactly("a7");
                em.refresh(customer);
                em.lock(order, LockModeType.PESSIMISTIC_WRITE);
                assertThat(em.unwrap(Session.class).findMultiple(entity("Tag"), List.of(1L, 2L)))
                        .hasToString("[Tag[1], Tag[2]]");
            });
        }

        @Test
        void aStatelessSessionWritesOnlyItsTenantsRows() {
            SessionFactory factory = database.factory.unwrap(SessionFactory.class);
            Object own = factory.fromStatelessTransaction(
                    session -> session.createSelectionQuery("from Tag where id = 1", Object.class)
                            .getSingleResult());
            ((RecordEntity) own).set("id", 5);
            factory.inStatelessTransaction(session -> session.insert(own));
            assertThat(database.records.store("Tag").find(5)).isPresent();
            resolver.tenant = 8;
            assertThatThrownBy(() -> factory.inStatelessTransaction(session -> session.update(own)))
                    .hasMessageContaining("another tenant");
        }

        @Test
        void theCachesKeepTenantsApartAndStayFresh() {
            assertThat(List.of(nameFor(7, "Tag"), nameFor(8, "Tag"), nameFor(8, "Country")))
                    .containsExactly("t7", "t8", "NL");
            assertThat(database.statementsOf(() -> nameFor(7, "Tag"))).isEmpty();
            database.inTransaction(em -> {
                Records.of(em).forTenant(8).store("Tag").update(Map.of("id", 1, "name", "new"));
                ((RecordEntity) em.find(entity("Country"), 1L)).set("name", "BE");
            });
            assertThat(List.of(nameFor(7, "Tag"), nameFor(8, "Tag"), nameFor(8, "Country")))
                    .containsExactly("t7", "new", "BE");
            for (int tenant : List.of(7, 8)) {
                resolver.tenant = tenant;
                database.inTransaction(
                        em -> assertThat(em.createQuery("select note from Order where id = 1", String.class)
                                        .setHint("org.hibernate.cacheable", true)
                                        .getResultList())
                                .containsExactly("o" + tenant));
            }
        }
    }
}
