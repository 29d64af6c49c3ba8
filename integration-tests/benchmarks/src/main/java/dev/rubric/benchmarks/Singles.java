package dev.rubric.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.rubric.SchemaRecord;
import dev.rubric.benchmarks.Products.Product;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** One record at a time, each in its own EntityManager and transaction. Times are for one. */
final class Singles {
    private static final String PEER = "the same annotated entity";

    private final Bench bench;
    private final EntityManagerFactory rubric;
    private final EntityManagerFactory hibernate;
    private final List<Product> products;
    private long seen;

    private Singles(Bench bench, int calls) {
        this.bench = bench;
        this.rubric = bench.rubric(Products.create(bench));
        this.hibernate = bench.hibernate(ProductBean.Identity.class);
        this.products = Products.range(bench.size(calls), 0);
    }

    static void compare(Bench bench) throws Exception {
        new Singles(bench, 1500).compare();
    }

    static void overNetwork(Bench bench) throws Exception {
        try (DelayingProxy proxy = new DelayingProxy(bench.pool.getJdbcUrl(), Duration.ofMillis(1))) {
            bench.pool.setJdbcUrl(proxy.jdbcUrl());
            Singles singles = new Singles(bench, 300);
            bench.compare(
                            "Find, change and save one row, with 1 ms added to each round trip",
                            8,
                            9,
                            singles.countingTrips(proxy, "Rubric", singles.rubric, Singles::renameRecord))
                    .atMost(1.05, singles.countingTrips(proxy, PEER, singles.hibernate, Singles::renameEntity))
                    .report();
        }
    }

    private Side countingTrips(
            DelayingProxy proxy, String name, EntityManagerFactory factory, ObjIntConsumer<EntityManager> one) {
        AtomicLong before = new AtomicLong();
        Side side = side(name, factory, products, (manager, n) -> {
            if (n == 0) {
                before.set(proxy.roundTrips());
            }
            one.accept(manager, n);
        });
        return new Side(
                name,
                () -> side.round()
                        .call()
                        .with(new Side.Figure(
                                "The same, in round trips",
                                (proxy.roundTrips() - before.get()) / (double) products.size(),
                                false)));
    }

    private static void renameRecord(EntityManager manager, int n) {
        store(manager).update(find(manager, n).set("name", "Renamed"));
    }

    private static void renameEntity(EntityManager manager, int n) {
        manager.find(ProductBean.Identity.class, n + 1L).name = "Renamed";
    }

    private void compare() throws Exception {
        List<Map<String, Object>> maps = products.stream().map(Product::toMap).toList();
        compare(
                "One find",
                products,
                (manager, n) -> seen += requireNonNull(find(manager, n).get("quantity", Long.class)),
                (manager, n) -> seen += manager.find(ProductBean.Identity.class, n + 1L).quantity);
        compare(
                "One insert",
                List.of(),
                (manager, n) -> store(manager).insert(maps.get(n)),
                (manager, n) -> manager.persist(new ProductBean.Identity().set(products.get(n))));
        Products.fill(bench, products);
        List<SchemaRecord> records = Records.of(rubric).store("Product").all();
        List<ProductBean.Identity> detached = hibernate.callInTransaction(
                manager -> manager.createQuery("from Identity order by id", ProductBean.Identity.class)
                        .getResultList());
        detached.forEach(bean -> bean.name = "Renamed");
        compare(
                "One update, of what was read earlier",
                products,
                (manager, n) -> manager.merge(records.get(n).set("name", "Renamed")),
                (manager, n) -> manager.merge(detached.get(n)));
        compare("One update, with its find", products, Singles::renameRecord, Singles::renameEntity);
    }

    private void compare(
            String title,
            List<Product> stored,
            ObjIntConsumer<EntityManager> ours,
            ObjIntConsumer<EntityManager> theirs)
            throws Exception {
        bench.compare(title, 7, 9, side("Rubric", rubric, stored, ours))
                .atMost(1.15, side(PEER, hibernate, stored, theirs))
                .report();
    }

    private Side side(
            String name, EntityManagerFactory factory, List<Product> stored, ObjIntConsumer<EntityManager> one) {
        Side all = Side.of(
                name,
                () -> {
                    seen = 0;
                    Products.fill(bench, stored);
                },
                () -> IntStream.range(0, products.size())
                        .forEach(n -> factory.runInTransaction(manager -> one.accept(manager, n))),
                () -> Products.digest(bench) + ", read " + seen);
        return new Side(name, () -> all.round().call().per(products.size()));
    }

    private static RecordStore store(EntityManager manager) {
        return Records.of(manager).store("Product");
    }

    private static SchemaRecord find(EntityManager manager, int n) {
        return store(manager).find(n + 1L).orElseThrow();
    }
}
