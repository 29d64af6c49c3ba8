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
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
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
        H2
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

    Backend backend() {
        return Backend.POSTGRES;
    }

    static TestDatabase postgres() {
        return shared.computeIfAbsent("postgres", key -> Database.migrated(SCHEMAS), TestDatabase.class);
    }

    @BeforeEach
    void openEmpty() {
        String url = switch (backend()) {
            case POSTGRES -> postgres().url();
            case PGBOUNCER -> {
                assumeTrue(PgBouncer.program().isPresent(), "pgbouncer is not installed");
                TestDatabase behind = postgres();
                yield shared.computeIfAbsent("pgbouncer", key -> new PgBouncer(behind), PgBouncer.class)
                        .url();
            }
            case H2 -> "jdbc:h2:mem:shop";
        };
        database = shared.computeIfAbsent(backend(), key -> new Database(url, SCHEMAS, Map.of()), Database.class);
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
