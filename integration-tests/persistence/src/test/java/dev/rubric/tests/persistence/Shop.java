package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.ValidationError;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.Scope;
import dev.rubric.testing.TestDatabase;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;

/** The base of the tests on the class path's schemas. All share one unit for each backend, emptied before each test. */
@ExtendWith(Shop.Shared.class)
abstract class Shop {
    static final Schemas SCHEMAS = Schemas.fromClasspath()
            .with("Order", order -> order.add(new Scope("over", arguments -> Filter.gt("total", arguments.get(0)))));

    private static final List<String> TABLES = List.of(
            "lines",
            "orders",
            "profiles",
            "customers",
            "products",
            "employees",
            "books",
            "authors",
            "publishers",
            "samples",
            "users");

    private static ExtensionContext.Store shared;

    enum Backend {
        POSTGRES,
        PGBOUNCER,
        H2,
        /** The tables are in {@code app}, and {@code public} has namesakes that refuse every write. */
        DEFAULT_SCHEMA,
        /** May only select, insert, update and delete. */
        ORDINARY_ROLE,
        XA
    }

    /** JUnit closes what the root store holds, in reverse order, when the run ends. */
    static final class Shared implements BeforeAllCallback {
        @Override
        public void beforeAll(ExtensionContext context) {
            shared = context.getRoot().getStore(ExtensionContext.Namespace.GLOBAL);
        }
    }

    Database database;
    Records records;
    RecordStore customers;
    RecordStore orders;
    RecordStore products;
    private Object decoySequencesAtStart;

    Backend backend() {
        return Backend.POSTGRES;
    }

    static TestDatabase postgres() {
        return shared.computeIfAbsent("postgres", key -> Database.migrated(SCHEMAS), TestDatabase.class);
    }

    private static Database open(Backend backend) {
        return switch (backend) {
            case POSTGRES -> new Database(postgres().url(), SCHEMAS, Map.of());
            case PGBOUNCER -> {
                PgBouncer bouncer = new PgBouncer(postgres());
                shared.put("pgbouncer", bouncer);
                yield new Database(bouncer.url(), SCHEMAS, Map.of());
            }
            case H2 -> new Database("jdbc:h2:mem:shop", SCHEMAS, Map.of());
            case DEFAULT_SCHEMA -> {
                TestDatabase decoyed = withDecoys();
                shared.put("decoyed", decoyed);
                yield new Database(
                        decoyed.url() + "&currentSchema=app",
                        Database.pool(decoyed.url(), Database.SMALL_POOL),
                        SCHEMAS,
                        Map.of("hibernate.default_schema", "app"));
            }
            case ORDINARY_ROLE ->
                new Database(
                        postgres().url(),
                        Database.pool(postgres().createOrdinaryRole(), Database.SMALL_POOL),
                        SCHEMAS,
                        Map.of());
            // The tests begin and end their transactions through the EntityManager.
            case XA ->
                new Database(
                        postgres().url(),
                        Narayana.xaPool(postgres().url()),
                        SCHEMAS,
                        Map.of("hibernate.jta.allowTransactionAccess", true));
        };
    }

    private static TestDatabase withDecoys() {
        TestDatabase database = Database.migrated(SCHEMAS);
        Database.migrate(database, "app", SCHEMAS);
        database.execute(
                "create function refuse() returns trigger language plpgsql as $$ begin raise 'a decoy was written'; end $$;"
                        + Stream.concat(TABLES.stream(), Stream.of("accounts"))
                                .map(
                                        "create trigger refuse before insert or update or delete on %s execute function refuse();"
                                                ::formatted)
                                .collect(Collectors.joining()));
        return database;
    }

    @BeforeEach
    void openEmpty() {
        assumeTrue(backend() != Backend.PGBOUNCER || PgBouncer.program().isPresent(), "pgbouncer is not installed");
        database = shared.get(backend(), Database.class);
        if (database == null) {
            database = open(backend());
            shared.put(backend(), database);
        }
        if (backend() == Backend.ORDINARY_ROLE) {
            database.sql("revoke all on all sequences in schema public from "
                    + postgres().ordinaryRole());
        } else if (backend() == Backend.DEFAULT_SCHEMA) {
            decoySequencesAtStart = decoySequences();
        }
        database.sql("update \"employees\" set \"mentor_id\" = null;"
                + TABLES.stream().map(table -> "delete from \"" + table + "\";").collect(Collectors.joining())
                + "delete from accounts");
        records = database.records;
        customers = records.store("Customer");
        orders = records.store("Order");
        products = records.store("Product");
        // A unit reads the catalog before its first write, which no test should count.
        products.deleteAll();
    }

    @AfterEach
    void noDecoysSequenceHasMoved() {
        if (backend() == Backend.DEFAULT_SCHEMA) {
            assertThat(decoySequences()).as("the decoys' sequences").isEqualTo(decoySequencesAtStart);
        }
    }

    private Object decoySequences() {
        return database.sql("select sum(last_value) from pg_sequences where schemaname = 'public'");
    }

    /** For a test that gives a generated {@code int} key, past which its sequence must move. */
    void allowGivenKeys() {
        if (backend() == Backend.ORDINARY_ROLE) {
            database.sql("grant usage, update on all sequences in schema public to "
                    + postgres().ordinaryRole());
        }
    }

    SchemaRecord customer(String name) {
        return customers.insert(customerData(name));
    }

    static Map<String, Object> customerData(String name) {
        return map("name", name, "email", name + "@example.com");
    }

    SchemaRecord order(SchemaRecord customer, String number, int total) {
        return orders.insert(map("customerId", customer.get("id"), "number", number, "total", total));
    }

    /** Keys and values by turns; unlike {@code Map.of} it takes null. */
    static Map<String, Object> map(Object... entries) {
        Map<String, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < entries.length; i += 2) {
            map.put((String) entries[i], entries[i + 1]);
        }
        return map;
    }

    static List<Object> column(List<? extends Map<String, ?>> rows, String field) {
        return rows.stream().<Object>map(row -> row.get(field)).toList();
    }

    /** Asserts that the call is refused with exactly this one error. */
    static InvalidRecordException refused(String field, String code, ThrowingCallable call) {
        InvalidRecordException refusal = catchThrowableOfType(InvalidRecordException.class, call);
        assertThat(refusal).as("a refusal").isNotNull();
        assertThat(refusal.errors())
                .extracting(ValidationError::field, ValidationError::code)
                .containsExactly(tuple(field, code));
        return refusal;
    }
}
