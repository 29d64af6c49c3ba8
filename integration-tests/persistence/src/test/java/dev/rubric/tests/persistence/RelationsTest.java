package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import jakarta.persistence.EntityManager;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RelationsTest extends Shop {
    private SchemaRecord ada;

    static class OnH2Test extends RelationsTest {
        @Override
        Backend backend() {
            return Backend.H2;
        }
    }

    static class ThroughPgBouncerTest extends RelationsTest {
        @Override
        Backend backend() {
            return Backend.PGBOUNCER;
        }
    }

    static class InADefaultSchemaTest extends RelationsTest {
        @Override
        Backend backend() {
            return Backend.DEFAULT_SCHEMA;
        }
    }

    static class AsAnOrdinaryRoleTest extends RelationsTest {
        @Override
        Backend backend() {
            return Backend.ORDINARY_ROLE;
        }
    }

    static class UnderXaTest extends RelationsTest {
        @Override
        Backend backend() {
            return Backend.XA;
        }
    }

    @BeforeEach
    void fill() {
        ada = customer("ada");
        SchemaRecord bob = customer("bob");
        customer("cy");
        records.store("Profile").insert(map("customerId", ada.get("id"), "bio", "Counts"));
        List<SchemaRecord> goods =
                List.of(products.insert(map("sku", "pen")), products.insert(map("sku", "wax", "archived", true)));
        for (SchemaRecord order : List.of(order(ada, "1", 10), order(ada, "2", 200), order(bob, "1", 300))) {
            goods.forEach(
                    good -> records.store("Line").insert(map("orderId", order.get("id"), "productId", good.get("id"))));
        }
    }

    @Test
    void includesCostsOneQueryForEachRelationOnEachLevel() {
        assertThat(database.statementsOf(() -> {
                    RecordTable page = customers
                            .includes("orders.lines.product", "profile")
                            .orderBy("name")
                            .limit(20)
                            .all();
                    SchemaRecord product = page.get(0)
                            .many("orders")
                            .get(0)
                            .many("lines")
                            .get(0)
                            .one("product");
                    assertThat(product).containsEntry("sku", "pen");
                    assertThat(page.get(0).one("profile")).containsEntry("bio", "Counts");
                    assertThat(page.get(1).one("profile")).isNull();
                    assertThat(page.get(2).many("orders")).isEmpty();
                }))
                .hasSize(5);
    }

    @Test
    void theFirstUseLoadsARelationForTheWholeResult() {
        assertThat(database.statementsOf(() -> {
                    for (SchemaRecord customer : customers.all()) {
                        customer.many("orders")
                                .forEach(order -> assertThat(column(order.many("products"), "sku"))
                                        .containsExactly("pen"));
                    }
                }))
                .hasSize(3);
    }

    @Test
    void onlyAnIncludedRelationIsInTheJsonAndNoneIsData() {
        SchemaRecord lazy = customers.first().orElseThrow();
        lazy.many("orders");
        SchemaRecord included = customers.includes("orders.lines").first().orElseThrow();
        assertThat(lazy.toJson()).doesNotContain("orders");
        assertThat(included.toJson()).contains("\"orders\":[{", "\"lines\":[{");
        assertThat(included).isEqualTo(lazy);
        assertThat(orders.select("number")
                        .includes("customer")
                        .first()
                        .orElseThrow()
                        .one("customer"))
                .isEqualTo(ada);
    }

    @Test
    void afterTheEntityManagerHasClosedTheErrorSaysToInclude() {
        SchemaRecord read;
        try (EntityManager em = database.factory.createEntityManager()) {
            read = Records.of(em).store("Customer").includes("profile").first().orElseThrow();
        }
        assertThat(read.one("profile")).isNotNull();
        assertThatThrownBy(() -> read.many("orders")).hasMessageContaining("includes(\"orders\")");
    }

    @Test
    void aRelationFollowsItsKeyAndReloadForgetsIt() {
        assertThat(ada.many("orders")).hasSize(2);
        SchemaRecord third = order(ada, "3", 0);
        assertThat(ada.many("orders")).hasSize(2);
        assertThat(customers.reload(ada).orElseThrow().many("orders")).hasSize(3);
        assertThat(third.one("customer")).isEqualTo(ada);
        Object bob = customers.where("name", "bob").first().orElseThrow().get("id");
        assertThat(third.set("customerId", bob).one("customer")).containsEntry("name", "bob");
        assertThatThrownBy(() -> third.set("customerId", -1).one("customer")).hasMessageContaining("dangles");
    }

    @Test
    void filtersAndSortsLeadOverRelations() {
        assertThat(orders.where("customer.name", "ada").count()).isEqualTo(2);
        assertThat(customers.where("orders.products.sku", "pen").count()).isEqualTo(2);
        assertThat(customers.where("orders.products.sku", "wax").count()).isZero();
        assertThat(column(customers.where(Filter.not(Filter.has("orders"))).all(), "name"))
                .containsExactly("cy");
        Filter bigFirstOrder = Filter.has("orders", Filter.eq("number", "1").and(Filter.gt("total", 100)));
        assertThat(column(customers.where(bigFirstOrder).all(), "name")).containsExactly("bob");
        assertThat(customers
                        .where(Filter.has("orders", Filter.jpql("it.total > ?1", new BigDecimal(250))))
                        .count())
                .isOne();
        assertThat(orders.orderBy("customer.name desc").first().orElseThrow().one("customer"))
                .containsEntry("name", "bob");
        assertThatThrownBy(() -> customers.orderBy("orders.total")).hasMessageContaining("many rows");
        customers.delete(ada);
        assertThat(orders.where("customer.name", "ada").count()).isZero();
    }

    @Test
    void selfReferencesAndTwoRelationsToOneTargetStayApart() {
        RecordStore employees = records.store("Employee");
        SchemaRecord boss = employees.insert(map("name", "Boss"));
        SchemaRecord mentor = employees.insert(map("name", "Mentor", "bossId", boss.get("id")));
        SchemaRecord junior =
                employees.insert(map("name", "Junior", "bossId", boss.get("id"), "mentorId", mentor.get("id")));
        assertThat(column(boss.many("reports"), "name")).containsExactly("Mentor", "Junior");
        assertThat(junior.one("mentor").one("boss")).isEqualTo(boss);
        assertThat(boss.one("boss")).isNull();

        refused("id", "REFERENCE", () -> employees.delete(mentor));
        employees.delete(boss);
        assertThat(column(employees.all(), "bossId")).containsExactly(null, null);
    }

    @Test
    void aDeleteCascadesOnlyWhereDeclared() {
        orders.delete(ada.many("orders").get(0));
        assertThat(records.store("Line").count()).isEqualTo(4);
        refused("id", "REFERENCE", () -> products.delete(products.first().orElseThrow()));
    }

    @Test
    void pagingOverAToManyFilterCountsEachParentOnce() {
        RecordQuery query =
                customers.where(Filter.gt("orders.total", 0)).orderBy("tier").limit(1);
        assertThat(query.count()).isEqualTo(2);
        assertThat(IntStream.range(0, 3)
                        .boxed()
                        .flatMap(page -> column(query.offset(page).all(), "name").stream()))
                .containsExactly("ada", "bob");
    }
}
