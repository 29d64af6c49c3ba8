package dev.rubric.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.rubric.Schema;
import dev.rubric.Schemas;
import dev.rubric.benchmarks.Products.Product;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import jakarta.persistence.EntityManagerFactory;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;

/** Loops that write a row at a time, all in one transaction. Every side ends with a commit. */
final class Loops {
    private static final String UPSERT =
            "INSERT INTO products (%1$s) VALUES (?, ?, ?, ?, ?, ?, ?) %2$s RETURNING id, %1$s"
                    .formatted(Products.COLUMNS, Products.ON_CONFLICT);

    private Loops() {}

    static void persist(Bench bench) throws Exception {
        Schemas schemas = Products.create(bench);
        Schema schema = schemas.get("Product");
        EntityManagerFactory rubric = bench.rubric(schemas, Map.of("rubric.persist", "deferred"));
        EntityManagerFactory hibernate = bench.hibernate(ProductBean.Pooled.class);
        List<Product> products = Products.range(bench.size(5000), 0);
        List<Map<String, Object>> maps = products.stream().map(Product::toMap).toList();
        BiFunction<String, Side.Step, Side> side =
                (name, work) -> Side.of(name, () -> Products.empty(bench), work, () -> Products.digest(bench));
        Side ours = side.apply(
                "Rubric",
                () -> rubric.runInTransaction(manager -> maps.forEach(map -> manager.persist(schema.record(map)))));
        Side theirs = side.apply(
                "Hibernate with a pooled sequence and batches of 50",
                () -> hibernate.runInTransaction(manager ->
                        products.forEach(product -> manager.persist(new ProductBean.Pooled().set(product)))));

        bench.compare(Comparison.count(products.size()) + " deferred `em.persist` calls", 7, 9, ours)
                .atMost(1, theirs)
                .report();
    }

    static void upsert(Bench bench) throws Exception {
        Records records = Records.of(bench.rubric(Products.create(bench)));
        RecordStore store = records.store("Product");
        List<Product> products = Products.range(bench.size(1000), 1);
        List<Map<String, Object>> maps = products.stream().map(Product::toMap).toList();
        Side ours = upserting(
                bench,
                "Rubric",
                products.size(),
                () -> records.transaction(() -> maps.stream()
                        .mapToLong(
                                map -> requireNonNull(store.upsert(map, "sku").get("quantity", Long.class)))
                        .sum()));
        Side theirs = upserting(
                bench,
                "hand-written `INSERT … ON CONFLICT … RETURNING`",
                products.size(),
                () -> onConflict(bench, products));

        bench.compare(Comparison.count(products.size()) + " single upserts, half of them new", 7, 9, ours)
                .atMost(2, theirs)
                .report();
    }

    /** The work gives the sum of the quantities that came back. */
    private static Side upserting(Bench bench, String name, int rows, Callable<Long> work) {
        AtomicLong returned = new AtomicLong();
        return Side.of(
                name,
                () -> Products.fill(bench, Products.everyOther(rows)),
                () -> returned.set(work.call()),
                () -> Products.digest(bench) + ", returned " + returned);
    }

    private static long onConflict(Bench bench, List<Product> products) throws SQLException {
        long quantities = 0;
        try (Connection connection = bench.pool.getConnection();
                PreparedStatement statement = connection.prepareStatement(UPSERT)) {
            connection.setAutoCommit(false);
            for (Product product : products) {
                statement.setString(1, product.sku());
                statement.setString(2, product.name());
                statement.setString(3, product.contact());
                statement.setLong(4, product.quantity());
                statement.setBigDecimal(5, product.price());
                statement.setBoolean(6, product.active());
                statement.setObject(7, product.seen().atOffset(ZoneOffset.UTC));
                try (ResultSet row = statement.executeQuery()) {
                    while (row.next()) {
                        quantities += Product.read(row).quantity();
                    }
                }
            }
            connection.commit();
        }
        return quantities;
    }
}
