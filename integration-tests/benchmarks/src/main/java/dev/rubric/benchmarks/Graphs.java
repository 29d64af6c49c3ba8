package dev.rubric.benchmarks;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.Migrations;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import jakarta.persistence.SequenceGenerator;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Orders that are saved with their lines. Each side ends with a commit. Hibernate's objects then hold their keys, as do the
 * records that {@code saveMany} reads back and {@code save} does not. */
final class Graphs {
    private static final int LINES = 10;
    private static final int CHANGED_LINE = 4;
    private static final String SCHEMAS = """
            @schema Order {
                id:       int
                code:     string(required, max: 20)
                quantity: int(required, min: 0)
                lines:    hasMany(Line, owned, orderBy: position)
                @version
            }
            @schema Line {
                id:       int
                order:    belongsTo(Order, required)
                position: int(required)
                sku:      string(required, max: 20)
                quantity: int(required, min: 0)
                price:    money(required, min: 0)
            }""";
    private static final String EMPTY = """
            TRUNCATE orders, lines RESTART IDENTITY; ALTER SEQUENCE order_keys RESTART; ALTER SEQUENCE line_keys RESTART;
            CHECKPOINT""";
    private static final String DIGEST = """
            SELECT count(*) || ' lines, ' || sum(hashtext((code, version, o.quantity, position, sku, l.quantity, price)::text))
            FROM orders o JOIN lines l ON l.order_id = o.id""";

    private final Bench bench;
    private final RecordStore store;
    private final EntityManagerFactory hibernate;
    private final int count;
    private List<SchemaRecord> records = List.of();
    private List<OrderBean> beans = List.of();

    @Entity(name = "OrderBean")
    @Table(name = "orders")
    @SuppressWarnings("NullAway.Init")
    public static class OrderBean {
        @Id
        @GeneratedValue(generator = "order_keys")
        @SequenceGenerator(name = "order_keys", sequenceName = "order_keys", allocationSize = 50)
        Long id;

        @NotNull
        @Size(max = 20)
        String code;

        @Min(0)
        long quantity;

        @Version
        long version;

        @OneToMany(mappedBy = "order", cascade = CascadeType.ALL, orphanRemoval = true)
        @OrderBy("position")
        List<LineBean> lines = new ArrayList<>();
    }

    @Entity(name = "LineBean")
    @Table(name = "lines")
    @SuppressWarnings("NullAway.Init")
    public static class LineBean {
        @Id
        @GeneratedValue(generator = "line_keys")
        @SequenceGenerator(name = "line_keys", sequenceName = "line_keys", allocationSize = 50)
        Long id;

        @ManyToOne(fetch = FetchType.LAZY, optional = false)
        @JoinColumn(name = "order_id")
        OrderBean order;

        long position;

        @NotNull
        @Size(max = 20)
        String sku;

        @Min(0)
        long quantity;

        @NotNull
        @DecimalMin("0")
        BigDecimal price;
    }

    private Graphs(Bench bench) {
        Schemas schemas = Schemas.parse(SCHEMAS);
        bench.database.execute(Migrations.sql(schemas)
                + "\n;CREATE SEQUENCE order_keys INCREMENT 50; CREATE SEQUENCE line_keys INCREMENT 50");
        this.bench = bench;
        this.store = Records.of(bench.rubric(schemas)).store("Order");
        this.hibernate = bench.hibernate(OrderBean.class, LineBean.class);
        this.count = bench.size(1000);
    }

    static void compare(Bench bench) throws Exception {
        Graphs graphs = new Graphs(bench);
        graphs.compareNew();
        graphs.compareChanged();
    }

    private Side side(String name, Side.Step prepare, Side.Step work) {
        return Side.of(name, prepare, work, () -> bench.text(DIGEST));
    }

    private void compareNew() throws Exception {
        List<Map<String, Object>> maps = newMaps();
        Side ours = side("Rubric", () -> bench.database.execute(EMPTY), () -> store.save(maps));
        Side returning = side("Rubric's saveMany", () -> bench.database.execute(EMPTY), () -> store.saveMany(maps));
        Side theirs = side(
                "Hibernate's cascade",
                () -> {
                    bench.database.execute(EMPTY);
                    beans = newBeans();
                },
                () -> hibernate.runInTransaction(manager -> beans.forEach(manager::persist)));
        bench.compare("Save " + Comparison.count(count) + " new orders of " + LINES + " lines each", 15, 15, ours)
                .asFastAs(2, theirs)
                .report();
        bench.compare("The same, returning the stored records", 15, 15, returning)
                .asFastAs(1, theirs)
                .report();
    }

    private void compareChanged() throws Exception {
        Side ours = side(
                "Rubric",
                () -> {
                    fill();
                    records = store.includes("lines").all();
                },
                () -> store.save(records.stream().map(Graphs::changed).toList()));
        Side theirs = side(
                "Hibernate's cascade",
                () -> {
                    fill();
                    beans = hibernate.callInTransaction(Graphs::readAll);
                },
                this::mergeChanged);
        bench.compare("Save them again, with one line changed in each", 15, 15, ours)
                .asFastAs(2, theirs)
                .report();
    }

    private void fill() {
        bench.database.execute(EMPTY);
        store.insert(newMaps());
        bench.database.execute("VACUUM ANALYZE orders, lines");
    }

    private static SchemaRecord changed(SchemaRecord order) {
        List<SchemaRecord> lines = new ArrayList<>(order.many("lines"));
        lines.set(CHANGED_LINE, lines.get(CHANGED_LINE).set("quantity", 2L));
        return order.update(Map.of("quantity", LINES + 1L, "lines", lines));
    }

    /** The order's own quantity changes too, so Hibernate raises its version in a batch, which a forced increment is not. */
    private void mergeChanged() {
        hibernate.runInTransaction(manager -> {
            // One query, where each merge would make its own.
            readAll(manager);
            for (OrderBean order : beans) {
                order.lines.get(CHANGED_LINE).quantity = 2;
                order.quantity = LINES + 1L;
                manager.merge(order);
            }
        });
    }

    private static List<OrderBean> readAll(EntityManager manager) {
        return manager.createQuery("from OrderBean o join fetch o.lines", OrderBean.class)
                .getResultList();
    }

    private List<OrderBean> newBeans() {
        List<OrderBean> orders = new ArrayList<>();
        for (int n = 0; n < count; n++) {
            OrderBean order = new OrderBean();
            order.code = "ORDER-" + n;
            order.quantity = LINES;
            for (int position = 0; position < LINES; position++) {
                LineBean line = new LineBean();
                line.order = order;
                line.position = position;
                line.sku = "SKU-" + (n + position);
                line.quantity = 1;
                line.price = BigDecimal.valueOf((long) n + position, 2);
                order.lines.add(line);
            }
            orders.add(order);
        }
        return orders;
    }

    private List<Map<String, Object>> newMaps() {
        return newBeans().stream()
                .map(order -> Map.<String, Object>of(
                        "code", order.code,
                        "quantity", order.quantity,
                        "lines", order.lines.stream().map(Graphs::toMap).toList()))
                .toList();
    }

    private static Map<String, Object> toMap(LineBean line) {
        return Map.of("position", line.position, "sku", line.sku, "quantity", line.quantity, "price", line.price);
    }
}
