package dev.rubric.tests.persistence;

import dev.rubric.Behaviour;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import dev.rubric.tests.persistence.IsolationCall.Row;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.jspecify.annotations.Nullable;

/** A shop with every kind of key and relation, which takes steps and tells what each one saw. */
final class IsolationUnit implements AutoCloseable {
    private static final String SCHEMAS = """
            @schema Country { id: int, customers: hasMany(Customer) }
            @schema Customer {
                id: int, email: email(required, unique), token: string(unique ACROSS)
                country:  belongsTo(Country)
                referrer: belongsTo(Customer, onDelete: setNull)
                profile:  hasOne(Profile)
                orders:   hasMany(Order)
                COMMON, @softDelete, @version
            }
            @schema Profile {
                id: uuid, email: email(unique), customer: belongsTo(Customer, unique, onDelete: cascade), COMMON
            }
            @schema Product {
                sku: string(primary), email: email(unique)
                successor: belongsTo(Product, onDelete: setNull)
                lines:     hasMany(Line)
                orders:    hasMany(Order, through: Pick)
                COMMON
            }
            @schema Order {
                id: int, email: email(unique)
                customer: belongsTo(Customer)
                lines:    hasMany(Line, owned)
                products: hasMany(Product, through: Pick, owned)
                COMMON, @version
            }
            @schema Line {
                id: int, email: email(unique), maker: email
                order:   belongsTo(Order, required)
                product: belongsTo(Product, by: maker, to: email, onUpdate: cascade, onDelete: setNull)
                COMMON
            }
            @schema Pick {
                email:   email(unique)
                order:   belongsTo(Order, required, onDelete: cascade)
                product: belongsTo(Product, required, onDelete: cascade)
                COMMON, @primary(order, product)
            }""";

    /** Both tenants have the keys 1 to 3, and each has two more that the other lacks. */
    private static final String FILL = """
            insert into products (org, sku, email, name, amount) select org, 'sku' || n, email, name, n % 5 from start;
            insert into customers (org, id, email, name, amount, country_id, referrer_id, version)
                select org, n, email, name, n % 5, 1 + (n + org) % 2, org - 6, 0 from start;
            insert into profiles (org, id, email, name, amount, customer_id)
                select org, lpad(n::text, 32, '0')::uuid, email, name, n % 5, n from start where n % 2 = 1;
            insert into orders (org, id, email, name, amount, customer_id, version)
                select org, n, email, name, n % 5, 1 + (n + org) % 3, 0 from start;
            insert into lines (org, id, email, name, amount, order_id, maker)
                select org, n, email, name, n % 5, 1 + (n + org) % 3, email from start;
            insert into picks (org, order_id, product_id, email, name, amount)
                select org, n, 'sku' || (1 + (n + org) % 3), email, name, n % 5 from start;""";

    private static final String ROWS = IsolationCall.SCHEMAS.stream()
            .map(schema -> "select org, '%s', %s::text, %s::text from %ss t"
                    .formatted(
                            schema,
                            Map.of("Product", "sku", "Pick", "order_id").getOrDefault(schema, "id"),
                            schema.equals("Customer") ? "(to_jsonb(t) - 'deleted_at', deleted_at is null)" : "t",
                            schema.toLowerCase(Locale.ROOT)))
            .collect(Collectors.joining(" union all ", "", " order by 1, 2, 3, 4"));

    /** How a step says which tenant it is for. */
    enum Way {
        RESOLVER,
        OWN_SESSION,
        FOR_TENANT,
        /** The resolver names the other tenant, whose session is open and holds its entities. */
        AGAINST_THE_RESOLVER
    }

    /** @param known the rows of both tenants before the step, when they ran together */
    record Step(
            int number, long tenant, IsolationOperation operation, String schema, Way way, long seed, List<Row> known) {
        @Override
        public String toString() {
            return "step %d, tenant %d, %s, %s, by %s".formatted(number, tenant, operation.name(), schema, way);
        }
    }

