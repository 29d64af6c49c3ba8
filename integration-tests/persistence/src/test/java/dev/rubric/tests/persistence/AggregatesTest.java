package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.TypedRecord;
import dev.rubric.ViewValue;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.ViewField;
import dev.rubric.jpa.ViewGroups;
import dev.rubric.jpa.ViewStore;
import dev.rubric.testing.TestDatabase;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Sums, groups and changes from the stored value. */
class AggregatesTest extends Shop {
    static class OnH2Test extends AggregatesTest {
        @Override
        Backend backend() {
            return Backend.H2;
        }

        @Test
        void whatLooksInsideJsonNeedsPostgres() {
            assertThatThrownBy(() -> customers.where("home.street", "Main").all())
                    .hasMessageContaining("needs PostgreSQL");
            assertThatThrownBy(() ->
                            customers.where(Filter.contains("tags", "vip")).all())
                    .hasMessageContaining("needs PostgreSQL");
        }
    }

    private static BigDecimal money(int amount) {
        return BigDecimal.valueOf(amount).setScale(4);
    }

    private Object product(String sku, Object stock) {
        return products.insert(map("sku", sku, "stock", stock)).get("id");
    }

    private void someOrders() {
        SchemaRecord ada = customers.update(customer("ada").set("tier", "gold")).orElseThrow();
        order(ada, "1", 5);
        order(ada, "2", 10);
        order(customer("bob"), "1", 100);
        customers.delete(customer("cy"));
    }

    @Test
    void figuresHaveTheFieldsTypeAndHeedTheQuery() {
        assertThat(products.sum("stock")).isEmpty();
        assertThat(products.max("sku")).isEmpty();
        product("a", 1);
        product("b", 2);
        product("c", null);
        products.insert(Map.of("sku", "d", "stock", Long.MAX_VALUE, "archived", true));

        assertThat(products.sum("stock")).contains(3L);
        assertThat(products.avg("stock")).contains(new BigDecimal("1.5"));
        assertThat(products.min("stock")).contains(1L);
        assertThat(products.max("sku")).contains("c");
        assertThat(products.where("sku", "c").avg("stock")).isEmpty();
        assertThatThrownBy(() -> products.unscoped().sum("stock"))
                .isInstanceOf(ArithmeticException.class)
                .hasMessageContaining("Product.stock");
        assertThatThrownBy(() -> products.limit(1).sum("stock")).hasMessageContaining("no limit");
        assertThatThrownBy(() -> products.sum("sku")).hasMessageContaining("Cannot sum Product.sku");
    }

    @Test
    void everyOrderedTypeKeepsItsJavaType() {
        RecordStore samples = records.store("Sample");
        SchemaRecord sample =
                samples.insert(Map.of("real", 0.1, "rate", "1.5", "token", UUID.randomUUID(), "flag", true));
        samples.increment("real", 0.2);
        assertThat(samples.sum("real")).contains(samples.first().orElseThrow().get("real", Double.class));
        assertThat(samples.avg("real").orElseThrow().doubleValue()).isBetween(0.2999, 0.3001);
        for (String field : List.of("rate", "token", "flag")) {
            assertThat(samples.groupBy(field).count()).containsOnlyKeys(sample.get(field));
        }
        SchemaRecord ada = customer("ada");
        orders.update(order(ada, "1", 5).set("placedOn", "2024-03-25"));
        assertThat(customers.max("createdAt")).contains(ada.get("createdAt"));
        assertThat(orders.min("placedOn")).contains(LocalDate.of(2024, 3, 25));
        refused("rate", "PRECISION", () -> samples.increment("rate", 999));
        refused("rate", "PRECISION", () -> samples.increment(sample, "rate", new BigDecimal("0.0001")));
    }

