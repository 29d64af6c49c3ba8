package dev.rubric.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.Migrations;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Table;
import java.util.List;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.Result;
import org.jooq.impl.DSL;

/** Parents with their children. */
final class Including {
    private static final int CHILDREN = 10;
    private static final String FILL = """
            INSERT INTO %s (%s%s)
            SELECT 'S' || n, 'Name ' || n, n || '@example.com', n, n / 100.0, n %% 2 = 0, now()%s FROM generate_series(0, %d) n""";

    private Including() {}

    @Entity(name = "Bundle")
    @Table(name = "bundles")
    @SuppressWarnings("NullAway.Init")
    public static class Bundle extends ProductBean {
        @Id
        Long id;

        @OneToMany(mappedBy = "bundle")
        List<Part> parts;
    }

    @Entity(name = "Part")
    @Table(name = "parts")
    @SuppressWarnings("NullAway.Init")
    public static class Part extends ProductBean {
        @Id
        Long id;

        @ManyToOne(fetch = FetchType.LAZY)
        @JoinColumn(name = "bundle_id")
        Bundle bundle;
    }

    static void compare(Bench bench) throws Exception {
        Schemas schemas = Schemas.parse("@schema Bundle {\n" + Products.FIELDS
                + "parts: hasMany(Part) }\n@schema Part {\n" + Products.FIELDS + "bundle: belongsTo(Bundle) }");
        int parents = bench.size(1000);
        bench.database.execute(Migrations.sql(schemas));
        bench.database.execute(FILL.formatted("bundles", Products.COLUMNS, "", "", parents - 1));
        bench.database.execute(FILL.formatted(
                "parts", Products.COLUMNS, ", bundle_id", ", 1 + n / " + CHILDREN, CHILDREN * parents - 1));
        bench.database.execute("VACUUM ANALYZE");
        RecordStore bundles = Records.of(bench.rubric(schemas)).store("Bundle");
        EntityManagerFactory hibernate = bench.hibernate(Bundle.class, Part.class);

        Side ours = Side.of(
                "Rubric",
                () -> bundles.includes("parts").all().stream()
                        .flatMap(bundle -> bundle.many("parts").stream())
                        .mapToLong(part -> requireNonNull(part.get("quantity", Long.class)))
                        .summaryStatistics());
        Side theirs = Side.of("Hibernate with batch fetching", () -> {
            try (EntityManager manager = hibernate.createEntityManager()) {
                return manager.createQuery("from Bundle", Bundle.class).getResultList().stream()
                        .flatMap(bundle -> bundle.parts.stream())
                        .mapToLong(part -> part.quantity)
                        .summaryStatistics();
            }
        });
        bench.compare(
                        Comparison.count(parents) + " parents with " + CHILDREN + " children each, included",
                        40,
                        31,
                        ours)
                .asFastAs(2, theirs)
                .asFastAs(1, multiset(bench))
                .report();
    }

    private static Side multiset(Bench bench) {
        DSLContext jooq = JooqProducts.on(bench);
        JooqProducts bundle = JooqProducts.of("bundles");
        JooqProducts part = JooqProducts.of("parts");
        Field<Result<org.jooq.Record>> parts = DSL.multiset(
                        DSL.select(part.all()).from("parts").where("parts.bundle_id = bundles.id"))
                .as("parts");
        return Side.of(
                "jOOQ's `MULTISET`",
                () -> jooq.select(bundle.all()).select(parts).from("bundles").fetch().stream()
                        .flatMap(row -> row.get(parts).stream())
                        .mapToLong(row -> row.get(part.quantity()))
                        .summaryStatistics());
    }
}
