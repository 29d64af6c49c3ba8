package dev.rubric.benchmarks;

import dev.rubric.Schemas;
import dev.rubric.benchmarks.Products.Product;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.Migrations;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;

/** A tenant's table beside a plain one with the same columns and indexes, whose caller names the tenant by hand. */
final class Tenants {
    private static final int TENANTS = 10;
    private static final long ORG = 7;
    private static final int PAGE = 50;
    private static final double TARGET = 1.15;

    private static final String FIELDS = "org: int\n" + Products.FIELDS;
    private static final String PLAIN = FIELDS.replaceFirst("id: +int", "id: int(auto)")
                    .replace(", unique)", ")") + "@primary(org, id)\n@unique(org, sku)";

    private final Bench bench;
    private final Table plain;
    private final Table scoped;
    private final Table secured;

    /** Each has a unit of its own, since a unit with row security sends a setting in all its transactions. */
    private record Table(String title, String name, Records records, RecordStore store, boolean byHand) {
        RecordQuery rows() {
            return byHand ? store.where("org", ORG) : store;
        }

        long find(long id) {
            return store.find(byHand ? List.of(ORG, id) : id).orElseThrow().get("quantity") instanceof Long n ? n : 0;
        }

        long page(long after) {
            return rows().orderBy("id")
                    .after(Map.of("org", ORG, "id", after))
                    .limit(PAGE)
                    .all()
                    .size();
        }
    }

    private Tenants(Bench bench) {
        this.bench = bench;
        Schemas plainSchema = create("Plain", PLAIN);
        Schemas scopedSchema = create("Scoped", FIELDS + "@tenant(org)");
        Schemas securedSchema = create("Secured", FIELDS + "@tenant(org, rowSecurity)");
        bench.pool.setJdbcUrl(bench.database.createOrdinaryRole());
        bench.database.execute("GRANT USAGE ON ALL SEQUENCES IN SCHEMA public TO " + bench.database.ordinaryRole());
        this.plain = open("a plain table with the same indexes", "Plain", plainSchema, true);
        this.scoped = open("a tenant's table", "Scoped", scopedSchema, false);
        this.secured = open("`rowSecurity`", "Secured", securedSchema, false);
    }

    private Schemas create(String name, String body) {
        Schemas schemas = Schemas.parse("@schema %1$s {\n%2$s\n@table(\"%3$s\")\n}".formatted(name, body, table(name)));
        bench.database.execute(Migrations.sql(schemas));
        return schemas;
    }

    private static String table(String schema) {
        return schema.toLowerCase(Locale.ROOT);
    }

    private Table open(String title, String schema, Schemas schemas, boolean byHand) {
        Records unit = Records.of(bench.rubric(schemas));
        Records records = byHand ? unit : unit.forTenant(ORG);
        return new Table(title, table(schema), records, records.store(schema), byHand);
    }

    static void compare(Bench bench) throws Exception {
        new Tenants(bench).compare();
    }

    private void compare() throws Exception {
        int rows = bench.size(10_000);
        int calls = Math.min(rows, bench.size(1500));
        for (Table table : List.of(plain, scoped, secured)) {
            bench.database.execute("""
                    INSERT INTO %s (org, id, %s)
                    SELECT org, n, 'SKU-' || n, 'Product ' || n, 'buyer@example.com', n, 1, true, now()
                    FROM generate_series(1, %d) n, generate_series(1, %d) org""".formatted(table.name, Products.COLUMNS, rows, TENANTS));
            bench.database.execute("VACUUM ANALYZE " + table.name);
        }
        String count = Comparison.count(calls);
        compare(count + " finds", 8, 15, table -> Side.of(table.title, () -> sum(calls, table::find)));
        compare(
                count + " finds in one transaction",
                8,
                15,
                table -> Side.of(table.title, () -> table.records.transaction(() -> sum(calls, table::find))));
        compare(count + " pages of " + PAGE, 4, 11, table -> Side.of(table.title, () -> sum(calls, table::page)));

        List<Product> products = Products.range(bench.size(100_000), 0);
        compare("Insert " + Comparison.count(products.size()) + " rows", 2, 5, table -> inserting(table, products));
    }

    private static long sum(int calls, LongUnaryOperator call) {
        return LongStream.rangeClosed(1, calls).map(call).sum();
    }

    private Side inserting(Table table, List<Product> products) {
        List<Map<String, Object>> maps = products.stream().map(Product::toMap).toList();
        if (table.byHand) {
            maps.forEach(map -> map.put("org", ORG));
        }
        return Side.of(
                table.title,
                () -> bench.database.execute("TRUNCATE " + table.name + " RESTART IDENTITY; CHECKPOINT"),
                () -> table.store.insert(maps),
                () -> bench.text("SELECT count(*) || ' rows, ' || sum(hashtext((org, " + Products.COLUMNS
                        + ")::text)) FROM " + table.name));
    }

    private void compare(String work, int warmUps, int rounds, Function<Table, Side> side) throws Exception {
        bench.compare(work + ", in a tenant's table", warmUps, rounds, side.apply(scoped))
                .atMost(TARGET, side.apply(plain))
                .report();
        bench.compare(work + ", with `rowSecurity`", warmUps, rounds, side.apply(secured))
                .beside(side.apply(plain))
                .report();
    }
}
