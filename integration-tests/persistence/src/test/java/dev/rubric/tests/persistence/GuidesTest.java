package dev.rubric.tests.persistence;

import static dev.rubric.tests.persistence.Shop.column;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.InvalidRecordException;
import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.WriteResult;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

/** The examples of the guides to saving, querying, relations and plain JPA. */
class GuidesTest extends Shop {

    @Test
    void saving() {
        List<Map<String, Object>> rows = List.of(customerData("ada"), customerData("grace"));
        RecordStore customers = records.store("Customer");

        SchemaRecord ada = customers.insert(Map.of("name", "Ada", "email", "ada@example.com"));
        SchemaRecord gold = customers.update(ada.set("tier", "gold")).orElseThrow();
        assertThat(gold.savedChanges().get("tier").after()).isEqualTo("gold");

        WriteResult result = customers.upsert(rows, "email");
        assertThat(result.inserted() + result.updated() + result.unchanged()).isEqualTo(result.total());

        Map<String, Object> input = customerData("ada");
        String code = null;
        try {
            records.transaction(() -> customers.insert(input));
        } catch (InvalidRecordException refused) {
            code = refused.errorCode("email"); // UNIQUE
        }
        assertThat(code).isEqualTo("UNIQUE");
    }

    @Test
    void querying() {
        SchemaRecord ada = customers.update(customer("ada").set("tier", "gold")).orElseThrow();
        order(ada, "1", 5);
        order(ada, "2", 500);
        customer("bob");
        customer("cy");

        RecordTable page = orders.where("customer.tier", "gold")
                .where(Filter.gte("total", 100).or(Filter.isNull("shipsOn")))
                .orderBy("total desc", "number")
                .limit(20)
                .all();
        assertThat(column(page, "number")).containsExactly("2", "1");

        customers.update(ada.set("home", Map.of("street", "Main")));
        RecordQuery onMainStreet = customers.where("home.street", "Main").orderBy("home.zip");
        assertThat(column(onMainStreet.all(), "name")).containsExactly("ada");

        RecordQuery byName = customers.orderBy("name").limit(2);
        RecordTable first = byName.all();
        RecordTable second = byName.after(first.get(first.size() - 1)).all();
        assertThat(column(second, "name")).containsExactly("cy");

        List<Map<String, Object>> totals = records.query(
                "select o.customer.name as name, sum(o.total) as spent from Order o group by o.customer.name");
        assertThat(totals).containsExactly(Map.of("name", "ada", "spent", new BigDecimal("505.0000")));
    }

    @Test
    void relations() {
        Object product = products.insert(Map.of("sku", "tea")).get("id");
        records.store("Line")
                .insert(Map.of("orderId", order(customer("ada"), "1", 5).get("id"), "productId", product));

        int lines = 0;
        for (SchemaRecord customer :
                customers.includes("orders.lines").limit(20).all()) {
            for (SchemaRecord order : customer.many("orders")) {
                lines += order.many("lines").size();
            }
        }
        assertThat(lines).isOne();
    }

    @Test
    void plainJpa() {
        Schemas schemas = SCHEMAS;
        DataSource dataSource = database.pool;
        List<Set<String>> outbox = new ArrayList<>();
        customer("ada");

        Schemas hooked = schemas.with(
                "Customer",
                customer -> customer.beforeSave(record -> record.set("note", "checked"))
                        .afterCommit(saved -> outbox.add(saved.savedChanges().keySet())));
        EntityManagerFactory factory = new PersistenceConfiguration("shop")
                .managedClass(Account.class)
                .property("jakarta.persistence.nonJtaDataSource", dataSource)
                .property(Records.SCHEMAS, hooked)
                .createEntityManagerFactory();
        try (factory) {
            factory.runInTransaction(em -> {
                RecordEntity entity =
                        em.createQuery("from Customer", RecordEntity.class).getSingleResult();
                entity.set("tier", "gold");
                SchemaRecord snapshot = entity.toRecord();
                assertThat(snapshot).containsEntry("tier", "gold");
            });
        }
        assertThat(outbox)
                .singleElement()
                .satisfies(changed -> assertThat(changed).contains("tier", "note"));

        customers.deleteAll();
        assertThat(records.query("from Customer$all")).hasSize(1);
    }
}