    /** @param seen the result or the kind of failure, then what hooks, the caches and the tenant's tables held */
    record Outcome(List<String> seen, @Nullable RuntimeException failure) {}

    static final class Resolver implements CurrentTenantIdentifierResolver<Object> {
        @Nullable
        Object tenant;

        @Override
        public @Nullable Object resolveCurrentTenantIdentifier() {
            return tenant;
        }

        @Override
        public boolean validateExistingCurrentSessions() {
            return false;
        }
    }

    private final Resolver resolver = new Resolver();
    private final List<String> hooksSaw = new ArrayList<>();
    private final TestDatabase postgres;
    private final Database database;
    private List<Row> rows = List.of();

    private IsolationUnit(String tenantField, boolean ordinaryRole, Map<String, Object> properties) {
        Schemas schemas = Schemas.parse(SCHEMAS.replace("COMMON", "name: string, amount: int(min: 0), " + tenantField)
                        .replace("ACROSS", tenantField.contains("@tenant") ? ", acrossTenants" : ""))
                .with("Profile", this::hooked)
                .with("Product", product -> hooked(product).hooksInBulk());
        postgres = Database.migrated(schemas);
        Map<String, Object> all = new HashMap<>(properties);
        all.put("hibernate.tenant_identifier_resolver", resolver);
        String url = ordinaryRole ? postgres.createOrdinaryRole() : postgres.url();
        if (ordinaryRole) {
            postgres.execute("grant all on all sequences in schema public to " + postgres.ordinaryRole());
        }
        postgres.execute("insert into countries values (1), (2)");
        database = new Database(postgres.url(), Database.pool(url, Database.SMALL_POOL), schemas, all);
    }

    static IsolationUnit cached() {
        return new IsolationUnit("org: int, @tenant(org)", false, CacheTest.CACHING);
    }

    static IsolationUnit underRowSecurity() {
        return new IsolationUnit("org: int, @tenant(org, rowSecurity)", true, Map.of());
    }

    /** The same shop with no tenants, for the steps of tenant 7. */
    static IsolationUnit plain() {
        return new IsolationUnit("org: int(default: 7)", false, Map.of());
    }

    /** The hooks name no tenant, so they must be given that of the write. */
    private Behaviour hooked(Behaviour schema) {
        return schema.beforeSave(record -> look("beforeSave", record))
                .afterSave(record -> look("afterSave", record))
                .beforeDestroy(record -> look("beforeDestroy", record))
                .afterCommit(record -> look("afterCommit", record));
    }

    private SchemaRecord look(String hook, SchemaRecord record) {
        hooksSaw.add(hook + " " + record.get("name") + " "
                + database.records.store("Customer").max("name"));
        return record;
    }

    /** Starts again with the first rows of these tenants. */
    void reset(String tenants) {
        sql("""
                delete from picks; delete from profiles; delete from lines; delete from orders; delete from customers; delete from products;
                create temporary table start on commit drop as
                select org, n, 'c' || n || '@example.com' as email, 'first of ' || org as name
                from unnest(array[%s]) org, generate_series(1, 7) n where n <= 3 or n %% 2 = org %% 2;
                """.formatted(tenants) + FILL);
        database.factory.unwrap(SessionFactory.class).getCache().evictAllRegions();
    }

    /** The rows of all tenants, by plain SQL. */
    List<Row> rows() {
        return rows;
    }

    List<Row> rowsOf(long tenant) {
        return rows.stream().filter(row -> row.tenant() == tenant).toList();
    }