    @Test
    void soDoTheColumnTypesOfAnExistingDatabase() {
        Schemas schemas = Schemas.parse("""
                @schema Probe {
                    id: int, small: int(sqlType: "int4"), single: float(sqlType: "float4"), at: time
                    local: datetime(sqlType: "timestamp"), code: string(sqlType: "char(4)"), exact: decimal
                    level: enum("low", "high")(sqlType: "level")
                }""");
        try (TestDatabase postgres = Database.migrated(schemas);
                Database own = backend() == Backend.H2
                        ? Database.onH2(schemas)
                        : new Database(postgres.url(), schemas, Map.of())) {
            RecordStore probes = own.records.store("Probe");
            Map<String, Object> values = Map.of(
                    "small",
                    Integer.MAX_VALUE,
                    "single",
                    0.1,
                    "at",
                    "09:30:00.000001",
                    "local",
                    Instant.EPOCH,
                    "code",
                    "ab",
                    "exact",
                    "1.25",
                    "level",
                    "low");
            SchemaRecord probe = probes.insert(values);
            probes.insert(values);
            for (String field : values.keySet()) {
                assertThat(probes.min(field)).as(field).contains(probe.get(field));
                assertThat(probes.groupBy(field).count()).containsExactly(entry(probe.get(field), 2L));
            }
            assertThat(probes.sum("small")).contains(2L * Integer.MAX_VALUE);
            assertThat(probes.sum("single")).contains(0.2);
            assertThat(probes.sum("exact").map(Number::doubleValue)).contains(2.5);
            probes.increment("single", 0.2);
            assertThat(probes.increment(probe, "single", 0.2).orElseThrow()).containsEntry("single", 0.5);
            refused("small", "MAX_VALUE", () -> probes.increment("small", 1));
        }
    }

    @Test
    void groupsAreCountedAggregatedAndOrdered() {
        someOrders();

        Optional<Number> revenue = orders.where("customer.tier", "gold").sum("total");
        Map<Object, Long> byTier = customers.groupBy("tier").count();
        Map<Object, Number> best = orders.groupBy("customer.name")
                .orderBy("sum(total) desc")
                .limit(3)
                .sum("total");
        List<Map<String, Object>> report = orders.groupBy("customer.tier").select("count", "max(total)");

        assertThat(revenue).contains(money(15));
        assertThat(byTier).containsExactly(entry("basic", 1L), entry("gold", 1L));
        assertThat(best).containsExactly(entry("bob", money(100)), entry("ada", money(15)));
        assertThat(report.get(1)).isEqualTo(Map.of("customer.tier", "gold", "count", 2L, "max(total)", money(10)));
        assertThat(customers.withDeleted().orderBy("-tier").groupBy("tier").count())
                .containsExactly(entry("gold", 1L), entry("basic", 2L));
        assertThat(orders.groupBy("number", "placedOn")
                        .orderBy("count desc")
                        .offset(1)
                        .avg("total"))
                .containsExactly(entry(Arrays.asList("2", null), money(10)));
        assertThatThrownBy(() -> orders.orderBy("total").groupBy("number")).hasMessageContaining("not grouped by");
        assertThatThrownBy(() -> customers.groupBy("orders.number")).hasMessageContaining("many rows");
    }

    @Test
    void anIncrementStartsFromTheStoredValue() {
        Object id = product("tea", 10);
        product("jam", null);

        SchemaRecord tea = products.increment(id, "stock", -3).orElseThrow();
        long restocked = products.where(Filter.lt("stock", 10)).increment("stock", 100);

        assertThat(tea.get("stock")).isEqualTo(7L);
        assertThat(restocked).isOne();
        assertThat(products.increment(-1, "stock", 1)).isEmpty();
        assertThat(products.increment("stock", 1)).isEqualTo(2);
        records.transaction(() -> {
            refused("stock", "MIN_VALUE", () -> products.increment("stock", -2));
            refused("stock", "MIN_VALUE", () -> products.increment(id, "stock", -109));
            refused("stock", "MAX_VALUE", () -> products.increment("stock", Long.MAX_VALUE));
            refused("stock", "TYPE", () -> products.increment(id, "stock", 0.5));
            assertThat(column(products.all(), "stock")).containsExactly(108L, 1L);
        });
        assertThatThrownBy(() -> products.increment("id", 1)).hasMessageContaining("a key never changes");
        assertThatThrownBy(() -> products.increment("sku", 1)).hasMessageContaining("Product.sku");
    }

    @Test
    void anIncrementSeesAndRefreshesTheSessionsEntities() {
        Object id = product("tea", 10);
        database.inTransaction(em -> {
            RecordEntity tea =
                    em.createQuery("from Product", RecordEntity.class).getSingleResult();
            RecordStore own = Records.of(em).store("Product");
            tea.set("stock", 20);
            own.increment(id, "stock", 1);
            assertThat(tea.toRecord()).containsEntry("stock", 21L);
            tea.set("stock", 30);
            own.increment("stock", 1);
            assertThat(tea.toRecord()).containsEntry("stock", 31L);
        });
        assertThat(products.sum("stock")).contains(31L);
    }

