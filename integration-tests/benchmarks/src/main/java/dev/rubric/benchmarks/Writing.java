package dev.rubric.benchmarks;

import dev.rubric.benchmarks.Products.Product;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.FlushModeType;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jooq.impl.DSL;
import org.postgresql.PGConnection;
import org.postgresql.copy.PGCopyOutputStream;

/** Table-sized writes. Every side starts from Java objects and ends with a commit. */
final class Writing {
    private static final int STATEMENT_ROWS = 5000;
    private static final int FLUSH_ROWS = 50;
    private static final String UPSERT = """
            INSERT INTO products (%s)
            SELECT * FROM unnest(?::text[], ?::text[], ?::text[], ?::int8[], ?::numeric[], ?::bool[], ?::timestamptz[])
            %s""".formatted(Products.COLUMNS, Products.ON_CONFLICT);

    private Writing() {}

    static void insert(Bench bench) throws Exception {
        RecordStore store = Records.of(bench.rubric(Products.create(bench))).store("Product");
        EntityManagerFactory hibernate = bench.hibernate(ProductBean.Pooled.class);
        List<Product> products = Products.range(bench.size(100_000), 0);
        List<Map<String, Object>> maps = products.stream().map(Product::toMap).toList();
        BiFunction<String, Side.Step, Side> side =
                (name, work) -> Side.of(name, () -> Products.empty(bench), work, () -> Products.digest(bench));

        bench.compare(
                        "Validate and insert " + Comparison.count(products.size()) + " rows",
                        2,
                        5,
                        side.apply("Rubric", () -> store.insert(maps)))
                .atMost(1.15, side.apply("bare COPY", () -> copy(bench, products)))
                .asFastAs(1, side.apply("jOOQ's loader", () -> load(bench, products)))
                .asFastAs(
                        2,
                        side.apply(
                                "Hibernate with Bean Validation",
                                () -> each(
                                        hibernate,
                                        products,
                                        (manager, product) -> manager.persist(new ProductBean.Pooled().set(product)))))
                .report();
    }

    static void upsert(Bench bench) throws Exception {
        RecordStore store = Records.of(bench.rubric(Products.create(bench))).store("Product");
        EntityManagerFactory hibernate = bench.hibernate(ProductBean.Pooled.class);
        List<Product> products = Products.range(bench.size(100_000), 1);
        List<Product> stored = Products.everyOther(products.size());
        List<Map<String, Object>> maps = products.stream().map(Product::toMap).toList();
        BiFunction<String, Side.Step, Side> side =
                (name, work) -> Side.of(name, () -> Products.fill(bench, stored), work, () -> Products.digest(bench));

        bench.compare(
                        "Upsert " + Comparison.count(products.size()) + " rows, half of them new",
                        2,
                        5,
                        side.apply("Rubric", () -> store.upsert(maps, "sku")))
                .atMost(1.2, side.apply("hand-written `unnest … ON CONFLICT`", () -> unnest(bench, products)))
                .onceBeside(
                        side.apply("a find-then-merge loop", () -> each(hibernate, products, Writing::findThenMerge)))
                .report();
    }

    private static void copy(Bench bench, List<Product> products) throws SQLException, IOException {
        try (Connection connection = bench.pool.getConnection();
                PGCopyOutputStream out = new PGCopyOutputStream(
                        connection.unwrap(PGConnection.class),
                        "COPY products (" + Products.COLUMNS + ") FROM STDIN CSV")) {
            for (Product product : products) {
                out.write(product.toCsv().getBytes(StandardCharsets.UTF_8));
            }
        }
    }

    /** One prepared statement in large batches, which the driver rewrites to inserts of many rows. */
    private static void load(Bench bench, List<Product> products) {
        JooqProducts.on(bench)
                .transaction(transaction -> transaction
                        .dsl()
                        .loadInto(DSL.table("products"))
                        .batchAfter(STATEMENT_ROWS)
                        .commitNone()
                        .loadArrays(products.stream().map(product -> new Object[] {
                            product.sku(),
                            product.name(),
                            product.contact(),
                            product.quantity(),
                            product.price(),
                            product.active(),
                            product.seen()
                        }))
                        .fields(JooqProducts.of("products").withoutKey())
                        .execute());
    }

    private static void unnest(Bench bench, List<Product> products) throws SQLException {
        List<Function<Product, Object>> columns = List.of(
                Product::sku,
                Product::name,
                Product::contact,
                Product::quantity,
                Product::price,
                Product::active,
                Product::seen);
        try (Connection connection = bench.pool.getConnection();
                PreparedStatement statement = connection.prepareStatement(UPSERT)) {
            connection.setAutoCommit(false);
            List<String> types = List.of("text", "text", "text", "int8", "numeric", "bool", "timestamptz");
            for (int from = 0; from < products.size(); from += STATEMENT_ROWS) {
                List<Product> batch = products.subList(from, Math.min(products.size(), from + STATEMENT_ROWS));
                for (int i = 0; i < columns.size(); i++) {
                    statement.setArray(
                            i + 1,
                            connection.createArrayOf(
                                    types.get(i),
                                    batch.stream().map(columns.get(i)).toArray()));
                }
                statement.executeUpdate();
            }
            connection.commit();
        }
    }

    private static void each(
            EntityManagerFactory factory, List<Product> products, BiConsumer<EntityManager, Product> write) {
        factory.runInTransaction(manager -> {
            manager.setFlushMode(FlushModeType.COMMIT);
            for (int i = 0; i < products.size(); i++) {
                write.accept(manager, products.get(i));
                if ((i + 1) % FLUSH_ROWS == 0) {
                    manager.flush();
                    manager.clear();
                }
            }
        });
    }

    private static void findThenMerge(EntityManager manager, Product product) {
        ProductBean found = manager.createQuery("from Pooled where sku = :sku", ProductBean.Pooled.class)
                .setParameter("sku", product.sku())
                .getSingleResultOrNull();
        manager.merge((found == null ? new ProductBean.Pooled() : found).set(product));
    }
}
