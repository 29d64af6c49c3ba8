package dev.rubric.benchmarks;

import dev.rubric.SchemaRecord;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.hibernate.SessionFactory;
import org.hibernate.StatelessSession;
import org.jooq.DSLContext;
import org.jspecify.annotations.Nullable;

/** Reads of a whole table. Every side makes an object of each row, with every column in its Java type. */
final class Reading {
    private Reading() {}

    private record Read(long id, Products.Product product) {}

    static void read(Bench bench) throws Exception {
        RecordStore store = Records.of(bench.rubric(Products.create(bench))).store("Product");
        EntityManagerFactory hibernate = bench.hibernate(ProductBean.Identity.class);
        int rows = bench.size(100_000);
        Products.fill(bench, Products.range(rows, 0));
        DSLContext jooq = JooqProducts.on(bench);
        JooqProducts columns = JooqProducts.of("products");

        bench.compare(
                        "Read " + Comparison.count(rows) + " records",
                        8,
                        21,
                        Side.of("Rubric", () -> digest(store.all(), record -> record.get("seen"))))
                .atMost(
                        1.25,
                        Side.of(
                                "JDBC",
                                () -> digest(jdbc(bench), read -> read.product().seen())))
                .asFastAs(
                        1,
                        Side.of(
                                "jOOQ",
                                () -> digest(
                                        jooq.select(columns.all())
                                                .from("products")
                                                .fetch(),
                                        row -> row.get(columns.seen()))))
                .asFastAs(1, Side.of("Hibernate's `StatelessSession`", () -> {
                    try (StatelessSession session =
                            hibernate.unwrap(SessionFactory.class).openStatelessSession()) {
                        return digest(
                                session.createSelectionQuery("from Identity", ProductBean.Identity.class)
                                        .getResultList(),
                                bean -> bean.seen);
                    }
                }))
                .asFastAs(2.5, Side.of("managed entities", () -> {
                    try (EntityManager manager = hibernate.createEntityManager()) {
                        return digest(
                                manager.createQuery("from Identity", ProductBean.Identity.class)
                                        .getResultList(),
                                bean -> bean.seen);
                    }
                }))
                .report();
    }

    /** Also reports the heap in use near the end of each stream. */
    static void tenfold(Bench bench) throws Exception {
        RecordStore store = Records.of(bench.rubric(Products.create(bench))).store("Product");
        int rows = bench.size(100_000);
        Products.fill(bench, Products.range(10 * rows, 0));
        Function<Integer, Side> side = count -> Side.of("the same of " + Comparison.count(count), () -> {
            try (Stream<SchemaRecord> records = store.limit(count).stream()) {
                return count - records.mapToLong(record -> 1).sum() + " rows left out";
            }
        });

        bench.compare("Stream " + Comparison.count(10L * rows) + " records", 1, 3, side.apply(10 * rows))
                .atMost(10, side.apply(rows))
                .report();
        System.out.printf(
                Locale.ROOT,
                "| Live heap at that stream's last record | %.1f MB | the same of %s | %.1f MB | | flat | |%n",
                liveMegabytes(store, 10 * rows),
                Comparison.count(rows),
                liveMegabytes(store, rows));
    }

    private static double liveMegabytes(RecordStore store, int count) {
        try (Stream<SchemaRecord> records = store.limit(count).stream()) {
            return records.skip(count - 1L)
                    .mapToDouble(last -> {
                        System.gc();
                        return (Runtime.getRuntime().totalMemory()
                                        - Runtime.getRuntime().freeMemory())
                                / 1e6;
                    })
                    .sum();
        }
    }

    private static <T> String digest(List<T> rows, Function<T, @Nullable Object> value) {
        return rows.size() + " rows, "
                + rows.stream()
                        .mapToLong(row -> Objects.hashCode(value.apply(row)))
                        .sum();
    }

    private static List<Read> jdbc(Bench bench) throws SQLException {
        List<Read> rows = new ArrayList<>();
        try (Connection connection = bench.pool.getConnection();
                PreparedStatement statement =
                        connection.prepareStatement("SELECT id, " + Products.COLUMNS + " FROM products");
                ResultSet row = statement.executeQuery()) {
            while (row.next()) {
                rows.add(new Read(row.getLong(1), Products.Product.read(row)));
            }
        }
        return rows;
    }
}
