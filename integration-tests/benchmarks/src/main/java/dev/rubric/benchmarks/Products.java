package dev.rubric.benchmarks;

import dev.rubric.Schemas;
import dev.rubric.liquibase.Migrations;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.postgresql.PGConnection;

/** The table of most rows: 8 columns with 8 constraints, a key and a unique index. */
final class Products {
    static final String FIELDS = """
                id:       int
                sku:      string(required, max: 20, unique)
                name:     string(required, min: 2, max: 100)
                contact:  email(required)
                quantity: int(min: 0)
                price:    money(min: 0)
                active:   bool
                seen:     datetime
            """;
    static final String SCHEMA = "@schema Product {\n" + FIELDS + "}\n";
    static final String COLUMNS = "sku, name, contact, quantity, price, active, seen";
    static final String ON_CONFLICT = """
            ON CONFLICT (sku) DO UPDATE SET name = excluded.name, contact = excluded.contact, quantity = excluded.quantity,
                price = excluded.price, active = excluded.active, seen = excluded.seen""";

    private static final Instant EPOCH = Instant.parse("2024-01-01T00:00:00Z");

    private Products() {}

    /** Its values depend on {@code n} and {@code edition}, and its sku on {@code n} alone. */
    record Product(
            String sku, String name, String contact, long quantity, BigDecimal price, boolean active, Instant seen) {
        static Product of(int n, int edition) {
            return new Product(
                    "SKU-" + (1_000_000_000 + n),
                    "Product number " + n + "/" + edition,
                    "buyer" + n + "@example.com",
                    n % 1000 + (long) edition,
                    BigDecimal.valueOf(n % 100_000, 2),
                    n % 3 == 0,
                    EPOCH.plusSeconds(7L * n));
        }

        /** From a row of the key and then {@link #COLUMNS}. */
        static Product read(ResultSet row) throws SQLException {
            return new Product(
                    row.getString(2),
                    row.getString(3),
                    row.getString(4),
                    row.getLong(5),
                    row.getBigDecimal(6),
                    row.getBoolean(7),
                    row.getObject(8, OffsetDateTime.class).toInstant());
        }

        Map<String, Object> toMap() {
            return new HashMap<>(Map.of(
                    "sku",
                    sku,
                    "name",
                    name,
                    "contact",
                    contact,
                    "quantity",
                    quantity,
                    "price",
                    price,
                    "active",
                    active,
                    "seen",
                    seen));
        }

        String toCsv() {
            return sku
                    + ','
                    + name
                    + ','
                    + contact
                    + ','
                    + quantity
                    + ','
                    + price.toPlainString()
                    + ','
                    + active
                    + ','
                    + seen
                    + '\n';
        }
    }

    static Schemas create(Bench bench) {
        Schemas schemas = Schemas.parse(SCHEMA);
        bench.database.execute(Migrations.sql(schemas) + "\n;CREATE SEQUENCE pooled INCREMENT 50");
        return schemas;
    }

    static List<Product> range(int count, int edition) {
        return IntStream.range(0, count).mapToObj(n -> Product.of(n, edition)).toList();
    }

    /** The first edition of every second product of a range. */
    static List<Product> everyOther(int count) {
        return IntStream.range(0, count / 2).mapToObj(n -> Product.of(2 * n, 0)).toList();
    }

    static void empty(Bench bench) {
        bench.database.execute("TRUNCATE products RESTART IDENTITY; ALTER SEQUENCE pooled RESTART; CHECKPOINT");
    }

    /** Leaves the table holding just these, with fresh statistics. */
    static void fill(Bench bench, List<Product> products) throws SQLException, IOException {
        empty(bench);
        copy(bench, new StringReader(products.stream().map(Product::toCsv).collect(Collectors.joining())));
        bench.database.execute("ALTER SEQUENCE pooled RESTART " + (products.size() + 100));
        bench.database.execute("VACUUM ANALYZE products");
    }

    static void copy(Bench bench, Reader csv) throws SQLException, IOException {
        try (Connection connection = bench.pool.getConnection()) {
            connection
                    .unwrap(PGConnection.class)
                    .getCopyAPI()
                    .copyIn("COPY products (" + COLUMNS + ") FROM STDIN CSV", csv);
        }
    }

    /** A count, and a hash of every column but the key, which each side generates in its own way. */
    static String digest(Bench bench) {
        return bench.text("SELECT count(*) || ' rows, ' || sum(hashtext((" + COLUMNS + ")::text)) FROM products");
    }

    /** Schemas of the same fields, each but the first with a reference to the one before. */
    static String many(int count, String moreFields) {
        return IntStream.range(0, count)
                .mapToObj(n -> "@schema Item" + n + " {\n" + FIELDS + moreFields
                        + (n == 0 ? "" : "\nprevious: belongsTo(Item" + (n - 1) + ")") + "\n}\n")
                .collect(Collectors.joining());
    }
}