    Outcome take(Step step, Way way) {
        // Each step has its own range of generated keys, so they are the same whoever else has drawn some.
        database.sql("select setval(oid, %d) from pg_class where relkind = 'S'".formatted(100 * (1 + step.number())));
        List<String> seen = new ArrayList<>(List.of(cachedRows(step)));
        hooksSaw.clear();
        RuntimeException failure = null;
        try {
            seen.add(run(step, way));
        } catch (RuntimeException thrown) {
            failure = thrown;
            seen.add(IsolationText.kind(thrown));
        }
        sql("");
        seen.addAll(hooksSaw);
        seen.add(cachedRows(step));
        rowsOf(step.tenant()).forEach(row -> seen.add(row.schema() + row.text()));
        return new Outcome(seen, failure);
    }

    /** Runs a step for which neither the resolver nor the caller names a tenant. */
    void takeWithNoTenant(Step step) {
        resolver.tenant = null;
        try {
            byResolver(step);
        } finally {
            sql("");
        }
    }

    private String run(Step step, Way way) {
        long other = IsolationCall.other(step.tenant());
        resolver.tenant = switch (way) {
            case RESOLVER -> Long.valueOf(step.tenant());
            case AGAINST_THE_RESOLVER -> Long.valueOf(other);
            case OWN_SESSION, FOR_TENANT -> null;
        };
        if (way == Way.RESOLVER) {
            return byResolver(step);
        } else if (way == Way.OWN_SESSION || step.operation().needsSession()) {
            return inSession(step.tenant(), em -> perform(step, Records.of(em), em));
        } else if (way == Way.FOR_TENANT) {
            return perform(step, database.records.forTenant(step.tenant()), null);
        }
        return inSession(null, em -> {
            IsolationCall theirs = call(step, Records.of(em));
            Object held = IsolationOperation.entities(theirs, em);
            String before = IsolationText.of(held);
            String seen = perform(step, Records.of(em).forTenant(step.tenant()), null);
            return before.equals(IsolationText.of(held)) ? seen : "the other tenant's entities changed";
        });
    }

    private String byResolver(Step step) {
        return step.operation().needsSession()
                ? inSession(null, em -> perform(step, Records.of(em), em))
                : perform(step, database.records, null);
    }

    /** Reads through the second-level and query caches, and so fills them for the steps that follow. */
    private String cachedRows(Step step) {
        return inSession(step.tenant(), em -> {
            IsolationCall call = call(step, Records.of(em));
            Object found = call.key instanceof List<?> ? null : em.find(IsolationOperation.type(call, em), call.key);
            return IsolationText.of(found) + IsolationText.of(IsolationOperation.entities(call, em));
        });
    }

    private static IsolationCall call(Step step, Records records) {
        return new IsolationCall(step.tenant(), step.schema(), step.seed(), step.known(), records);
    }

    private static String perform(Step step, Records records, @Nullable Session em) {
        return IsolationText.of(step.operation().work().apply(call(step, records), em));
    }

    /** In a transaction of this tenant's session, or else of the resolver's. */
    private String inSession(@Nullable Object tenant, Function<Session, String> work) {
        SessionFactory factory = database.factory.unwrap(SessionFactory.class);
        try (Session em = tenant == null
                ? factory.openSession()
                : factory.withOptions().tenantIdentifier(tenant).openSession()) {
            em.beginTransaction();
            try {
                String seen = work.apply(em);
                if (!em.getTransaction().getRollbackOnly()) {
                    em.getTransaction().commit();
                }
                return seen;
            } finally {
                if (em.getTransaction().isActive()) {
                    em.getTransaction().rollback();
                }
            }
        }
    }

    /** Runs plain SQL, if there is any, and reads the rows anew. */
    private void sql(String sql) {
        try (Connection connection = database.pool.getConnection();
                Statement statement = connection.createStatement()) {
            if (!sql.isEmpty()) {
                statement.execute(sql);
            }
            List<Row> read = new ArrayList<>();
            try (ResultSet result = statement.executeQuery(ROWS)) {
                while (result.next()) {
                    read.add(new Row(result.getLong(1), result.getString(2), result.getString(3), result.getString(4)));
                }
            }
            rows = read;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        database.close();
        postgres.close();
    }
}