    @Test
    void concurrentWritersLoseNothingAndNeverPassTheBound() throws Exception {
        Object id = product("tea", 60);
        List<Callable<Boolean>> buyers = IntStream.range(0, 30)
                .<Callable<Boolean>>mapToObj(i -> () -> {
                    try {
                        return i % 2 == 0
                                ? products.increment(id, "stock", -3).isPresent()
                                : products.increment("stock", -3) == 1;
                    } catch (InvalidRecordException soldOut) {
                        assertThat(soldOut.errorCode("stock")).isEqualTo("MIN_VALUE");
                        return false;
                    }
                })
                .toList();
        ExecutorService threads = Executors.newFixedThreadPool(4);
        int served = 0;
        try {
            for (Future<Boolean> buyer : threads.invokeAll(buyers)) {
                served += buyer.get() ? 1 : 0;
            }
        } finally {
            threads.shutdownNow();
        }
        assertThat(served).isEqualTo(20);
        assertThat(products.sum("stock")).contains(0L);
    }

    static final class Item extends TypedRecord<Item> {
        static final ViewField<Item, Long> STOCK = new ViewField<>(ViewValue.of("stock", Long.class));
        static final ViewField<Item, Long> HELD = new ViewField<>(ViewValue.of("held", Long.class));
        static final ViewField.Text<Item> KIND = new ViewField.Text<>(ViewValue.of("kind", String.class));

        Item(SchemaRecord record) {
            super(record);
        }

        @Override
        public Item withRecord(SchemaRecord record) {
            return new Item(record);
        }
    }

    @Test
    void typedStoresDoTheSameAndChangesAreStamped() {
        Schemas schemas = Schemas.parse("""
                @schema Item {
                    id: int, kind: string(default: "tea"), stock: int(required), held: int(sqlType: "int2")
                    @timestamps, @version, @softDelete
                }""");
        try (TestDatabase postgres = Database.migrated(schemas);
                Database own = backend() == Backend.H2
                        ? Database.onH2(schemas)
                        : new Database(postgres.url(), schemas, Map.of("hibernate.jpa.compliance", true))) {
            RecordStore store = own.records.store("Item");
            ViewStore<Item, Long> items = new ViewStore<>(store, Item::new, ViewValue.of("id", Long.class));
            SchemaRecord first = store.insert(Map.of("stock", 1, "updatedAt", Instant.EPOCH));
            SchemaRecord second = store.insert(Map.of("stock", 5, "kind", "jam", "updatedAt", Instant.EPOCH));
            SchemaRecord gone = store.insert(Map.of("stock", 9));
            store.delete(gone);

            SchemaRecord one = items.increment((Long) first.get("id"), Item.STOCK, 1)
                    .orElseThrow()
                    .record();
            assertThat(items.increment(Item.STOCK, 1)).isEqualTo(2);
            assertThat(store.increment(gone, "stock", 1)).isEmpty();
            for (SchemaRecord changed : List.of(one, store.reload(second).orElseThrow())) {
                assertThat(changed.get("version")).isEqualTo(1L);
                assertThat((Instant) changed.get("updatedAt")).isAfter(Instant.EPOCH);
            }
            store.increment(Map.of("stock", -1, "held", 1));
            refused("held", "MAX_VALUE", () -> items.increment(Item.HELD, Short.MAX_VALUE));

            Optional<Long> inStock = items.sum(Item.STOCK);
            Map<String, Long> largest =
                    items.groupBy(Item.KIND).highestFirst().limit(1).sum(Item.STOCK);

            assertThat(inStock).contains(7L);
            assertThat(items.avg(Item.STOCK)).contains(new BigDecimal("3.5"));
            assertThat(items.min(Item.KIND)).contains("jam");
            assertThat(items.max(Item.HELD)).contains(1L);
            ViewGroups<Item, String> kinds = items.groupBy(Item.KIND);
            assertThat(largest).containsExactly(entry("jam", 5L));
            assertThat(kinds.lowestFirst().offset(1).max(Item.STOCK)).containsExactly(entry("jam", 5L));
            assertThat(kinds.orderBy(Item.KIND.desc()).min(Item.STOCK))
                    .containsExactly(entry("tea", 2L), entry("jam", 5L));
            assertThat(kinds.avg(Item.STOCK)).containsEntry("tea", new BigDecimal("2"));

            assertThat(items.updateAll(new Item(schemas.get("Item").record(Map.of("held", 4)))))
                    .isEqualTo(2);
            assertThat(items.where(Item.KIND.eq("tea")).updateAll(Item.HELD, null))
                    .isOne();
            assertThat(items.groupBy(Item.KIND, Item.HELD).count())
                    .containsExactly(entry(List.of("jam", 4L), 1L), entry(Arrays.asList("tea", null), 1L));
        }
    }
}
