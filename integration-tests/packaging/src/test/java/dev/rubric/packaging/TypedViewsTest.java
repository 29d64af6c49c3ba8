package dev.rubric.packaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.jpa.ViewStore;
import dev.rubric.packaging.model.Allowance;
import dev.rubric.packaging.model.Card;
import dev.rubric.packaging.model.Cash;
import dev.rubric.packaging.model.Customer;
import dev.rubric.packaging.model.Invoice;
import dev.rubric.packaging.model.Label;
import dev.rubric.packaging.model.Line;
import dev.rubric.packaging.model.Note;
import dev.rubric.packaging.model.Order;
import dev.rubric.packaging.model.Payment;
import dev.rubric.packaging.model.Tier;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TypedViewsTest extends ShopDatabase {
    @BeforeEach
    void empty() {
        database.execute("truncate customers, orders, allowances");
    }

    @Test
    void aViewIsSavedWithItsChildren() {
        long urgent =
                Label.store(records).insert(Label.builder(schemas).build()).id();
        ViewStore<Invoice, Long> invoices = Invoice.store(records);
        Line tea = Line.builder(schemas).price(5).draft();
        Invoice saved = invoices.insert(Invoice.builder(schemas)
                .lines(List.of(tea))
                .labels(List.of(urgent))
                .build());
        invoices.save(saved.withLines(List.of(saved.lines().get(0).withPrice(6), tea)));

        assertThat(saved.labels()).map(Label::id).containsExactly(urgent);
        Invoice read = invoices.includes(Invoice.LINES, Invoice.LABELS)
                .find(saved.id())
                .orElseThrow();
        assertThat(read.lines()).map(Line::price).containsExactly(6L, 5L);
        assertThat(read.lines().get(0).id()).isEqualTo(saved.lines().get(0).id());
        assertThat(read.withLines(List.of(tea, tea.withPrice(-1))).record().errors())
                .containsOnlyKeys("lines[1].price");

        Invoice noted = invoices.save(read.withLabels(List.of())
                .withNote(Note.builder(schemas).text("Paid").draft()));
        assertThat(noted.labels()).isEmpty();
        assertThat(noted.note().text()).isEqualTo("Paid");
        assertThat(invoices.save(noted.withNote(null)).note()).isNull();
    }

    @Test
    void aWriteOfManyReturnsItsViewsInOrder() {
        ViewStore<Customer, Long> customers = Customer.store(records);
        Customer zoe = Customer.builder(schemas).email("zoe@example.com").build();
        Customer ada = zoe.withEmail("ada@example.com");

        List<Customer> saved = customers.insertMany(List.of(zoe, ada));

        assertThat(saved).map(Customer::email).containsExactly("zoe@example.com", "ada@example.com");
        assertThat(customers.upsertMany(List.of(ada, zoe), Customer.EMAIL))
                .map(Customer::id)
                .containsExactly(saved.get(1).id(), saved.get(0).id());
        assertThat(customers.saveMany(List.of(saved.get(1).withName("Ada"))))
                .map(Customer::name)
                .containsExactly("Ada");
    }

    @Test
    void aViewHasItsRecordsValuesAndRules() {
        Customer ada = Customer.builder(schemas).email("ada@example.com").build();
        Customer gold = ada.withTier(Tier.GOLD);
        String email = gold.email();
        String problem = gold.withEmail("nobody").record().errorCode("email");

        assertThat(email).isEqualTo("ada@example.com");
        assertThat(problem).isEqualTo("FORMAT");
        assertThat(ada.tier()).isEqualTo(Tier.BASIC);
        assertThat(gold.record()).containsEntry("tier", 1L);
        assertThat(gold.withClass(Customer.Class.FIRST).class_()).isEqualTo(Customer.Class.FIRST);
        assertThat(Customer.of(gold.record())).isEqualTo(gold).isNotEqualTo(ada);
        assertThatThrownBy(() -> Customer.builder(schemas).build()).isInstanceOf(InvalidRecordException.class);
    }

    @Test
    void misuseSaysWhatIsWrong() {
        SchemaRecord bad =
                schemas.get("Customer").record(Map.of("tier", "tin", "id", "x")).validate();

        assertThatThrownBy(Customer.of(bad)::email).hasMessageContaining("Customer.email has no value");
        assertThatThrownBy(Customer.of(bad)::tier)
                .hasMessageContaining("Customer.tier holds a value that is not of its type");
        assertThatThrownBy(Customer.of(bad)::id).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> Order.of(bad)).hasMessage("Expected a record of Order, but got one of Customer");
    }

    @Test
    void aStoreTakesAndReturnsViews() {
        ViewStore<Customer, Long> customers = Customer.store(records);
        Customer ada = customers.insert(
                Customer.builder(schemas).email("ada@example.com").build());
        customers.update(ada.withTier(Tier.GOLD));
        List<Payment> payments = Arrays.asList(
                Card.builder(schemas).lastDigits("4242").build(),
                null,
                Cash.builder(schemas).build());
        Order.store(records)
                .insert(Order.builder(schemas)
                        .customerId(ada.id())
                        .total(new BigDecimal("120"))
                        .payments(payments)
                        .build());
        customers.insert(List.of(Customer.builder(schemas)
                .email("bo@example.com")
                .tier(Tier.GOLD)
                .build()));

        List<Customer> best = customers
                .where(Customer.TIER.eq(Tier.GOLD))
                .where(Customer.ORDERS.has(Order.TOTAL.gte(new BigDecimal("100"))))
                .includes(Customer.ORDERS)
                .orderBy(Customer.EMAIL.asc())
                .all();

        assertThat(best).extracting(Customer::id).containsExactly(ada.id());
        assertThat(best.get(0).orders())
                .singleElement()
                .extracting(Order::payments)
                .isEqualTo(payments);
        assertThat(customers.orderBy(Customer.EMAIL.desc()).first().map(Customer::email))
                .contains("bo@example.com");
        assertThat(customers
                        .where(Customer.EMAIL.startsWith("bo").or(Customer.TIER.in(List.of(Tier.BASIC))))
                        .count())
                .isEqualTo(1);
        assertThat(customers
                        .where(Customer.ORDERS.then(Order.CUSTOMER).exists().not())
                        .count())
                .isEqualTo(1);
        assertThat(Order.store(records)
                        .orderBy(Order.CUSTOMER.by(Customer.EMAIL.asc()))
                        .includes(Order.CUSTOMER)
                        .all()
                        .get(0)
                        .customer())
                .isEqualTo(best.get(0));
    }

    @Test
    void aDraftChangesOnlyWhatItGives() {
        ViewStore<Customer, Long> customers = Customer.store(records);
        Customer ada = customers.upsert(
                Customer.builder(schemas)
                        .email("ada@example.com")
                        .tier(Tier.GOLD)
                        .build(),
                Customer.EMAIL);

        customers.update(Customer.builder(schemas).id(ada.id()).name("Ada").draft());

        assertThat(customers.wasInserted(ada)).isTrue();
        assertThat(customers.find(ada.id())).contains(ada.withName("Ada"));
    }

    @Test
    void aKeyOfSeveralFieldsIsAList() {
        ViewStore<Allowance, List<Object>> allowances = Allowance.store(records);
        allowances.save(
                Allowance.builder(schemas).tier(Tier.GOLD).year(2030).seats(4).build());

        assertThat(allowances.find(List.of(Tier.GOLD.value(), 2030)).map(Allowance::seats))
                .contains(4L);
    }

    @Test
    void theEntityManagerTakesAndReturnsViews() {
        Customer ada = Customer.builder(schemas).email("ada@example.com").build();

        Customer saved = factory.callInTransaction(em -> em.merge(ada));
        factory.runInTransaction(em -> em.persist(ada.withEmail("bo@example.com")));
        factory.runInTransaction(em -> em.remove(saved));

        assertThat(saved.id()).isNotNull();
        assertThat(Customer.store(records).all()).extracting(Customer::email).containsExactly("bo@example.com");
    }
}
